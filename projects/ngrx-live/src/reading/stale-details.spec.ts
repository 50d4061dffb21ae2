import { startOwnFeedApp } from '../../test/own-feed-app';

const summary = { id: 1, name: 'one', version: 1 };
const whole = { ...summary, price: 1 };
const versioned = { selectVersion: (item) => item.version };

const set = (entity) => ({ type: 'set', entities: [entity] });
const patch = (changes) => ({ type: 'patch', updates: [{ id: 1, changes }] });

function start(options = {}, entities = [summary]) {
  const app = startOwnFeedApp({ entities, options: { detailFields: ['price'], ...options } });
  return { ...app, row: app.collection.byId(1) };
}

/** The row's details have been read, and nobody looks at them. */
function startWithDetails(options = {}) {
  const app = start(options);
  app.collection.loadOne(1);
  app.backend.request('get').reply(whole);
  return app;
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('details that may have changed are read again for the selected row', () => {
  it('after a list has shown another change of the row', () => {
    const { collection, load, asked } = startWithDetails();
    load([{ ...summary, name: 'new' }]);
    collection.select(1);
    expect(asked()).toEqual(['get 1']);
  });

  it('after a patch with a higher version that lacks them', () => {
    const { collection, push, asked } = startWithDetails(versioned);
    push(patch({ version: 2 }));
    collection.select(1);
    expect(asked()).toEqual(['get 1']);
  });

  it('if they came in a patch, ahead of the list that brought the row', () => {
    const { collection, backend, push, row, asked } = start({}, []);
    collection.load();
    push(patch({ price: 2 }));
    backend.request('list').reply([summary]);
    collection.select(1);
    expect([row().price, asked()]).toEqual([2, ['get 1']]);
  });

  it('if a subscription is answered with a summary, which hides what was missed before', async () => {
    const { collection, backend, context, push, asked } = start();
    let acknowledge;
    const subscribe = () => new Promise((resolve) => (acknowledge = resolve));
    context().watch({ subscribe, unsubscribe: () => undefined, resync: false });
    collection.select(1);
    backend.request('get').reply(whole);
    push();
    acknowledge();
    await jest.advanceTimersByTimeAsync(0);
    expect(asked()).toEqual(['get 1']);
  });

  it('if the feed says that the row is gone, and brings its summary in the same frame', () => {
    const { collection, push, row, asked } = startWithDetails();
    collection.select(1);
    push({ type: 'remove', ids: [1] }, set(summary));
    expect([row(), asked()]).toEqual([summary, ['get 1']]);
  });
});

describe('a whole update waits for the details to be read again', () => {
  it('after a command whose reply lacks them', () => {
    const { collection, backend, asked } = startWithDetails();
    collection.update(1, { name: 'done' }, { command: 'finish' });
    backend.request('command').reply({ ...summary, name: 'done' });
    collection.update(1, { name: 'mine' });
    expect(asked()).not.toContain('update 1');
  });

  it('after a write that a later read may have overtaken', () => {
    const { collection, backend, asked } = startWithDetails();
    collection.update(1, { name: 'first' });
    collection.loadOne(1);
    collection.update(1, { name: 'second' });
    backend.request('update').reply({ ...whole, name: 'first' });
    expect(asked()).not.toContain('update 1');
  });
});

describe('details that are pushed while the row is read outrank the reply', () => {
  it.each([
    ['in a record that changes them', 3, [set({ ...whole, price: 3 })]],
    ['in a record that repeats them', 1, [set({ ...whole })]],
    ['in a record that a summary follows', 3, [set({ ...whole, price: 3 }), set(summary)]],
  ])('%s', (_, price, events) => {
    const { collection, backend, push, row } = startWithDetails();
    collection.loadOne(1);
    push(...events);
    backend.request('get').reply({ ...whole, price: 2 });
    expect(row().price).toBe(price);
  });

  it('in a patch that puts back what was pushed before the read began', () => {
    const { collection, backend, push, row } = startWithDetails();
    collection.load();
    push(patch({ price: 3 }));
    collection.loadOne(1);
    push(patch({ price: 3 }));
    backend.request('get').reply({ ...whole, price: 2 });
    expect(row().price).toBe(3);
  });
});
