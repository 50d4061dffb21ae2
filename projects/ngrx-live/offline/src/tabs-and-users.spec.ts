import { eventually, replaceState } from '../../test/app';
import { settled, track, useBrowser } from '../../test/offline-browser';
import { openTwo, rows } from '../../test/offline-tabs';

const browser = useBrowser();

describe('two tabs', () => {
  it("show each other's writes offline, in one order", async () => {
    const [first, second] = await openTwo(browser());
    browser().setOnline(false);
    first.platform.isDeaf = true;
    second.collection.update(1, { name: 'second', price: 2 });
    await settled();
    first.collection.update(1, { name: 'first' });
    await settled();

    for (const { collection, outbox } of [first, second]) {
      expect(collection.all()).toEqual([{ id: 1, name: 'first', price: 2 }]);
      expect(outbox.waiting().map(({ changes }) => changes.name)).toEqual(['second', 'first']);
    }
    browser().setOnline(true);
    expect((await first.request('update')).args[1]).toMatchObject({ name: 'second' });
  });

  it('send a write from one, and end its promise in the other', async () => {
    const [first, second] = await openTwo(browser());
    const saved = second.collection.create({ name: 'new' });
    (await first.request('create')).reply({ id: 7, name: 'new', price: 3 });

    expect(await saved).toEqual({ id: 7, name: 'new', price: 3 });
    expect(second.asked()).not.toContain('create');
    for (const { collection } of [first, second]) expect(collection.ids()).toEqual([1, 7]);
  });

  it("let no other tab's reply undo a later push", async () => {
    const [first, second] = await openTwo(browser());
    second.collection.update(1, { name: 'x' });
    const request = await first.request('update');
    second.store.dispatch(second.feature.cacheActions.updateOne({ id: 1, changes: { price: 9 } }));
    request.reply({ id: 1, name: 'x', price: 1 });
    await settled();

    expect(second.collection.all()).toEqual([{ id: 1, name: 'x', price: 9 }]);
  });

  it.each([
    ['closed', (tab) => tab.kill()],
    ['frozen', (tab) => tab.platform.awake$.next(false)],
  ])('hand over when the one that sends is %s', async (_, stop) => {
    const [first, second] = await openTwo(browser(), { offline: { idempotent: true } });
    first.collection.update(1, { name: 'x' });
    first.collection.update(1, { name: 'y' });
    const { idempotencyKey } = await first.request('update');
    stop(first);

    const repeated = await second.request('update');
    expect(repeated.idempotencyKey).toBe(idempotencyKey);
    repeated.reply();
    (await second.request('update')).reply();
    await settled();
    expect(second.outbox.waiting()).toEqual([]);
    expect(second.collection.byId(1)().name).toBe('y');
  });

  it('take the lock from a tab that has stopped without a word', async () => {
    const [first, second] = await openTwo(browser());
    Object.assign(first.platform, { isDeaf: true, isDead: true });
    second.collection.update(1, { name: 'x' });

    await eventually(() => expect(second.asked()).toEqual(['update']));
  });

  it('take a late answer for a create that had become uncertain', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.create({ name: 'new' });
    const request = await first.request('create');
    first.platform.awake$.next(false);
    await settled();
    expect(second.statuses()).toEqual(['uncertain']);

    first.platform.awake$.next(true);
    request.reply({ id: 7, name: 'new' });
    await settled();
    expect(second.statuses()).toEqual([]);
    expect(second.collection.ids()).toEqual([1, 7]);
  });

  it('repeat no write whose end one of them has slept through', async () => {
    const [first, second] = await openTwo(browser());
    const saved = track(second.collection.update(1, { name: 'x' }));
    const request = await first.request('update');
    await settled();
    second.platform.isDeaf = true;
    request.reply();
    await settled();
    const now = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * 3_600_000);
    await first.outbox.retry();
    first.kill();
    await settled();
    now.mockRestore();

    expect(second.asked()).toEqual(['get', 'list']);
    expect(saved.value.message).toContain('not known');
    expect(second.outbox.waiting()).toEqual([]);
  });
});

describe('a change of user', () => {
  async function writeAsAnn() {
    const tab = await browser().open({ user: 'ann' });
    await tab.loadWith(rows);
    browser().setOnline(false);
    const saved = track(tab.collection.update(1, { name: 'x' }));
    await settled();
    return { tab, saved };
  }

  it('shows and sends nothing of the first, whose writes wait for their return', async () => {
    const { tab, saved } = await writeAsAnn();
    tab.signIn('bob');
    expect(tab.outbox.waiting()).toEqual([]);
    browser().setOnline(true);
    await settled();
    expect(tab.collection.all()).toEqual([]);
    expect(tab.asked()).toEqual([]);
    expect(saved.status).toBe('pending');

    tab.signIn('ann');
    (await tab.request('update')).reply();
    await settled();
    expect(saved.status).toBe('resolved');
    expect(tab.collection.byId(1)().name).toBe('x');
  });

  it('sends nothing that was stored in the tick of the change', async () => {
    const tab = await browser().open({ user: 'ann' });
    await tab.loadWith(rows);
    tab.collection.update(1, { name: 'x' });
    tab.signIn('bob');
    await settled();

    expect(tab.asked()).toEqual([]);
  });

  it('rejects and logs a wipe that names no user while nobody is signed in', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    const tab = await browser().open({ user: 'ann' });
    tab.signIn(null);

    const wiped = tab.outbox.wipe();
    await settled();

    await expect(wiped).rejects.toThrow(/needs the user's id/);
    expect(logged).toHaveBeenCalledTimes(1);
    logged.mockRestore();
  });

  it("leaves nothing of a user who is wiped, and all of another's", async () => {
    const { tab, saved } = await writeAsAnn();
    tab.signIn('bob');
    tab.collection.create({ id: 5, name: "bob's" });
    await tab.outbox.wipe('ann');
    tab.signIn('ann');
    await settled();

    expect(saved).toMatchObject({ value: { cancelled: true, changes: { name: 'x' } } });
    expect(tab.collection.all()).toEqual([]);
    expect(tab.outbox.waiting()).toEqual([]);
    tab.signIn('bob');
    await settled();
    expect(tab.outbox.waiting()).toHaveLength(1);
  });

  it('keeps all writes after a 401, until the same user signs in', async () => {
    const tab = await browser().open({ user: 'ann', backendOptions: { concurrency: 1 } });
    await tab.loadWith(rows);
    tab.collection.create({ name: 'first' });
    tab.collection.update(1, { name: 'x' });
    (await tab.request('create')).fail({ status: 401 });
    await settled();
    browser().setOnline(false);
    browser().setOnline(true);
    await settled();
    expect(tab.asked()).toEqual(['list']);
    expect(tab.outbox.waiting()).toMatchObject([{ error: { status: 401 } }, { tries: 0 }]);

    tab.signIn(null);
    tab.signIn('ann');
    await settled();
    expect(tab.statuses()).toContain('sending');
  });

  it('is what a reset is without withUser: the writes and the cache go', async () => {
    const first = await browser().open();
    await first.loadWith(rows);
    browser().setOnline(false);
    const saved = track(first.collection.update(1, { name: 'x' }));
    await settled();
    first.store.dispatch(replaceState(undefined));
    browser().setOnline(true);
    await settled();
    expect(saved).toMatchObject({ status: 'rejected', value: { changes: { name: 'x' } } });
    expect(first.asked()).toEqual([]);

    const tab = await browser().open();
    await settled();
    expect(tab.collection.all()).toEqual([]);
    expect(tab.outbox.waiting()).toEqual([]);
  });
});

describe('a write in a scope that is out of sight', () => {
  it('is read once it is saved, if the scope on show has turned out to be the same', async () => {
    const tab = await browser().open({ scope: { project: 1 } });
    const id = tab.collection.temporaryId();
    tab.collection.create({ id });
    const parent = await tab.request('create');
    tab.enter({ project: 9 });
    browser().setOnline(false);
    tab.collection.create({ name: 'new' });
    tab.enter({ project: id });
    parent.reply({ id: 9 });
    await tab.loadWith([]);
    browser().setOnline(true);
    (await tab.request('list')).reply([]);
    (await tab.request('create')).reply({ id: 2, name: 'new' });
    (await tab.request('get')).reply({ id: 2, name: 'new' });

    expect(tab.collection.ids()).toEqual([2]);
  });

  it('goes to that scope after a reload, and shows there offline once it is saved', async () => {
    const first = await browser().open({ scope: { project: 1 } });
    await first.loadWith(rows);
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' }, { command: 'rename' });
    await settled();
    first.kill();

    browser().setOnline(true);
    const tab = await browser().open({ scope: { project: 2 } });
    const request = await tab.request('command');
    expect(request.scope).toEqual({ project: 1 });
    expect(tab.outbox.waiting()).toMatchObject([{ scope: { project: 1 }, command: 'rename' }]);
    request.reply();
    await settled();
    expect(tab.collection.all()).toEqual([]);

    browser().setOnline(false);
    tab.enter({ project: 1 });
    await settled();
    expect(tab.collection.all()).toEqual([{ id: 1, name: 'x', price: 1 }]);
  });
});
