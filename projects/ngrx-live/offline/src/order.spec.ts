import {
  createEntityFeature,
  injectCollection,
  provideEntityFeature,
  withBackend,
} from 'ngrx-live';
import { injectOffline, withOffline } from 'ngrx-live/offline';
import { createTestBackend } from 'ngrx-live/testing';
import { injectHistory } from 'ngrx-live/undo';
import { NEVER } from 'rxjs';
import { eventually, Item } from '../../test/app';
import { withBulkCalls } from '../../test/bulk-backend';
import { nested } from '../../test/odd-values';
import { settled, track, useBrowser } from '../../test/offline-browser';
import { answerReads, openLoaded, openTwo, rows, writesOf } from '../../test/offline-tabs';

const browser = useBrowser();
const UUID = '0b9c7d52-5f0e-4c41-9d7a-3e1f6a2b8c90';

/** A tab with `tasks` beside its items, on the same test back end, which has bulk calls. */
async function openWithTasks(offline = {}) {
  const backend = createTestBackend<Item>({ partialUpdates: true });
  const feature = createEntityFeature<Item>({ name: 'tasks' });
  const plugin = () => withBackend(() => withBulkCalls(backend));
  const providers = [provideEntityFeature(feature, plugin(), withOffline(offline))];
  const tab = await browser().open({ plugins: [plugin()], providers, offline });
  await settled();
  return {
    ...tab,
    backend,
    tasks: tab.inApp(() => injectCollection(feature)),
    outbox: tab.inApp(() => injectOffline(tab.feature, feature)),
    /** The one write that is in flight, once all has come to rest. */
    async only() {
      const open = () => backend.requests.filter(({ operation }) => !/list|get/.test(operation));
      await eventually(async () => {
        await answerReads({ backend }, rows);
        expect(open()).not.toEqual([]);
      });
      expect(open()).toHaveLength(1);
      return open()[0];
    },
  };
}

async function whileOffline(write) {
  browser().setOnline(false);
  const result = write();
  await settled();
  browser().setOnline(true);
  return result;
}

describe('law 15, for writes that have waited for the network', () => {
  it.each(['the same tab', 'the next run'])(
    'has %s send them in order, across features',
    async (run) => {
      let tab = await openWithTasks();
      browser().setOnline(false);
      tab.tasks.remove(5);
      tab.collection.remove(1);
      tab.collection.create({ id: 2, name: 'x' });
      tab.tasks.create({ id: 6 });
      await settled();
      if (run === 'the next run') tab.kill();
      browser().setOnline(true);
      if (run === 'the next run') tab = await openWithTasks();

      for (const sent of [5, 1, { id: 2, name: 'x' }, { id: 6 }]) {
        const request = await tab.only();
        expect(request.args[0]).toEqual(sent);
        request.reply();
      }
      await settled();
      for (const id of [7, 8]) tab.tasks.remove(id);
      await settled();
      expect(tab.backend.requests.filter(({ operation }) => operation === 'remove')).toHaveLength(
        2,
      );
    },
  );

  it('keeps the place of a child while the end of its parent is being stored', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.collection.create({ id: UUID }),
      tab.tasks.create({ name: UUID }),
      tab.collection.remove(1),
    ]);
    (await tab.only()).reply();
    expect((await tab.only()).args).toEqual([{ name: UUID }]);
  });

  it('keeps the order of those that were in flight as the last run ended', async () => {
    const first = await openWithTasks();
    first.tasks.remove(5);
    first.collection.remove(1);
    await settled();
    first.kill();
    const second = await openWithTasks();
    expect((await second.only()).args).toEqual([5]);
  });

  it('has the next run send two creates that mention each other', async () => {
    const first = await openWithTasks();
    browser().setOnline(false);
    first.collection.create({ id: UUID, price: 7 });
    first.tasks.create({ id: 7, name: UUID });
    await settled();
    first.kill();
    browser().setOnline(true);
    const second = await openWithTasks();
    expect((await second.only()).args).toEqual([{ id: UUID, price: 7 }]);
  });

  it('keeps the order while the server is out of reach', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [tab.tasks.remove(5), tab.collection.remove(1)]);
    (await tab.only()).fail({ status: 0 });
    const again = await tab.only();
    expect(again.args).toEqual([5]);
  });

  it.each([
    ['is refused', 422, 1],
    ['keeps failing', 500, 3],
    ['alone gets no answer', 504, 3],
  ])('lets the others pass one that %s, but not its own row', async (_, status, tries) => {
    const tab = await openWithTasks();
    await whileOffline(() => [tab.tasks.remove(5), tab.collection.remove(1)]);
    for (let count = 0; count < tries; count++) {
      const request = await tab.only();
      expect(request.args).toEqual([5]);
      request.fail({ status });
    }
    await eventually(async () => {
      await answerReads(tab, rows);
      expect(tab.backend.requests.map(({ args }) => args[0])).toContain(1);
    });
  });

  it('keeps the order of those that a retry sets free', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.collection.create({ id: UUID }),
      tab.tasks.createMany([{ name: UUID }]),
      tab.tasks.create({ name: UUID, price: 2 }),
    ]);
    (await tab.only()).fail({ status: 0 });
    await settled();
    await tab.outbox.retry();
    (await tab.only()).reply();
    expect((await tab.only()).args).toEqual([{ name: UUID }]);
  });

  it('lets the others pass one that waits for its delay', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [tab.tasks.remove(5, { delay: 60_000 }), tab.collection.remove(1)]);
    expect((await tab.only()).args).toEqual([1]);
  });
});

describe('a bulk write in the outbox', () => {
  const entities = [{ name: 'a' }, { name: 'b' }, { name: 'c' }];

  it('is one request, also in the next run, and is repeated under one key', async () => {
    const first = await openWithTasks({ idempotent: true });
    await whileOffline(() => [first.tasks.createMany(entities)]);
    const lost = await first.only();
    first.kill();
    const second = await openWithTasks({ idempotent: true });
    const repeat = await second.only();

    expect([lost.args, repeat.args]).toEqual([[entities], [entities]]);
    expect([typeof lost.idempotencyKey, repeat.idempotencyKey]).toEqual([
      'string',
      lost.idempotencyKey,
    ]);
    repeat.reply(entities.map((entity, id) => ({ ...entity, id })) as never);
    await settled();
    expect([second.tasks.ids(), second.outbox.waiting()]).toEqual([[0, 1, 2], []]);
  });

  it('stays whole if the read of one of its rows gets no answer', async () => {
    const backend = createTestBackend<Item>();
    const tab = await browser().open({ plugins: [withBackend(() => withBulkCalls(backend))] });
    const both = [{ id: 1 }, { id: 2 }];
    const updates = both.map(({ id }) => ({ id, changes: { price: 2 } }));
    await whileOffline(() => [tab.collection.updateMany(updates)]);
    (await eventually(() => backend.request('get'))).fail({ status: 0 });
    const request = await eventually(async () => {
      await answerReads({ backend }, both);
      return backend.request('update');
    }, 5000);
    expect(request.args[0]).toMatchObject(updates);
  });

  it('goes without a write that was discarded', async () => {
    const tab = await openWithTasks();
    browser().setOnline(false);
    tab.tasks.createMany(entities);
    await settled();
    await tab.outbox.discard(tab.outbox.waiting()[1].key);
    browser().setOnline(true);
    expect((await tab.only()).args).toEqual([[entities[0], entities[2]]]);
  });

  it('asks the user before it repeats a part of a request that may have arrived', async () => {
    const tab = await openWithTasks({ idempotent: true });
    tab.tasks.createMany(entities);
    const lost = await tab.only();
    browser().setOnline(false);
    lost.fail({ status: 0 });
    await settled();
    await tab.outbox.discard(tab.outbox.waiting()[0].key);
    browser().setOnline(true);
    await eventually(async () => {
      await answerReads(tab, rows);
      expect(tab.outbox.waiting().map(({ status }) => status)).toEqual(['uncertain', 'uncertain']);
    });

    await tab.outbox.retry(tab.outbox.waiting()[0].key);
    const again = await tab.only();
    expect(again.args).toEqual([entities.slice(1)]);
    expect(again.idempotencyKey).not.toBe(lost.idempotencyKey);
  });
});

describe('a create that is refused', () => {
  it('is sent again with the edit that has corrected it', async () => {
    const tab = await openWithTasks();
    const id = tab.tasks.temporaryId();
    const writes = await whileOffline(() => [
      tab.tasks.create({ id, name: 'far too long', price: 1 }),
      tab.tasks.update(id, { name: 'short' }),
    ]);
    (await tab.only()).fail({ status: 422 });
    const corrected = await tab.only();
    expect(corrected.args).toEqual([{ name: 'short', price: 1 }]);
    corrected.reply({ id: 9, name: 'short', price: 1 });
    (await tab.only()).reply();

    await Promise.all(writes);
    expect([tab.tasks.all(), tab.outbox.refused()]).toEqual([
      [{ id: 9, name: 'short', price: 1 }],
      [],
    ]);
  });

  it('is corrected too if it is the upsert of a new row', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.tasks.upsert({ id: 9, name: 'far too long' }),
      tab.tasks.update(9, { name: 'short' }),
    ]);
    (await tab.only()).fail({ status: 422 });
    expect((await tab.only()).args).toEqual([{ id: 9, name: 'short' }]);
  });

  it('is not corrected with the id of a row that is yet to be created', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.tasks.create({ id: 9, name: 'a' }),
      tab.collection.create({ id: UUID }),
      tab.tasks.update(9, { name: UUID }),
    ]);
    (await tab.only()).fail({ status: 422 });
    expect((await tab.only()).args).toEqual([{ id: UUID }]);
  });

  it('lets its child be retried once it has been discarded and made anew', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.collection.create({ id: UUID }),
      tab.tasks.create({ name: UUID }),
    ]);
    (await tab.only()).fail({ status: 403 });
    await settled();
    await tab.outbox.discard(tab.outbox.refused()[0].key);
    tab.collection.create({ id: UUID, name: 'anew' });
    (await tab.only()).reply();

    await tab.outbox.retry();
    expect((await tab.only()).args).toEqual([{ name: UUID }]);
  });

  it('keeps its correction if it is that of an undo', async () => {
    const tab = await openLoaded(browser());
    const history = tab.inApp(() => injectHistory(tab.feature));
    tab.collection.remove(1);
    (await tab.request('remove')).reply();
    void history.undo();
    const create = await tab.request('create');
    tab.collection.update(tab.collection.ids()[0], { name: 'free' });
    await settled();
    create.fail({ status: 422 });
    const corrected = { ...rows[0], name: 'free' };
    (await tab.request('create')).reply(corrected);
    await answerReads(tab, [corrected]);
    (await tab.request('update')).reply(corrected);
    await answerReads(tab, [corrected]);
    expect([writesOf(tab), tab.errors]).toEqual([[], []]);
  });

  it('stays refused if the correction is refused too', async () => {
    const tab = await openWithTasks();
    await whileOffline(() => [
      tab.tasks.create({ id: 9, name: 'a' }),
      tab.tasks.update(9, { name: 'b' }),
    ]);
    for (let count = 0; count < 2; count++) (await tab.only()).fail({ status: 422 });
    await settled();
    expect([tab.outbox.refused().length, tab.backend.requests]).toEqual([2, []]);
  });

  it.each([
    ['a UUID', 'create', () => UUID, UUID],
    ['an upsert', 'upsert', () => UUID, UUID],
    ['a temporary id', 'create', ({ collection }) => collection.temporaryId(), 9],
  ])('takes its children along when it is retried, with %s', async (_, method, idOf, realId) => {
    const tab = await openWithTasks();
    const id = idOf(tab);
    await whileOffline(() => [tab.collection[method]({ id }), tab.tasks.create({ name: id })]);
    (await tab.only()).fail({ status: 403 });
    await settled();
    const [parent, child] = tab.outbox.refused();
    expect(child.error.refusedParent).toBe(id);

    await tab.outbox.retry(parent.key);
    (await tab.only()).reply({ id: realId });
    expect((await tab.only()).args).toEqual([{ name: realId }]);
  });
});

describe('a refused write', () => {
  it('is retried under the id that its row has got since', async () => {
    const tab = await openWithTasks();
    tab.tasks.remove(1);
    (await tab.only()).fail({ status: 403 });
    tab.tasks.update(1, { name: 'b' });
    (await tab.only()).reply({ id: 'b', name: 'b' });
    await settled();
    await tab.outbox.retry();
    expect((await tab.only()).args).toEqual(['b']);
  });
});

describe('a delete that has waited, with `onConflict`', () => {
  const setting = { backendOptions: { onConflict: 'merge' } };

  it('is refused if someone else has edited the row, and goes when it is retried', async () => {
    const tab = await openLoaded(browser(), setting);
    const [removed] = await whileOffline(() => [track(tab.collection.remove(1))]);
    const theirs = [{ ...rows[0], name: 'theirs' }];
    await answerReads(tab, theirs);
    expect([removed.value?.status, tab.collection.all(), writesOf(tab)]).toEqual([409, theirs, []]);

    await tab.outbox.retry();
    await answerReads(tab, theirs);
    expect(writesOf(tab)).toEqual(['remove']);
  });

  it.each([
    ['goes', rows[0], ['remove']],
    ['is still refused for the edit of another', { ...rows[0], price: 2 }, []],
  ])("%s after the user's own edit has stamped the row", async (_, row, sent) => {
    const tab = await browser().open(setting);
    await tab.loadWith([{ ...rows[0], at: 1 }]);
    await whileOffline(() => [tab.collection.update(1, { name: 'b' }), tab.collection.remove(1)]);
    await answerReads(tab, [{ ...row, at: 1 }]);
    tab.backend.request('update').reply();
    await answerReads(tab, [{ ...row, name: 'b', at: 2 }]);
    expect(writesOf(tab)).toEqual(sent);
  });

  it("goes after the user's own edit has arrived twice", async () => {
    const tab = await browser().open(setting);
    await tab.loadWith([{ ...rows[0], at: 1 }]);
    tab.collection.update(1, { name: 'b' });
    tab.collection.remove(1);
    (await tab.request('update')).fail({ status: 0 });
    const editedAt = (at) => [{ ...rows[0], name: 'b', at }];
    await eventually(async () => {
      await answerReads(tab, editedAt(2));
      tab.backend.request('update').reply(editedAt(3)[0]);
    }, 5000);
    await answerReads(tab, editedAt(3));
    expect(writesOf(tab)).toEqual(['remove']);
  });

  it("goes after the user's own edit, which another tab had saved before it heard of the delete", async () => {
    const [sender, other] = await openTwo(browser(), setting);
    other.collection.update(1, { name: 'b' });
    await answerReads(sender, rows);
    other.platform.isDeaf = true;
    const edited = [{ ...rows[0], name: 'b' }];
    sender.backend.request('update').reply(edited[0]);
    await settled();
    other.collection.remove(1);
    await answerReads(sender, edited);
    expect(writesOf(sender)).toEqual(['remove']);
  });

  it("does not take the user's own edit for another's while that is being stored", async () => {
    const [sender, other] = await openTwo(browser(), setting);
    other.collection.update(1, { name: 'b' });
    other.collection.remove(1);
    await answerReads(sender, rows);
    const { outbox } = sender.platform;
    let speedUp;
    const slowness = new Promise((resolve) => (speedUp = resolve));
    sender.platform.outbox = {
      ...outbox,
      transact: (...args) => slowness.then(() => outbox.transact(...args)),
    };
    const edited = [{ ...rows[0], name: 'b' }];
    sender.backend.request('update').reply();
    await answerReads(sender, edited);
    speedUp();
    await answerReads(sender, edited);
    expect(writesOf(sender)).toEqual(['remove']);
  });
});

describe('a reply that is 3,000 levels deep', () => {
  it('is refused as a record, and the write that it answers ends', async () => {
    const tab = await openLoaded(browser(), { checks: {} });
    const updated = tab.collection.update(1, { price: 2 });
    (await tab.request('update')).reply({ ...rows[0], price: 2, name: nested(3000, 'x') });

    expect(await updated).toEqual({ ...rows[0], price: 2 });
    expect(tab.errors.map(({ message }) => message)).toEqual([
      expect.stringContaining('1000 levels'),
    ]);
  });

  it('is left out of a list', async () => {
    const tab = await browser().open({ checks: {} });
    await tab.loadWith([{ id: 2, name: nested(3000, 'x') }, ...rows]);
    expect([tab.collection.all(), tab.errors.length]).toEqual([rows, 1]);
  });
});

describe('an undo whose create goes once more without its id', () => {
  async function sendWithoutId() {
    const backend = createTestBackend<Item>();
    let history;
    const withHistory = {
      name: 'history',
      connect: (feature) => ((history = injectHistory(feature)), NEVER),
    };
    const plugins = [withBackend(() => backend), withHistory];
    const tab = await browser().open({ plugins, offline: { idempotent: true } });
    const request = (operation) => eventually(() => backend.request(operation));
    const loaded = tab.collection.load();
    (await request('list')).reply([{ id: 'x', name: 'a' }]);
    await loaded;
    tab.collection.remove('x');
    (await request('remove')).reply();

    const undone = history.undo();
    const withId = await request('create');
    withId.fail({ status: 403 });
    return { tab, undone, withId, withoutId: await request('create') };
  }

  it('has a key of its own, also if the history was added before the outbox', async () => {
    const { tab, undone, withId, withoutId } = await sendWithoutId();
    expect([withoutId.args, tab.statuses()]).toEqual([[{ name: 'a' }], ['sending']]);
    expect([undefined, withId.idempotencyKey]).not.toContain(withoutId.idempotencyKey);
    withoutId.reply({ id: 'y', name: 'a' });
    expect([await undone, tab.collection.ids()]).toEqual(['done', ['y']]);
  });

  it('is repeated in that form after a reload', async () => {
    const { tab, withoutId } = await sendWithoutId();
    tab.kill();
    const next = await browser().open({ offline: { idempotent: true } });
    const { args, idempotencyKey } = await next.request('create');
    expect([args, idempotencyKey]).toEqual([withoutId.args, withoutId.idempotencyKey]);
  });
});
