import { settled, track, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const row = { id: 1, name: 'a', price: 1 };

afterEach(() => jest.restoreAllMocks());

async function open(setting = {}) {
  const tab = await browser().open({ offline: { idempotent: true }, ...setting });
  await tab.loadWith([row]);
  /** Fails the next tries of a write, one with each status, and gives their keys. */
  async function failWith(operation, ...statuses) {
    const keys = [];
    for (const status of statuses) {
      const request = await next(operation);
      keys.push(request.idempotencyKey);
      request.fail({ status });
      await settled();
    }
    return keys;
  }
  /** A feed that comes back ends the back-off, as the user's retry would, and asks for nothing else. */
  async function next(operation) {
    tab.store.dispatch(tab.feature.apiActions.connectionChanged({ status: 'live' }));
    return tab.request(operation);
  }
  return { ...tab, failWith, next };
}

function skip(ms) {
  const now = Date.now.bind(Date);
  jest.spyOn(Date, 'now').mockImplementation(() => now() + ms);
}

describe('a bare 409 for a repeat', () => {
  it.each([
    ['create', (collection) => collection.create({ name: 'x' })],
    ['update', (collection) => collection.update(1, { name: 'x' })],
    ['remove', (collection) => collection.remove(1)],
    ['command', (collection) => collection.update(1, { name: 'x' }, { command: 'rename' })],
  ])('has a %s wait, and keep its key', async (operation, write) => {
    const tab = await open({ backendOptions: { onConflict: 'merge' } });
    const saved = track(write(tab.collection));
    const [key] = await tab.failWith(operation, 0, 409);
    expect([saved.status, tab.outbox.refused()]).toEqual(['pending', []]);

    await tab.outbox.retry();
    const repeat = await tab.next(operation);
    repeat.reply({ ...row, name: 'x', id: operation === 'create' ? 2 : 1 });
    await settled();
    expect([repeat.idempotencyKey, saved.status]).toEqual([key, 'resolved']);
  });

  it('is a conflict once someone else is known to have changed the row', async () => {
    const tab = await open();
    const saved = track(tab.collection.update(1, { name: 'x' }));
    await tab.failWith('update', 0, 409);
    (await tab.request('get')).reply({ ...row, name: 'theirs' });
    await tab.failWith('update', 409);

    expect(saved).toMatchObject({ status: 'rejected', value: { status: 409 } });
  });

  it('is a refusal once no server would still be at work', async () => {
    const tab = await open();
    const saved = track(tab.collection.create({ name: 'x' }));
    await tab.failWith('create', 0, 409);
    skip(121_000);
    await tab.failWith('create', 409);

    expect(saved).toMatchObject({ status: 'rejected', value: { status: 409 } });
  });

  it('is not what a first try gets', async () => {
    const tab = await open();
    const saved = track(tab.collection.create({ name: 'x' }));
    const [key] = await tab.failWith('create', 409);
    expect(saved.status).toBe('rejected');

    await tab.outbox.retry();
    expect((await tab.next('create')).idempotencyKey).not.toBe(key);
  });
});

describe("the user's retry", () => {
  it('keeps the key of a create that may have arrived before it was refused, but only once', async () => {
    const tab = await open();
    tab.collection.create({ name: 'x' });
    const [key] = await tab.failWith('create', 0, 403);
    await tab.outbox.retry();
    expect(await tab.failWith('create', 403)).toEqual([key]);

    await tab.outbox.retry();
    expect((await tab.next('create')).idempotencyKey).not.toBe(key);
  });

  it('keeps the key of a create that was refused without a status', async () => {
    const tab = await open();
    tab.collection.create({ name: 'x' });
    const [key] = await tab.failWith('create', null);
    await tab.outbox.retry();

    expect((await tab.next('create')).idempotencyKey).toBe(key);
  });

  it.each([
    ['create', (collection) => collection.create({ name: 'x' })],
    ['update', (collection) => collection.update(1, { name: 'x' })],
  ])('gets a %s past a 500 that the server replays', async (operation, write) => {
    const tab = await open();
    write(tab.collection);
    const keys = await tab.failWith(operation, 500, 500, 500);
    expect(new Set(keys).size).toBe(1);

    await tab.outbox.retry();
    expect((await tab.next(operation)).idempotencyKey).not.toBe(keys[0]);
  });

  it('takes a new key after a lost answer and server errors only if it names the write', async () => {
    const tab = await open();
    tab.collection.create({ name: 'x' });
    const [key] = await tab.failWith('create', 0, 500, 500);
    await tab.outbox.retry();
    expect(await tab.failWith('create', 500)).toEqual([key]);

    await tab.outbox.retry(tab.outbox.waiting()[0].key);
    expect((await tab.next('create')).idempotencyKey).not.toBe(key);
  });

  it('keeps the key if its tab has not shown the server errors', async () => {
    const tab = await open();
    const other = await browser().open({ offline: { idempotent: true } });
    tab.collection.create({ name: 'x' });
    const [key] = await tab.failWith('create', 500);
    other.platform.isDeaf = true;
    await tab.failWith('create', 500);
    await other.outbox.retry(other.outbox.waiting()[0].key);
    await settled();

    expect((await tab.next('create')).idempotencyKey).toBe(key);
  });

  it.each([[[500]], [[504, 504]], [[500, 500, 0]]])('keeps the key after %j', async (statuses) => {
    const tab = await open();
    tab.collection.create({ name: 'x' });
    const [key] = await tab.failWith('create', ...statuses);
    await tab.outbox.retry(tab.outbox.waiting()[0].key);

    expect((await tab.next('create')).idempotencyKey).toBe(key);
  });
});
