import { eventually } from '../../test/app';
import { settled, track, useBrowser } from '../../test/offline-browser';
import { openLoaded, openTwo, rows, writesOf } from '../../test/offline-tabs';

const browser = useBrowser();

function breakOutboxOf({ platform }) {
  const { outbox } = platform;
  platform.outbox = {
    transact: () => Promise.reject(new Error('closed')),
    rescue: (record) => outbox.rescue(record),
  };
}

describe('a tab whose storage has failed', () => {
  it('leaves a stored write, and the lock, to a tab that can note the try', async () => {
    const [first, second] = await openTwo(browser());
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' });
    await settled();
    breakOutboxOf(first);
    browser().setOnline(true);
    await settled();

    expect([writesOf(first), writesOf(second)]).toEqual([[], ['update']]);
  });

  it('sends no write that the next run would undo with an earlier one', async () => {
    const tab = await openLoaded(browser());
    tab.collection.update(1, { name: 'x' });
    const request = await tab.request('update');
    browser().storageError = new Error('closed');
    request.reply();
    tab.collection.update(1, { name: 'y' });
    await settled();
    expect(writesOf(tab)).toEqual([]);

    browser().storageError = null;
    await eventually(async () => {
      await tab.outbox.retry();
      expect(writesOf(tab)).toEqual(['update']);
    });
  });

  it("does not make another tab's edit overtake its create, once it stores an old write", async () => {
    const [first, second] = await openTwo(browser());
    const third = await browser().open();
    await settled();
    browser().setOnline(false);
    const { outbox } = third.platform;
    breakOutboxOf(third);
    third.collection.update(1, { price: 2 });
    first.collection.update(1, { name: 'x' });
    first.collection.create({ name: 'new' });
    await settled();
    first.platform.isDeaf = true;
    second.collection.update(second.collection.ids()[1], { name: 'edited' });
    third.platform.outbox = outbox;
    await eventually(() => {
      third.platform.messages$.next({ type: 'changed' });
      expect(third.outbox.durable()).toBe(true);
    }, 5000);
    first.platform.messages$.next({ type: 'changed' });
    await settled();
    second.kill();
    third.kill();
    browser().setOnline(true);
    for (let count = 0; count < 2; count++) (await first.request('update')).reply();
    await first.request('create');

    expect(first.outbox.refused()).toEqual([]);
    expect(first.collection.all()[1].name).toBe('edited');
  });

  it('reads the twin that another tab has made of a create whose end it could not store', async () => {
    const [first, second] = await openTwo(browser());
    const { outbox } = first.platform;
    first.collection.create({ name: 'new' });
    const request = await first.request('create');
    breakOutboxOf(first);
    request.reply({ id: 2, name: 'new' });
    await eventually(() => expect(second.statuses()).toEqual(['uncertain']));
    await second.outbox.retry();
    (await second.request('create')).reply({ id: 3, name: 'new' });
    await settled();
    first.platform.outbox = outbox;

    await eventually(() => {
      first.platform.messages$.next({ type: 'changed' });
      expect(first.asked()).toContain('list');
    }, 4000);
  });

  it('does not send what it has handed to the others as it was frozen', async () => {
    const [first, second] = await openTwo(browser());
    breakOutboxOf(first);
    first.collection.create({ name: 'new' });
    first.platform.awake$.next(false);
    first.platform.awake$.next(true);
    await settled();

    expect([...writesOf(first), ...writesOf(second)]).toEqual(['create']);
  });
});

describe('a write', () => {
  it('goes when its user is back, who had left just as a try failed', async () => {
    const tab = await openLoaded(browser(), { user: 'ann' });
    tab.collection.remove(1);
    (await tab.request('remove')).fail({ status: 500 });
    tab.signIn('bob');
    await settled();
    tab.signIn('ann');

    await eventually(() => expect(writesOf(tab)).toEqual(['remove']));
  });

  it('holds its row back while it travels, though its user has left and come back', async () => {
    const tab = await openLoaded(browser(), { user: 'ann' });
    tab.collection.update(1, { name: 'x' });
    tab.collection.update(1, { name: 'y' });
    await tab.request('update');
    tab.signIn('bob');
    await settled();
    tab.signIn('ann');
    await settled();

    expect(writesOf(tab)).toEqual(['update']);
  });

  it('is not dropped by a tab that missed the refusal of its create, and hears of the retry', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.create({ name: 'new' });
    const request = await first.request('create');
    await settled();
    second.platform.isDeaf = true;
    request.fail({ status: 400 });
    await settled();
    await first.outbox.retry();
    second.collection.update(second.collection.ids()[1], { name: 'x' });
    await settled();

    const listed = [...second.outbox.waiting(), ...second.outbox.refused()];
    expect(listed.map(({ operation }) => operation)).toEqual(['create', 'update']);
  });

  it('goes behind its create, which was refused before it was made and is retried', async () => {
    const tab = await openLoaded(browser());
    tab.collection.create({ name: 'new' });
    const id = tab.collection.ids()[1];
    const request = await tab.request('create');
    browser().setOnline(false);
    request.fail({ status: 400 });
    await settled();
    tab.collection.update(id, { name: 'x' });
    await tab.outbox.retry();
    tab.kill();
    browser().setOnline(true);

    const next = await browser().open();
    (await next.request('create')).reply({ id: 7, name: 'new' });
    expect((await next.request('update')).args[0]).toBe(7);
  });

  it('stays refused if it is retried before the create of its row, and holds that back in no way', async () => {
    const tab = await openLoaded(browser());
    tab.collection.create({ name: 'new' });
    tab.collection.update(tab.collection.ids()[1], { name: 'x' });
    (await tab.request('create')).fail({ status: 403 });
    await settled();
    const [create, edit] = tab.outbox.refused();
    await tab.outbox.retry(edit.key);
    await settled();
    expect([writesOf(tab), tab.outbox.refused()]).toEqual([[], [create, edit]]);

    await Promise.all([tab.outbox.retry(edit.key), tab.outbox.retry(create.key)]);
    (await tab.request('create')).reply({ id: 7, name: 'new' });
    expect((await tab.request('update')).args.slice(0, 2)).toEqual([7, { name: 'x' }]);
  });

  it('stays listed as refused when an older write of its field is saved after it', async () => {
    const tab = await openLoaded(browser());
    tab.collection.update(1, { name: 'older' });
    tab.collection.update(1, { name: 'newer' });
    (await tab.request('update')).fail({ status: 400 });
    const newer = await tab.request('update');
    await tab.outbox.retry(tab.outbox.refused()[0].key);
    newer.fail({ status: 400 });
    (await tab.request('update')).reply();
    await settled();

    expect(tab.outbox.refused()).toMatchObject([{ changes: { name: 'newer' } }]);
  });

  it("holds its row back if it is refused after another tab's try has begun", async () => {
    const [first, second] = await openTwo(browser());
    first.collection.update(1, { name: 'x' });
    first.collection.update(1, { name: 'y' });
    const late = await first.request('update');
    first.platform.awake$.next(false);
    await second.request('update');
    second.platform.awake$.next(false);
    first.platform.awake$.next(true);
    await settled();
    late.fail({ status: 400 });
    await settled();
    first.platform.messages$.next({ type: 'changed' });

    expect((await first.request('update')).args[1]).toEqual({ name: 'x' });
  });

  it("keeps its place before another tab's, in a row that is edited under both of its ids", async () => {
    const [first, second] = await openTwo(browser());
    const id = first.collection.temporaryId();
    first.collection.create({ id, name: 'new' });
    first.collection.update(id, { name: 'earlier' });
    const create = await first.request('create');
    await first.loadWith([...rows, { id: 7, name: 'new' }]);
    first.platform.isDeaf = true;
    second.collection.update(id, { name: 'later' });
    await settled();
    first.collection.update(7, { price: 2 });
    create.reply({ id: 7, name: 'new' });

    expect((await first.request('update')).args[1]).toEqual({ name: 'earlier' });
  });

  it('shows as saved in a tab whose repeat of it was refused', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.remove(1);
    const late = await first.request('remove');
    first.platform.isDeaf = true;
    first.platform.awake$.next(false);
    (await second.request('remove')).fail({ status: 400 });
    await settled();
    first.platform.awake$.next(true);
    late.reply();

    (await second.request('get')).reply(null);
    await settled();
    expect(second.collection.ids()).toEqual([]);
  });
});

describe('a tab that hears late that it has stored its try', () => {
  afterEach(() => jest.restoreAllMocks());

  /** `tell` lets the first tab hear of it. */
  async function holdAnswerToTry() {
    const [first, second] = await openTwo(browser());
    const { outbox } = first.platform;
    let tell;
    const told = new Promise((wake) => (tell = wake));
    first.platform.outbox = {
      async transact(since, decide) {
        let isTry = false;
        await outbox.transact(since, (news) => {
          const changes = decide(news);
          isTry = changes.put.some(({ status }) => status === 'sending');
          return changes;
        });
        if (isTry) await told;
      },
    };
    first.collection.update(1, { name: 'old' });
    await settled();
    return { first, second, tell };
  }

  it('does not send it, though it has the lock again', async () => {
    const { first, second, tell } = await holdAnswerToTry();
    first.platform.awake$.next(false);
    (await second.request('update')).reply();
    await settled();
    second.kill();
    first.platform.awake$.next(true);
    await settled();
    tell();
    await settled();

    expect(writesOf(first)).toEqual([]);
  });

  it('does not send it if it was stopped, and has yet to hear that it has lost the lock', async () => {
    const { first, second, tell } = await holdAnswerToTry();
    browser().locks.close(first.platform);
    (await second.request('update')).reply();
    await settled();
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 12_000);
    tell();
    await settled();

    expect(writesOf(first)).toEqual([]);
  });
});

describe('once the outbox has forgotten a write that has ended', () => {
  function letHoursPass() {
    jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * 3_600_000);
  }

  afterEach(() => jest.restoreAllMocks());

  it('a tab that never heard of it reads again', async () => {
    const [first, second] = await openTwo(browser());
    second.platform.isDeaf = true;
    first.collection.update(1, { name: 'x' });
    (await first.request('update')).reply();
    await settled();
    letHoursPass();
    await first.outbox.retry();
    await second.outbox.retry();

    expect(await second.request('list')).toBeDefined();
  });

  it('a tab that was frozen as it stored the verdict still ends its promise', async () => {
    const [first, second] = await openTwo(browser());
    const saved = track(first.collection.update(1, { name: 'x' }));
    const request = await first.request('update');
    await settled();
    const { outbox } = first.platform;
    let resume;
    const resumed = new Promise((wake) => (resume = wake));
    first.platform.outbox = { transact: (...args) => resumed.then(() => outbox.transact(...args)) };
    request.reply();
    first.platform.awake$.next(false);
    (await second.request('update')).reply();
    await settled();
    letHoursPass();
    await second.outbox.retry();
    first.platform.awake$.next(true);
    resume();
    await settled();

    expect(saved.status).toBe('resolved');
  });

  describe('a tab that was frozen as it made it', () => {
    /** The other tab sends it meanwhile. `wake` gives the first its storage back. */
    async function sleepThroughCreate({ hasStorage = true } = {}) {
      const [first, second] = await openTwo(browser());
      const { outbox } = first.platform;
      let resume;
      const resumed = new Promise((wake) => (resume = wake));
      const transact = (...args) =>
        hasStorage ? outbox.transact(...args) : Promise.reject(new Error('closed'));
      first.platform.outbox = {
        transact: (...args) => resumed.then(() => transact(...args)),
        rescue: (record) => outbox.rescue(record),
      };
      const created = track(first.collection.create({ name: 'new' }));
      first.platform.awake$.next(false);
      (await second.request('create')).reply({ id: 7, name: 'new' });
      await settled();
      letHoursPass();
      await second.outbox.retry();
      first.platform.awake$.next(true);
      const writes = () => [...writesOf(first), ...writesOf(second)];
      return { first, outbox, created, resume, writes };
    }

    it('neither sends it again nor offers to, and reads the list', async () => {
      const { first, created, resume, writes } = await sleepThroughCreate();
      resume();
      await first.request('list');

      expect([writes(), first.statuses()]).toEqual([[], []]);
      expect(created.value.message).toContain('Whether it was saved is not known');
    });

    it('does not send it again if its storage fails as it wakes', async () => {
      const { first, outbox, resume, writes } = await sleepThroughCreate({ hasStorage: false });
      resume();
      await settled();
      first.platform.outbox = outbox;
      letHoursPass();
      await first.outbox.retry();
      await settled();

      expect([writes(), first.statuses()]).toEqual([[], []]);
    });

    it('does not hand it over again if it is frozen once more', async () => {
      const { first, writes } = await sleepThroughCreate();
      first.platform.awake$.next(false);
      await settled();

      expect(writes()).toEqual([]);
    });
  });

  it('a tab still sends a write of its own that it had failed to hand over', async () => {
    const [first, second] = await openTwo(browser());
    first.platform.isDeaf = true;
    const { outbox } = first.platform;
    let resume;
    const resumed = new Promise((wake) => (resume = wake));
    first.platform.outbox = {
      transact: (...args) => resumed.then(() => outbox.transact(...args)),
      rescue: () => Promise.reject(new Error('closed')),
    };
    first.collection.create({ name: 'new' });
    first.platform.awake$.next(false);
    second.collection.remove(1);
    (await second.request('remove')).reply();
    await settled();
    letHoursPass();
    await second.outbox.retry();
    first.platform.awake$.next(true);
    resume();

    expect(await second.request('create')).toBeDefined();
  });

  it('its temporary id is not sent for a tab that never learnt the real one', async () => {
    const [first, second] = await openTwo(browser());
    first.collection.create({ name: 'new' });
    const request = await first.request('create');
    await settled();
    second.platform.isDeaf = true;
    request.reply({ id: 7, name: 'new' });
    await settled();
    letHoursPass();
    await first.outbox.retry();
    second.platform.awake$.next(false);
    first.kill();
    const third = await browser().open();
    await settled();
    second.collection.remove(second.collection.ids()[1]);
    second.platform.awake$.next(false);
    second.kill();
    await settled();

    expect(writesOf(third)).toEqual([]);
    expect(third.outbox.refused()).toHaveLength(1);
  });

  it('it is not sent again because storage had missed its end', async () => {
    const tab = await openLoaded(browser());
    tab.collection.update(1, { name: 'x' });
    const request = await tab.request('update');
    browser().storageError = new Error('closed');
    request.reply();
    await settled();
    letHoursPass();
    await tab.outbox.retry();
    browser().storageError = null;
    letHoursPass();
    await tab.outbox.retry();
    await settled();

    expect(tab.statuses()).toEqual([]);
  });
});

describe("a list that has waited for its scope's real id", () => {
  it('is newer than the saves that came during the wait', async () => {
    const projects = await browser().open({ options: { name: 'projects' } });
    const id = projects.collection.temporaryId();
    projects.collection.create({ id, name: 'parent' });
    const parent = await projects.request('create');
    const first = await browser().open({ scope: { project: id } });
    await settled();
    const second = await browser().open({ scope: { project: id } });
    await second.collection.load();
    second.collection.create({ name: 'child' });
    await settled();
    second.platform.isDeaf = true;
    parent.reply({ id: 7, name: 'parent' });
    (await first.request('create')).reply({ id: 8, name: 'child' });
    await settled();
    second.platform.messages$.next({ type: 'changed' });
    (await second.request('list')).reply([{ id: 8, name: 'renamed' }]);
    await settled();

    expect(second.collection.all()).toEqual([{ id: 8, name: 'renamed' }]);
  });
});

describe('a temporary id whose create was never stored', () => {
  it('is kept from the server after a reload in its scope', async () => {
    const scope = { projectId: -Date.now() * 1000 };
    const tab = await browser().open({ scope, loadsAtStart: true });
    await settled();

    expect(tab.asked()).toEqual([]);
  });
});
