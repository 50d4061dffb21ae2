import { JavaScriptTransformer } from '@angular/build/private';
import { build, type Plugin } from 'esbuild';
import { SourceMap } from 'node:module';
import { gzipSync } from 'node:zlib';
import { DIST, entryPoints } from '../built-package.mts';

export interface Bundle {
  readonly code: string;
  readonly minified: number;
  readonly gzipped: number;
  /** Minified bytes by source file, largest first. */
  readonly sources: ReadonlyMap<string, number>;
}

/** Every Angular app has these, so they are never counted. */
const PLATFORM = /^(@angular\/|(rxjs|tslib)(\/|$))/;
/**
 * An app on NgRx has these already. Redux cannot be left out in this way: Redux Toolkit re-exports
 * all of it, and if it is external the bundler keeps 4 kB more of the toolkit.
 */
const NGRX = /^@ngrx\/(store|effects|router-store)$/;

// Its worker does not keep the process alive.
const transformer = new JavaScriptTransformer(
  { sourcemap: true, thirdPartySourcemaps: true, advancedOptimizations: true },
  1,
);
const optimized = new Map<string, Promise<Uint8Array>>();

/** Bundles an app's code with the libraries it imports, by the steps of a production `ng build`. */
export async function bundle(app: string, { countNgrx = false } = {}): Promise<Bundle> {
  const { outputFiles } = await build({
    stdin: { contents: app, resolveDir: DIST, sourcefile: 'app.js' },
    outfile: 'app.js',
    absWorkingDir: DIST,
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    sourcemap: 'external',
    legalComments: 'none',
    define: {
      ngDevMode: 'false',
      ngJitMode: 'false',
      ngServerMode: 'false',
      'process.env.NODE_ENV': '"production"',
    },
    plugins: [libraries(countNgrx ? [PLATFORM] : [PLATFORM, NGRX])],
  });
  const [map, code] = ['.map', '.js'].map((end) =>
    outputFiles.find(({ path }) => path.endsWith(end)),
  );
  if (!map || !code) throw new Error('esbuild wrote no bundle.');

  // In an app the peers are in the same bundle, so these statements do not exist there.
  const peerImports = /\bimport\s*(?:[\w$*{},\s]+from\s*)?"[^"]+";/g;
  const own = code.text.replace(peerImports, '');
  const blanked = code.text.replace(peerImports, ({ length }) => '\0'.repeat(length));
  return {
    code: own,
    minified: Buffer.byteLength(own),
    gzipped: gzipSync(own, { level: 9 }).length,
    sources: bytesBySource(blanked, new SourceMap(JSON.parse(map.text))),
  };
}

function libraries(leftOut: readonly RegExp[]): Plugin {
  return {
    name: 'libraries',
    setup(hooks) {
      const files = new Map(entryPoints().map(({ name, code }) => [name, code]));
      hooks.onResolve({ filter: /./ }, ({ path }) => {
        if (files.has(path)) return { path: files.get(path), sideEffects: false };
        return leftOut.some((names) => names.test(path)) ? { external: true } : undefined;
      });
      hooks.onLoad({ filter: /\.m?js$/ }, async ({ path }) => {
        if (!optimized.has(path)) optimized.set(path, optimize(path));
        return { contents: await optimized.get(path) };
      });
    },
  };
}

/** The CLI's own pass over a package: the Angular linker, and the marking of what is pure. */
function optimize(path: string): Promise<Uint8Array> {
  return transformer.transformFile(path, false, false);
}

function bytesBySource(code: string, map: SourceMap): Map<string, number> {
  const bytes = new Map<string, number>();
  code.split('\n').forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      if (text[column] === '\0') continue;
      const entry = map.findEntry(line, column);
      const path = ('originalSource' in entry && entry.originalSource) || 'app.js';
      const source = path.replace(/.*projects\/ngrx-live\//, '');
      bytes.set(source, (bytes.get(source) ?? 0) + 1);
    }
  });
  return new Map([...bytes].sort(([, a], [, b]) => b - a));
}
