import { provideHttpClient } from '@angular/common/http';
import { createEntityFeature, withRest } from 'ngrx-live';
import { startApp, startDrivenApp } from '../../test/app';
import { serveApi } from '../../test/http-server';

const start = () => startDrivenApp({ entities: [{ id: 1, name: 'a', price: 1 }] });
const discount = { command: 'discount', body: { percent: 100 } };

describe('a command', () => {
  it('shows at once, travels by its name, and is reported as an update', async () => {
    const { collection, backend, log } = start();
    const saved = collection.update(1, { price: 0 }, discount);
    expect([collection.byId(1)().price, backend.request('command').args]).toEqual([
      0,
      [1, 'discount', { percent: 100 }],
    ]);
    backend.request('command').reply({ id: 1, name: 'a', price: 0.01 });
    expect(await saved).toMatchObject({ price: 0.01 });
    expect(log.at(-1).results).toMatchObject([{ operation: 'update', command: 'discount' }]);
  });

  it('stands beside a rename that is pushed while it travels, and one made here', () => {
    const { collection, backend, feed } = start();
    collection.update(1, { price: 0 }, discount);
    feed.patch(1, { name: 'theirs' });
    collection.update(1, { version: 2 });
    backend.request('command').reply({ id: 1, name: 'a', price: 0 });
    expect(collection.all()).toEqual([{ id: 1, name: 'theirs', price: 0, version: 2 }]);
  });

  it('does not bring back a row that was deleted while it travelled', () => {
    const { collection, backend, feed } = start();
    collection.update(1, { price: 0 }, discount);
    feed.remove(1);
    backend.request('command').reply({ id: 1, name: 'a', price: 0 });
    expect(collection.all()).toEqual([]);
  });

  it.each([undefined, { ok: true }, { id: 'job-7', name: 'job' }, { id: 1 }])(
    'has the row read again after the reply %j',
    (reply) => {
      const { collection, backend } = start();
      collection.update(1, { price: 0 }, discount);
      backend.request('command').reply(reply);
      expect([collection.all(), backend.request('get').args]).toEqual([
        [{ id: 1, name: 'a', price: 0 }],
        [1],
      ]);
    },
  );

  it('is undone when refused, and a 404 refuses even one that removes', async () => {
    const { collection, backend } = start();
    const archived = collection.remove(1, { command: 'archive' });
    backend.request('command').fail({ status: 404 });
    await expect(archived).rejects.toMatchObject({ operation: 'remove', command: 'archive' });
    expect(collection.ids()).toEqual([1]);
  });

  it('needs a name, and one row', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    const { collection } = start();
    await expect(collection.update(1, {}, { command: '' })).rejects.toThrow(/command/);
    await expect(collection.create({ id: 2 }, { command: 'copy' } as never)).rejects.toThrow(
      /command/,
    );
    logged.mockRestore();
  });

  it('is a POST below the row, or to a URL of its own', async () => {
    const api = await serveApi(() => ({ status: 204 }));
    const rest = withRest(`${api.url}/items?v=1`);
    const { collection } = startApp(
      createEntityFeature({ name: 'items' }),
      [rest],
      [provideHttpClient()],
    );
    await collection.remove('a/b', { command: 'x/y', body: { reason: 'old' } });
    expect(api.requests).toMatchObject([
      { line: 'POST /items/a%2Fb/x%2Fy?v=1', body: { reason: 'old' } },
    ]);
  });
});
