import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { CONFIG, MODULE, Workspace } from '../test/workspace.mts';

const STATE = '/src/app/offers/offers.state.ts';
const SPEC = '/src/app/offers/offers.state.spec.ts';

async function generated(options: object = {}, appOptions: object = {}): Promise<Workspace> {
  const app = await (await Workspace.create(appOptions)).run('ng-add');
  return app.run('feature', { name: 'offers', ...options });
}

describe('ng generate ngrx-live:feature', () => {
  it('writes a feature with REST, route selection and a socket, and its spec', async () => {
    const app = await generated();

    assert.match(app.read(STATE), /export interface Offer { id: string;/);
    assert.match(
      app.read(STATE),
      /withRest\('\/api\/offers'\), withRouteSelection\('id', { route: 'offers\/:id' }\), withLiveUpdates\(webSocketFeed\('\/live\/offers'\)\)/,
    );
    assert.match(app.read(SPEC), /from 'ngrx-live\/testing'/);
  });

  for (const [kind, standalone, file] of [
    ['a standalone', true, CONFIG],
    ['an NgModule', false, MODULE],
  ] as const) {
    it(`registers it in ${kind} app`, async () => {
      const app = await generated({}, { standalone });

      assert.match(app.read(file), /import { provideOffers } from '.\/offers\/offers.state'/);
      assert.match(app.read(file), /providers: \[[^\]]*provideHttpClient\(\), provideOffers\(\)/);
    });
  }

  it('leaves route selection out of an app without router-store', async () => {
    assert.doesNotMatch((await generated({}, { routing: false })).read(STATE), /route/i);
  });

  it('follows its options', async () => {
    const app = await generated({
      name: 'trading/priceAlerts',
      idField: 'name',
      url: 'https://example.com/alerts?a=1&b=2',
      liveUrl: 'wss://example.com/alerts',
      path: 'src/state',
      skipTests: true,
    });
    const folder = '/src/state/trading/price-alerts';
    const state = app.read(`${folder}/price-alerts.state.ts`);

    assert.match(state, /interface PriceAlert { name: string; description: string; }/);
    assert.match(state, /const priceAlerts = .* => entity.name/);
    assert.match(state, /withRest\('https:\/\/example.com\/alerts\?a=1&b=2'\)/);
    assert.match(state, /webSocketFeed\('wss:\/\/example.com\/alerts'\)/);
    assert.deepEqual(app.tree.getDir(folder).subfiles, ['price-alerts.state.ts']);
    assert.match(
      app.read(CONFIG),
      /{ providePriceAlerts } from '..\/state\/trading\/price-alerts\//,
    );
  });

  it('fits the feature to a kind of server, for each dialect that there is', async () => {
    const source = readFileSync('projects/ngrx-live/dialects/src/public-api.ts', 'utf8');
    const dialects = [...source.matchAll(/export { (\w+) }/g)].map(([, name]) => name);
    assert.equal(dialects.length, 8);

    for (const dialect of dialects) {
      const state = (await generated({ dialect })).read(STATE);

      assert.ok(state.includes(`import { ${dialect} } from 'ngrx-live/dialects';`));
      assert.ok(state.includes(`withRest('/api/offers', ${dialect}()),`));
    }
  });

  it('lists the dialects when it is given another', async () => {
    await assert.rejects(generated({ dialect: 'soap' }), /djangoRest.*springData/);
  });

  it('names the entity in the singular', async () => {
    const app = await generated();
    for (const [name, entity] of Object.entries({
      categories: 'Category',
      addresses: 'Address',
      courses: 'Course',
      batches: 'Batch',
      statuses: 'Status',
      movies: 'Movie',
      news: 'News',
      staff: 'Staff',
    })) {
      await app.run('feature', { name });

      assert.match(app.read(`/src/app/${name}/${name}.state.ts`), RegExp(`interface ${entity} {`));
    }
  });

  it('says how to register it when the app has no store', async () => {
    const app = await (await Workspace.create()).run('feature', { name: 'offers' });

    assert.doesNotMatch(app.read(CONFIG), /provideOffers/);
    assert.match(app.log, /Run "ng add ngrx-live". Add provideOffers\(\) to the app's providers/);
  });

  it('says how to register it when it is in a library', async () => {
    const app = await (await Workspace.create()).angular('library', { name: 'kit' });

    await app.run('feature', { name: 'offers', project: 'kit' });

    assert.match(app.log, /provideOffers is in projects\/kit\/src\/lib\/offers\/offers.state.ts/);
  });

  it('does not overwrite a feature', async () => {
    const app = await generated();

    await assert.rejects(
      app.run('feature', { name: 'offers', idField: 'key' }),
      /offers.state.ts exists already/,
    );
  });

  for (const [options, error] of [
    [{ name: '2fast' }, /"2fast" cannot name a feature. Start with a letter/],
    [{ name: 'my offers' }, /"my offers" cannot name a feature/],
    [{ name: '' }, /"" cannot name a feature/],
    [{ name: 'class' }, /needs the word "class"/],
    [{ name: 'store' }, /needs the word "provideStore"/],
    [{ idField: 'key.id' }, /--id-field is "key.id"/],
    [{ url: "/it's" }, /--url is "\/it's"/],
    [{ url: 'ws://example.com' }, /starts with http:\/\/ or https:\/\//],
    [{ liveUrl: 'localhost:3000/live' }, /--live-url is "localhost:3000\/live"/],
    [{ project: 'shp' }, /no project "shp". Pass --project with one of: shop/],
  ] as const) {
    it(`refuses ${JSON.stringify(options)}`, () => assert.rejects(generated(options), error));
  }
});
