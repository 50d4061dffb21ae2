import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import ts from 'typescript';
import { DIST, entryPoints, INTERNAL, readManifest, ROOT } from './built-package.mts';
import { pack } from './pack.mts';

const built = readManifest(DIST);
const folder = mkdtempSync(join(tmpdir(), 'ngrx-live-pack-'));
after(() => rmSync(folder, { recursive: true, force: true }));

function assertPasses(tool: string, ...args: string[]): void {
  const { status, stdout, stderr } = spawnSync(join(ROOT, 'node_modules/.bin', tool), args, {
    encoding: 'utf8',
  });
  assert.equal(status, 0, `${stdout}${stderr}`);
}

describe('the tarball', () => {
  const { tarball, files } = pack(DIST, folder);

  it('passes publint', () => assertPasses('publint', tarball, '--strict'));

  it('passes attw as an ESM package', () => assertPasses('attw', tarball, '--profile', 'esm-only'));

  it('holds the licence and the schematics, and no test', () => {
    for (const file of ['LICENSE', 'schematics/collection.json', 'schematics/package.json']) {
      assert.ok(files.includes(file), `${file} is missing.`);
    }
    const tests = files.filter((file) => /\.(spec|test)\.m?[jt]s$|\/test\//.test(file));
    assert.deepEqual(tests, []);
  });
});

describe('the root manifest, which an install from git reads,', () => {
  const root = readManifest(ROOT);

  for (const field of [
    ...['name', 'version', 'description', 'license', 'sideEffects', 'ng-add'],
    ...['dependencies', 'peerDependencies', 'peerDependenciesMeta'],
  ]) {
    it(`has the package's "${field}"`, () => assert.deepEqual(root[field], built[field]));
  }

  for (const field of ['exports', 'schematics']) {
    it(`has the package's "${field}", pointing into dist/ngrx-live`, () => {
      const moved = JSON.stringify(built[field], (_, value) =>
        typeof value === 'string' && value !== './package.json'
          ? value.replace('./', './dist/ngrx-live/')
          : value,
      );

      assert.deepEqual(root[field], JSON.parse(moved));
    });
  }
});

describe('the peers', () => {
  const optional: Record<string, string[]> = {
    'ngrx-live/router': ['@angular/router', '@ngrx/router-store'],
    'ngrx-live/cdk': ['@angular/cdk'],
    'ngrx-live/forms': ['@angular/forms'],
    'ngrx-live/offline': ['idb'],
  };
  const required = Object.keys(built['peerDependencies'] as object).filter(
    (name) => !Object.values(optional).flat().includes(name),
  );

  for (const { name, code, types } of entryPoints()) {
    it(`are all that ${name} imports, and none is another entry point's`, () => {
      const allowed = ['ngrx-live', INTERNAL, 'tslib', ...required, ...(optional[name] ?? [])];
      const imported = [code, types]
        .flatMap((path) => ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles)
        .map(({ fileName }) => fileName.replace(/^(@[^/]+\/[^/]+|rxjs)\/.*/, '$1'));

      assert.deepEqual(
        imported.filter((other) => !allowed.includes(other)),
        [],
      );
    });
  }
});
