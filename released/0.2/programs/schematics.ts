import { SchematicTestRunner } from '@angular-devkit/schematics/testing/index.js';
import assert from 'node:assert/strict';
import { it } from 'node:test';

it('generates a feature for each dialect', async () => {
  const collection = `${process.cwd()}/dist/ngrx-live/schematics/collection.json`;
  const runner = new SchematicTestRunner('ngrx-live', collection);
  const angular = runner.runExternalSchematic.bind(runner, '@schematics/angular');
  const workspace = await angular('workspace', { name: 'apps', version: '21.2.0' });
  let tree = await angular('application', { name: 'shop' }, workspace);
  tree = await runner.runSchematic('ng-add', { project: 'shop' }, tree);

  for (const dialect of [
    'djangoRest',
    'feathers',
    'jsonApi',
    'jsonServer',
    'odata',
    'springData',
  ]) {
    const name = `${dialect.toLowerCase()}s`;
    tree = await runner.runSchematic('feature', { name, dialect, project: 'shop' }, tree);
    const text = tree.readText(`/shop/src/app/${name}/${name}.state.ts`);
    assert.ok(text.includes(`import { ${dialect} } from 'ngrx-live/dialects'`), text);
    assert.ok(text.includes(`${dialect}(`), text);
  }
});
