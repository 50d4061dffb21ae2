import { openDB } from 'idb';
import { settled, useBrowser } from '../../test/offline-browser';
import { openLoaded, writesOf } from '../../test/offline-tabs';

// A tab of 0.2 sends entries of format 1 while it has this lock, and reads only revisions above 0.
const OLD_LOCK = 'ngrx-live ["items",""]';
const browser = useBrowser();

const oldCreate = (status) => ({
  format: 1,
  key: 'old',
  revision: 100,
  order: 1,
  status,
  feature: 'items',
  owner: {},
  time: 1,
  editId: 1,
  operation: 'create',
  id: 'x',
  ownsId: false,
  mentions: [],
  changes: { id: 'x' },
  optimistic: true,
  base: null,
  round: 0,
  tries: status === 'sending' ? 1 : 0,
  attempts: 0,
  error: null,
});

async function openBesideOldTab(status) {
  const oldTab = {};
  void browser()
    .locks.of(oldTab)
    .request(OLD_LOCK, {}, () => new Promise(() => undefined));
  const tab = await openLoaded(browser());
  const database = await openDB('ngrx-live outbox', 1);
  async function store(entry) {
    await database.put('writes', entry);
    tab.platform.messages$.next({ type: 'changed' });
    await settled();
  }
  await store(oldCreate(status));
  const seenByOldTab = () =>
    database.getAllFromIndex('writes', 'revision', IDBKeyRange.lowerBound(0, true));
  return { ...tab, store, seenByOldTab, closeOldTab: () => browser().locks.close(oldTab) };
}

describe('beside a tab of 0.2', () => {
  it('leaves its write to it, and sends that in its format once the tab has gone', async () => {
    const tab = await openBesideOldTab('waiting');
    expect([tab.collection.byId('x')(), writesOf(tab)]).toEqual([{ id: 'x' }, []]);

    tab.closeOldTab();
    (await tab.request('create')).reply();
    await settled();
    expect(await tab.seenByOldTab()).toMatchObject([{ format: 1, status: 'saved' }]);
  });

  it('takes its try for lost only once it has gone, and sends its own writes meanwhile', async () => {
    const tab = await openBesideOldTab('sending');
    tab.collection.remove(1);
    (await tab.request('remove')).reply();
    await settled();
    expect(tab.statuses()).toEqual(['sending']);

    tab.closeOldTab();
    await settled();
    expect([tab.statuses(), writesOf(tab)]).toEqual([['uncertain'], []]);
  });

  it('sends a write whose place it has given to one of its own', async () => {
    const tab = await openBesideOldTab('waiting');
    browser().setOnline(false);
    await tab.store({ ...oldCreate('waiting'), key: 'second', id: 'y', order: 2, revision: 101 });
    tab.collection.remove(1);
    await settled();
    await tab.store({ ...oldCreate('waiting'), key: 'third', id: 'z', order: 3, revision: 200 });
    browser().setOnline(true);
    await tab.store({ ...oldCreate('discarded'), revision: 201, endTime: Date.now() });
    expect(writesOf(tab)).toEqual([]);

    await tab.store({
      ...oldCreate('discarded'),
      key: 'second',
      order: 2,
      revision: 202,
      endTime: Date.now(),
    });
    expect(writesOf(tab)).toEqual(['remove']);
  });

  it('hands it no write as the page is left', async () => {
    const tab = await openBesideOldTab('waiting');
    tab.collection.remove(1);
    tab.platform.awake$.next(false);
    tab.kill();
    await settled();
    expect((await tab.seenByOldTab()).map(({ key }) => key)).toEqual(['old']);

    const next = await browser().open();
    await settled();
    expect(next.outbox.waiting().map(({ operation }) => operation)).toEqual(['create', 'remove']);
  });
});
