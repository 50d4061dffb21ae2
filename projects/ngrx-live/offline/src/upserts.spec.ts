import { settled, track, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const row = { id: 1, name: 'a' };
const changed = { id: 1, name: 'x' };
const writesOf = (tab) => tab.asked().filter((name) => name !== 'list');

/** The first tab sends, and has loaded nothing. */
async function openTwo(setting = {}) {
  const sender = await browser().open(setting);
  await settled();
  const tab = await browser().open(setting);
  return { sender, tab };
}

describe('an upsert in the outbox', () => {
  it('is an update if its own tab has the row, though the sending tab has not', async () => {
    const { sender, tab } = await openTwo();
    await tab.loadWith([row]);
    const saved = track(tab.collection.upsert(changed));
    await settled();
    expect(writesOf(sender)).toEqual(['update']);

    sender.backend.request('update').reply(changed);
    await settled();
    expect(saved).toEqual({ status: 'resolved', value: changed });
  });

  it('has its row read first, if the whole entity is sent', async () => {
    const { sender, tab } = await openTwo({ backendTraits: {} });
    await tab.loadWith([{ ...row, price: 5 }]);
    tab.collection.upsert(changed);
    (await sender.request('get')).reply({ ...row, price: 5 });

    expect((await sender.request('update')).args[2]).toEqual({ ...changed, price: 5 });
  });

  it('is still an update after a reload that has lost the cache', async () => {
    const first = await browser().open();
    await first.loadWith([row]);
    browser().setOnline(false);
    first.collection.upsert(changed);
    await settled();
    first.kill();

    const tab = await browser().open({ offline: { version: 2 } });
    browser().setOnline(true);
    await settled();
    expect(writesOf(tab)).toEqual(['update']);
  });

  it.each([
    ['update', row],
    ['create', null],
  ])('goes as %p by what a read finds, if its entry does not tell', async (operation, found) => {
    browser().setOnline(false);
    const first = await browser().open();
    first.collection.upsert(changed);
    await settled();
    await first.platform.outbox.transact(0, (entries) => ({
      put: entries.map(({ rowExists: _, ...entry }) => entry),
      remove: [],
    }));
    first.kill();
    browser().setOnline(true);

    const tab = await browser().open();
    (await tab.request('get')).reply(found);
    await settled();
    expect(writesOf(tab)).toEqual([operation]);
  });

  it('is repeated like any update when its answer is lost', async () => {
    const tab = await browser().open();
    await tab.loadWith([row]);
    tab.collection.upsert(changed);
    (await tab.request('update')).fail({ status: 0 });

    expect((await tab.request('update')).args[1]).toEqual(changed);
  });

  it('is a create behind a delete of its row', async () => {
    const { sender, tab } = await openTwo();
    await tab.loadWith([row]);
    tab.collection.remove(1);
    tab.collection.upsert(changed);
    (await sender.request('remove')).reply();

    expect((await sender.request('create')).args).toEqual([changed]);
  });

  it('is a create behind an upsert that failed to make its row', async () => {
    const { sender, tab } = await openTwo();
    tab.collection.upsert(row);
    tab.collection.upsert(changed);
    await settled();
    (await sender.request('create')).fail({ status: 422 });

    expect((await sender.request('create')).args).toEqual([changed]);
  });
});
