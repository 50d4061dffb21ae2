import { eventually, replaceState } from '../../test/app';
import { settled, track, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const rows = [
  { id: 1, name: 'a', price: 1 },
  { id: 2, name: 'b', price: 2 },
];

async function openLoaded(setting = {}) {
  const tab = await browser().open(setting);
  await tab.loadWith(rows);
  return tab;
}

async function restart(tab, setting = {}) {
  await settled();
  tab.kill();
  const next = await browser().open(setting);
  await settled();
  return next;
}

describe('a write with withOffline', () => {
  it('is stored before it is sent, and leaves on the verdict', async () => {
    const tab = await openLoaded();
    const saved = track(tab.collection.update(1, { name: 'x' }));
    expect(tab.collection.byId(1)().name).toBe('x');
    expect(tab.asked()).toEqual([]);

    const request = await tab.request('update');
    expect(tab.statuses()).toEqual(['sending']);
    request.reply({ id: 1, name: 'x', price: 5 });
    await settled();

    expect(saved).toEqual({ status: 'resolved', value: { id: 1, name: 'x', price: 5 } });
    expect(tab.outbox.waiting()).toEqual([]);
    expect(tab.asked()).toEqual([]);
    expect(tab.outbox.durable()).toBe(true);
  });

  it('is not tried while the browser is offline, and its promise waits', async () => {
    const tab = await openLoaded();
    browser().setOnline(false);
    const saved = track(tab.collection.update(1, { name: 'x' }));
    await settled();

    expect(tab.asked()).toEqual([]);
    expect(saved.status).toBe('pending');
    expect(tab.outbox.stalled()).toBe(true);
    expect(tab.outbox.waiting()).toMatchObject([
      {
        feature: 'items',
        operation: 'update',
        id: 1,
        changes: { name: 'x' },
        entity: rows[0],
        tries: 0,
      },
    ]);

    browser().setOnline(true);
    (await tab.request('update')).reply();
    await settled();
    expect(saved.status).toBe('resolved');
    expect(tab.outbox.stalled()).toBe(false);
  });

  it('shows as pending after a reload, and travels in order', async () => {
    const first = await openLoaded();
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' });
    first.collection.update(1, { name: 'y' });
    first.collection.remove(2);
    const tab = await restart(first);

    expect(tab.collection.all()).toEqual([{ id: 1, name: 'y', price: 1 }]);
    expect(tab.collection.savingById(1)()).toBe(true);

    browser().setOnline(true);
    await settled();
    expect(tab.asked().filter((name) => name !== 'list')).toEqual(['update']);
    expect(tab.backend.request('update').args[1]).toEqual({ name: 'x' });
    tab.backend.request('update').reply();
    const second = await tab.request('update');
    expect(second.args[1]).toEqual({ name: 'y' });
    second.reply();
    expect((await tab.request('remove')).args).toEqual([2]);
  });

  it('is rescued when the page is left in the tick in which it was made', async () => {
    const first = await openLoaded();
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' });
    first.platform.awake$.next(false);
    first.kill();

    const tab = await browser().open();
    await settled();
    expect(tab.collection.byId(1)().name).toBe('x');
    expect(tab.outbox.waiting()).toHaveLength(1);
  });

  it('still shows when the list is read again, or the slice is restored', async () => {
    const tab = await openLoaded();
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ status: 429, retryAfter: 60_000 });
    await tab.loadWith([{ ...rows[0], price: 9 }]);
    expect(tab.collection.all()).toEqual([{ id: 1, name: 'x', price: 9 }]);

    const root = tab.store.selectSignal((state) => state)();
    const stored = JSON.parse(JSON.stringify(root));
    stored.items.sync.run = 1;
    tab.store.dispatch(replaceState(stored));
    expect(tab.collection.all()).toEqual([{ id: 1, name: 'x', price: 9 }]);
    expect(tab.statuses()).toEqual(['waiting']);
  });

  it.each([0, 408, 429, 500, 503])('is kept and tried again after status %i', async (status) => {
    const tab = await openLoaded();
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ status });
    await settled();

    expect(tab.collection.byId(1)().name).toBe('x');
    expect(tab.outbox.waiting()).toMatchObject([{ tries: 1, error: { status } }]);
    (await tab.request('update')).reply();
    await eventually(() => expect(tab.outbox.waiting()).toEqual([]));
  });

  it('is kept through a hundred failed tries', async () => {
    const tab = await openLoaded();
    tab.collection.update(1, { name: 'x' });
    for (let tries = 1; tries <= 100; tries++) {
      (await tab.request('update')).fail({ status: 500 });
      await eventually(() => expect(tab.statuses()).not.toEqual(['sending']));
      await tab.outbox.retry();
    }

    await tab.request('update');
    expect(tab.outbox.waiting()).toMatchObject([{ tries: 101 }]);
  });

  it("takes fetch's own error for no answer", async () => {
    const tab = await openLoaded();
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ name: 'TypeError', status: null } as never);
    await settled();

    expect(tab.outbox.waiting()).toHaveLength(1);
  });

  it('lets other rows go on while it keeps failing', async () => {
    const tab = await openLoaded({ backendOptions: { concurrency: 1 } });
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ status: 500, retryAfter: 60_000 });
    tab.collection.update(2, { name: 'y' });

    expect((await tab.request('update')).args[0]).toBe(2);
  });

  it('leaves a server alone that asks for that, and then tries one write at a time', async () => {
    const tab = await openLoaded({ backendOptions: { concurrency: 2 } });
    tab.collection.removeMany([3, 4, 5, 6]);
    await settled();
    for (const request of tab.backend.requests) request.fail({ status: 503, retryAfter: 1500 });
    await settled();
    expect(tab.asked()).toEqual([]);

    // The read finds out whether the failure is the write's own.
    await eventually(() => expect(tab.asked()).toEqual(['get', 'remove']));
    await settled();
    expect(tab.asked()).toHaveLength(2);
  });

  it('is refused at once when the outbox is full', async () => {
    const tab = await openLoaded({ offline: { maxWrites: 2 } });
    browser().setOnline(false);
    tab.collection.update(1, { name: 'x' });
    tab.collection.update(1, { name: 'y' });

    await expect(tab.collection.update(1, { name: 'z' })).rejects.toMatchObject({
      message: expect.stringContaining('maxWrites'),
      changes: { name: 'z' },
    });
    expect(tab.collection.byId(1)().name).toBe('y');
  });
});

describe('a create that may have arrived', () => {
  it('goes again under the same key if the server honours keys, also after a reload', async () => {
    const setting = { offline: { idempotent: true } };
    const first = await openLoaded(setting);
    first.collection.create({ name: 'new' });
    const lost = await first.request('create');
    lost.fail({ status: 0 });
    await settled();
    await first.outbox.retry();
    expect((await first.request('create')).idempotencyKey).toBe(lost.idempotencyKey);

    const tab = await restart(first, setting);
    const repeated = await tab.request('create');
    expect(lost.idempotencyKey).toEqual(expect.any(String));
    expect(repeated).toMatchObject({
      args: [{ name: 'new' }],
      idempotencyKey: lost.idempotencyKey,
    });
    repeated.reply({ id: 7, name: 'new' });
    await settled();
    expect(tab.collection.ids()).toEqual([1, 2, 7]);
  });

  it.each([
    ['no answer', async (tab) => ((await tab.request('create')).fail({ status: 0 }), tab)],
    ['a 500', async (tab) => ((await tab.request('create')).fail({ status: 500 }), tab)],
    ['a killed tab', async (tab) => (await tab.request('create'), restart(tab))],
  ])('waits for the user otherwise, after %s', async (_, lose) => {
    const first = await openLoaded();
    first.collection.create({ name: 'new' });
    const tab = await lose(first);
    await settled();
    browser().setOnline(false);
    browser().setOnline(true);
    await settled();

    expect(tab.statuses()).toEqual(['uncertain']);
    expect(tab.asked()).not.toContain('create');
    expect(tab.collection.total()).toBe(3);

    await tab.outbox.retry(tab.outbox.waiting()[0].key);
    await settled();
    for (const read of tab.backend.requests) if (read.operation === 'get') read.reply(rows[0]);
    expect((await tab.request('create')).args).toEqual([{ name: 'new' }]);
  });

  it('is not risked while the server gives no answer', async () => {
    const tab = await openLoaded();
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).fail({ status: 0, retryAfter: 1 });
    await settled();
    await tab.outbox.discard();
    (await tab.request('get')).reply(rows[0]);
    tab.collection.create({ name: 'new' });
    (await tab.request('get')).fail({ status: 0 });
    await settled();

    expect(tab.outbox.waiting()).toMatchObject([{ status: 'waiting', tries: 0 }]);
    (await tab.request('get')).reply(rows[0]);
    expect((await tab.request('create')).args).toEqual([{ name: 'new' }]);
  });
});

describe('a refused write', () => {
  async function refuse() {
    const first = await openLoaded({ offline: { idempotent: true } });
    const saved = track(first.collection.update(1, { name: 'x' }));
    const request = await first.request('update');
    request.fail({ status: 422, body: { reason: 'rude' } });
    await settled();
    expect(saved).toMatchObject({ status: 'rejected', value: { status: 422 } });
    return { tab: await restart(first, { offline: { idempotent: true } }), request };
  }

  it('is undone, is there after a reload, and can be tried again under a new key', async () => {
    const { tab, request } = await refuse();
    expect(tab.collection.byId(1)().name).toBe('a');
    expect(tab.outbox.refused()).toMatchObject([
      { changes: { name: 'x' }, error: { status: 422, body: { reason: 'rude' } } },
    ]);

    await tab.outbox.retry(tab.outbox.refused()[0].key);
    expect(tab.collection.byId(1)().name).toBe('x');
    expect((await tab.request('update')).idempotencyKey).not.toBe(request.idempotencyKey);
    expect(tab.outbox.refused()).toEqual([]);
  });

  it.each([
    ['discard', (tab) => tab.outbox.discard()],
    ['clearSaveError', (tab) => tab.collection.clearSaveError('1')],
    ['a write of the same fields', (tab) => void tab.collection.update(1, { name: 'y' })],
  ])('goes with %s', async (_, drop) => {
    const { tab } = await refuse();
    await drop(tab);

    expect((await restart(tab)).outbox.refused()).toEqual([]);
  });

  it('stays after a write of other fields', async () => {
    const { tab } = await refuse();
    tab.collection.update(1, { price: 3 });
    await settled();

    expect(tab.outbox.refused()).toHaveLength(1);
  });
});

describe('discard', () => {
  it('takes one write out of the middle of a row, as no failure', async () => {
    const tab = await openLoaded();
    browser().setOnline(false);
    tab.collection.update(1, { name: 'x' });
    const saved = track(tab.collection.update(1, { price: 7 }));
    tab.collection.update(1, { name: 'z' });
    await settled();
    await tab.outbox.discard(tab.outbox.waiting()[1].key);
    await settled();

    expect(tab.collection.byId(1)()).toEqual({ id: 1, name: 'z', price: 1 });
    expect(saved).toMatchObject({ status: 'rejected', value: { cancelled: true } });
    expect(tab.collection.saveErrorById(1)()).toBeNull();
    expect(tab.log.map(({ type }) => type)).not.toContain(tab.feature.apiActions.saveFailed.type);
    expect(tab.outbox.waiting()).toHaveLength(2);
  });

  it('leaves a write that is on its way', async () => {
    const tab = await openLoaded();
    const saved = track(tab.collection.update(1, { name: 'x' }));
    const request = await tab.request('update');
    await tab.outbox.discard();
    request.reply();
    await settled();

    expect(saved.status).toBe('resolved');
  });
});

describe('a parent and its child that are created offline', () => {
  async function createBoth() {
    const tab = await openLoaded();
    browser().setOnline(false);
    const id = tab.collection.temporaryId();
    tab.collection.create({ id, name: 'parent' });
    tab.collection.update(id, { price: 4 });
    tab.collection.create({ name: 'child', price: id as number });
    await settled();
    return tab;
  }

  it('give the child the real id, with a reload between their sends', async () => {
    const first = await createBoth();
    browser().setOnline(true);
    const parent = await first.request('create');
    browser().setOnline(false);
    parent.reply({ id: 7, name: 'parent' });
    const tab = await restart(first);
    expect(tab.collection.all().slice(2)).toMatchObject([
      { id: 7, price: 4 },
      { name: 'child', price: 7 },
    ]);

    browser().setOnline(true);
    const edit = await tab.request('update');
    expect(edit.args[0]).toBe(7);
    edit.reply();
    expect((await tab.request('create')).args).toEqual([{ name: 'child', price: 7 }]);
  });

  it('are refused together, and can be tried again together after a reload', async () => {
    const first = await createBoth();
    browser().setOnline(true);
    (await first.request('create')).fail({ status: 403 });
    const tab = await restart(first);
    expect(tab.outbox.refused()).toHaveLength(3);

    await tab.outbox.retry();
    (await tab.request('create')).reply({ id: 7, name: 'parent' });
    expect((await tab.request('create')).args).toEqual([{ name: 'child', price: 7 }]);
  });

  it('keep a temporary id in the scope from the server, from the first moment of a reload', async () => {
    const first = await createBoth();
    const [{ id }] = first.outbox.waiting();
    first.kill();
    const tab = await browser().open({ options: { name: 'tasks' }, scope: { project: id } });

    expect(await tab.collection.load()).toEqual([]);
    await settled();
    expect(tab.asked()).toEqual([]);
  });
});

describe('a conflict from the outbox', () => {
  const setting = { backendOptions: { onConflict: 'merge' }, offline: { idempotent: true } };

  async function editOffline(...edits) {
    const first = await openLoaded(setting);
    browser().setOnline(false);
    for (const changes of edits) first.collection.update(1, changes);
    const tab = await restart(first, setting);
    browser().setOnline(true);
    return tab;
  }

  it('is found by reading the row before the write goes', async () => {
    const tab = await editOffline({ name: 'mine' });
    (await tab.request('get')).reply({ ...rows[0], name: 'theirs' });
    await settled();

    expect(tab.asked()).not.toContain('update');
    expect(tab.outbox.refused()).toMatchObject([{ error: { status: 409 } }]);
  });

  it('is merged, and goes again under a new key', async () => {
    const tab = await editOffline({ name: 'mine' });
    (await tab.request('get')).reply(rows[0]);
    const first = await tab.request('update');
    first.fail({ status: 412 });
    (await tab.request('get')).reply({ ...rows[0], price: 9 });
    const second = await tab.request('update');

    expect(second.args[2]).toEqual({ id: 1, name: 'mine', price: 9 });
    expect(second.idempotencyKey).not.toBe(first.idempotencyKey);
  });

  it("is not seen in the user's own earlier write, after a reload between the two", async () => {
    const first = await editOffline({ name: 'x' }, { name: 'y' });
    (await first.request('get')).reply(rows[0]);
    const request = await first.request('update');
    browser().setOnline(false);
    request.reply();
    const tab = await restart(first, setting);
    browser().setOnline(true);
    (await tab.request('get')).reply({ ...rows[0], name: 'x' });

    expect((await tab.request('update')).args[1]).toEqual({ name: 'y' });
  });
});

describe('storage that fails', () => {
  it.each([
    ['is full', { storageError: new DOMException('full', 'QuotaExceededError') }, true],
    ['has no locks beside it', {}, false],
  ])('leaves the app working, and tells it, if it %s', async (_, fault, hasLocks) => {
    Object.assign(browser(), fault);
    const tab = await openLoaded({ hasLocks });
    const saved = tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).reply();

    expect((await saved).name).toBe('x');
    expect(tab.outbox.durable()).toBe(false);
    expect(tab.errors).toEqual([]);
  });

  it('gets the writes that it missed, once it works again', async () => {
    const first = await openLoaded();
    browser().setOnline(false);
    browser().storageError = new Error('closed');
    first.collection.update(1, { name: 'x' });
    await settled();
    expect(first.outbox.durable()).toBe(false);

    browser().storageError = null;
    await eventually(async () => {
      await first.outbox.retry();
      expect(first.outbox.durable()).toBe(true);
    });
    expect((await restart(first)).collection.byId(1)().name).toBe('x');
  });

  it('gets the waiting writes back after the database was deleted', async () => {
    const first = await openLoaded();
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' });
    await settled();
    await new Promise((done) => (indexedDB.deleteDatabase('ngrx-live outbox').onsuccess = done));
    first.collection.update(2, { name: 'y' });

    expect((await restart(first)).outbox.waiting().map(({ id }) => id)).toEqual([1, 2]);
  });

  it('keeps a write that it cannot hold in memory, and names the cure', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const tab = await openLoaded();
    browser().setOnline(false);
    const body = [new (class Money {})()];
    tab.collection.update(1, { name: 'x' }, { command: 'pay', body });
    await settled();

    expect(tab.outbox.durable()).toBe(false);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('revive'));
    browser().setOnline(true);
    expect((await tab.request('command')).args[2]).toBe(body);
    warn.mockRestore();
  });
});
