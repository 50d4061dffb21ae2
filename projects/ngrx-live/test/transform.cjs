// Turns TypeScript and ES modules into CommonJS for Jest, with esbuild, which is far quicker than tsc.
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const esbuild = require('esbuild');

const TSCONFIG = 'tsconfig.spec.json';
const SET_UP = [__filename, 'tsconfig.json', TSCONFIG].map((path) => readFileSync(path, 'utf8'));

/** esbuild makes each export a getter, which slows every call from one file to another. */
const PLAIN_EXPORTS = 'module.exports = { __esModule: true, ...module.exports };';

/** Jest warns of each cached file that has no source map. */
const NO_MAP = JSON.stringify({ version: 3, sources: [], names: [], mappings: '' });

let angular;

/** Only Angular's compiler can declare a component's signal inputs and queries. */
function angularTransformerFor(source, path) {
  if (!path.endsWith('.ts') || !/^\s*@(Component|Directive)\(/m.test(source)) return undefined;
  return (angular ??= require('jest-preset-angular').default.createTransformer({
    tsconfig: TSCONFIG,
  }));
}

function transformWithEsbuild(source, path) {
  const isTypeScript = path.endsWith('.ts');
  const hasFixedExports = isTypeScript && !/^export (let|var) /m.test(source);
  const { code, map } = esbuild.transformSync(source, {
    loader: isTypeScript ? 'ts' : 'js',
    format: 'cjs',
    target: 'es2022',
    supported: { 'dynamic-import': false },
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, alwaysStrict: true } },
    footer: hasFixedExports ? PLAIN_EXPORTS : '',
    sourcefile: path,
    sourcemap: !path.includes('node_modules'),
  });
  return { code, map: map || NO_MAP };
}

module.exports = {
  getCacheKey(source, path, options) {
    const parts = [source, path, options.instrument, esbuild.version, ...SET_UP];
    parts.push(angularTransformerFor(source, path)?.getCacheKey(source, path, options));
    return createHash('sha1').update(parts.join('\0')).digest('hex');
  },

  process(source, path, options) {
    return (
      angularTransformerFor(source, path)?.process(source, path, options) ??
      transformWithEsbuild(source, path)
    );
  },
};
