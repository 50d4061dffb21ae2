import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { CONFIG, MODULE, Workspace } from '../test/workspace.mts';

const added = async (options?: object): Promise<Workspace> =>
  (await Workspace.create(options)).run('ng-add');
const ANGULAR = /"@angular\/core": "[^"]+"/;

describe('ng add', () => {
  it('sets up a standalone app', async () => {
    const app = await added();

    assert.match(
      app.read(CONFIG),
      /provideStore\({ router: routerReducer }\), provideEffects\(\), provideRouterStore\(\), provideHttpClient\(\)/,
    );
    assert.match(
      app.read(CONFIG),
      /{ routerReducer, provideRouterStore } from '@ngrx\/router-store'/,
    );
    assert.deepEqual(app.ngrxPackages(), {
      '@ngrx/effects': '^21.0.0',
      '@ngrx/entity': '^21.0.0',
      '@ngrx/router-store': '^21.0.0',
      '@ngrx/store': '^21.0.0',
    });
    assert.equal(app.installs, 1);
  });

  it('sets up an NgModule app', async () => {
    const app = await added({ standalone: false });

    assert.match(
      app.read(MODULE),
      /imports: \[[^\]]*StoreModule.forRoot\({ router: routerReducer }\), EffectsModule.forRoot\(\), StoreRouterConnectingModule.forRoot\(\)/,
    );
    assert.match(app.read(MODULE), /providers: \[[^\]]*provideHttpClient\(\)/);
  });

  for (const [kind, standalone, file] of [
    ['a standalone', true, CONFIG],
    ['an NgModule', false, MODULE],
  ] as const) {
    it(`changes nothing in ${kind} app on a second run`, async () => {
      const app = await added({ standalone });
      const before = app.files();

      await app.run('ng-add');

      assert.deepEqual(app.files(), before);
      assert.equal(app.installs, 0);
    });

    it(`leaves router-store out of ${kind} app without a router`, async () => {
      const app = await added({ standalone, routing: false });

      assert.match(app.read(file), /provideStore\(\)|StoreModule.forRoot\(\)/);
      assert.doesNotMatch(app.read(file), /router/i);
      assert.ok(!('@ngrx/router-store' in app.ngrxPackages()));
    });
  }

  it('has a rendering server use fetch', async () => {
    assert.match((await added({ ssr: true })).read(CONFIG), /provideHttpClient\(withFetch\(\)\)/);
  });

  it('sees what is provided in another file, behind a path alias and another name', async () => {
    const app = await Workspace.create();
    app.edit('/tsconfig.json', '"strict"', '"paths": { "@shop/*": ["./libs/*"] }, "strict"');
    app.write(
      '/libs/core/index.ts',
      `import { provideStore as store } from '@ngrx/store';
       import * as http from '@angular/common/http';
       export const core = [store(), http.provideHttpClient()];`,
    );
    app.edit(CONFIG, /^([^]*providers: \[)/, "import { core } from '@shop/core';\n$1 core,");

    await app.run('ng-add');

    assert.doesNotMatch(app.read(CONFIG), /provideStore|provideHttpClient/);
    assert.match(app.read(CONFIG), /provideEffects\(\), provideRouterStore\(\)/);
  });

  it('is not fooled by a comment, an unused import or a spec', async () => {
    const app = await Workspace.create();
    const unused = "import { provideStore } from '@ngrx/store';\n";
    app.edit(CONFIG, /^/, `${unused}// provideStore()\n`);
    app.write('/src/app/other.spec.ts', `${unused}provideStore();`);

    await app.run('ng-add');

    assert.match(app.read(CONFIG), /provideStore\({ router/);
  });

  it('keeps to modules in a standalone app whose store is a module', async () => {
    const app = await Workspace.create();
    app.edit(
      CONFIG,
      /^([^]*providers: \[)/,
      `import { importProvidersFrom } from '@angular/core';
       import { StoreModule } from '@ngrx/store';
       $1 importProvidersFrom(StoreModule.forRoot({})),`,
    );

    await app.run('ng-add');

    assert.match(app.read(CONFIG), /importProvidersFrom\(EffectsModule.forRoot\(\)\)/);
    assert.doesNotMatch(app.read(CONFIG), /provideStore|provideEffects/);
  });

  it('says what to add, and breaks nothing, when the providers are not a list', async () => {
    const app = await Workspace.create({ routing: false });
    app.edit(CONFIG, /providers: \[[^\]]*\]/, 'providers: Array.of()');
    const before = app.read(CONFIG);

    await app.run('ng-add');

    assert.equal(app.read(CONFIG), before);
    assert.match(app.log, /Add provideStore\(\) to the app's providers \(provideStore is in @ngrx/);
  });

  it('installs the NgRx of each Angular that the peers allow', async () => {
    const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    for (const range of JSON.parse(manifest).peerDependencies['@angular/core'].split(' || ')) {
      const app = await Workspace.create();
      app.edit('/package.json', ANGULAR, `"@angular/core": "${range.replace('.0.0', '.1.3')}"`);

      await app.run('ng-add');

      assert.equal(app.ngrxPackages()['@ngrx/store'], range);
    }
  });

  it('matches the version of a store that is installed already', async () => {
    const app = await Workspace.create({ routing: false });
    app.edit('/package.json', ANGULAR, '$&, "@ngrx/store": "^21.0.0"');
    app.write('/node_modules/@ngrx/store/package.json', '{ "version": "21.0.1" }');

    await app.run('ng-add');

    assert.deepEqual(app.ngrxPackages(), {
      '@ngrx/effects': '21.0.1',
      '@ngrx/entity': '21.0.1',
      '@ngrx/store': '^21.0.0',
    });
  });

  it('refuses an Angular that is too old', async () => {
    const app = await Workspace.create();
    app.edit('/package.json', ANGULAR, '"@angular/core": "^19.2.0"');

    await assert.rejects(app.run('ng-add'), /needs @angular\/core 21 or 22, .* has \^19.2.0/);
  });

  it('asks which app is meant, and sets up only that one', async () => {
    const app = await Workspace.create();
    await app.angular('application', { name: 'admin' });
    await app.angular('library', { name: 'kit' });

    await assert.rejects(app.run('ng-add'), /Pass --project with one of: shop, admin, kit/);
    await assert.rejects(app.run('ng-add', { project: 'shp' }), /no project "shp"/);
    await assert.rejects(app.run('ng-add', { project: 'kit' }), /"kit" is a library/);
    await app.run('ng-add', { project: 'admin' });

    assert.match(app.read(`/projects/admin${CONFIG}`), /provideStore/);
    assert.doesNotMatch(app.read(CONFIG), /provideStore/);
  });
});
