import { createEnvironmentInjector, EnvironmentInjector, inject, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions, ofType } from '@ngrx/effects';
import { provideState, Store } from '@ngrx/store';
import {
  createEntityFeature,
  injectCollection,
  provideEntityFeature,
  webSocketFeed,
  withBackend,
  withLiveUpdates,
  withUser,
} from 'ngrx-live';
import { createTestBackend } from 'ngrx-live/testing';
import { BehaviorSubject, queueScheduler, Subject } from 'rxjs';
import { eventually, Item, replaceState, startApp } from '../../test/app';
import { startOwnedApp } from '../../test/owned-app';
import { serveSocket } from '../../test/socket-server';

const rows = (count) => Array.from({ length: count }, (_, index) => ({ id: index + 1 }));

describe('a change of user', () => {
  it("empties the collection and the app's own fields, and loads nothing unasked", () => {
    const app = startOwnedApp({ options: { initialState: { note: '' } } });
    const { collection, backend, feature } = app;
    app.loadWith(rows(2));
    collection.select(1);
    collection.search({ query: 'secret' });
    backend.request('search').reply({ entities: [{ id: 1 }] });
    collection.update(2, { name: 'secret' });
    backend.request('update').fail({ status: 422 });
    app.dispatch(
      replaceState({ items: { ...app.read<object>(feature.selectState), note: 'secret' } }),
    );

    app.signIn('b');

    expect(JSON.stringify(app.read(feature.selectState))).not.toContain('secret');
    expect([collection.all(), collection.selectedId(), collection.loadStatus()]).toEqual([
      [],
      null,
      'idle',
    ]);
    expect(backend.requests).toEqual([]);
  });

  it('cancels reads, and ends their promises', async () => {
    const { collection, backend, signIn } = startOwnedApp();
    const loads = [collection.load(), collection.loadOne(1)];
    signIn('b');
    expect(backend.requests).toEqual([]);
    collection.load();
    backend.request('list').reply(rows(1));
    for (const load of loads) await expect(load).rejects.toThrow(/user or scope/);
  });

  it('rejects unsent writes with their changes, and keeps all of them from the next user', async () => {
    const { collection, backend, signIn, log } = startOwnedApp();
    const saved = collection.createMany(rows(8));
    signIn('b');
    log.length = 0;
    for (const request of backend.requests) request.reply(request.args[0] as never);

    const { errors } = await saved.catch((error) => error);
    expect(errors.map(({ changes }) => changes)).toEqual([{ id: 7 }, { id: 8 }]);
    expect([backend.requests, collection.all(), log]).toEqual([[], [], []]);
  });

  it('rejects them at once, though the write before them still travels', async () => {
    const app = startOwnedApp();
    app.loadWith(rows(1));
    const first = app.collection.update(1, { price: 1 });
    const second = app.collection.update(1, { price: 2 });
    app.signIn('b');
    await expect(second).rejects.toMatchObject({ changes: { price: 2 } });
    app.backend.request('update').reply();
    expect(await first).toEqual({ id: 1, price: 1 });
  });

  it('tells no effect of the writes that it rejects', () => {
    const { collection, signIn, log, feature } = startOwnedApp();
    collection.createMany(rows(8));
    signIn('b');
    expect(log.map(({ type }) => type)).not.toContain(feature.apiActions.saveFailed.type);
  });

  it('takes no reply and no push that comes in the tick of the change', () => {
    const { collection, backend, feed, user, watch, feature } = startOwnedApp();
    const seen = watch(feature.selectTotal);
    collection.load();
    user.set('b');
    backend.request('list').reply(rows(2));
    user.set('c');
    feed.set({ id: 3 });
    expect([seen, feed.connections()]).toEqual([[], 3]);
  });

  it('ends the feed if its status is the first thing to come after the sign-out', () => {
    const { feed, user, asked, loadWith, collection } = startOwnedApp();
    feed.status('live');
    loadWith(rows(2));
    feed.status('reconnecting');
    user.set(null);
    feed.status('live');
    expect([feed.isOpen(), asked(), collection.all()]).toEqual([false, [], []]);
  });

  it('gives the next user what is asked just after it, also through the store', () => {
    const { backend, user, dispatch, feature, collection, loadWith } = startOwnedApp();
    loadWith(rows(1));
    user.set('b');
    dispatch(feature.actions.create({ entity: { id: 5 } }));
    user.set('c');
    dispatch(feature.actions.search({ query: 'q' }));

    expect(backend.requests.map(({ operation }) => operation)).toEqual(['create', 'search']);
    expect([collection.all(), collection.searchResult()().query]).toEqual([[], 'q']);
  });

  it('does not give the next user a write that an effect made just before it', async () => {
    const { backend, user, collection } = startOwnedApp();
    let saved;
    queueScheduler.schedule(() => {
      saved = collection.create({ id: 5 });
      user.set('b');
    });
    await expect(saved).rejects.toThrow(/user/);
    expect([backend.requests, collection.all()]).toEqual([[], []]);
  });

  it('may come from the store, with an effect that loads on the same action', () => {
    const items = createEntityFeature<Item>({ name: 'items' });
    const backend = createTestBackend<Item>();
    const auth = (state = 'a', action) => (action.type === 'sign in' ? action.id : state);
    const { collection, dispatch } = startApp(
      items,
      [withUser(() => inject(Store).select('auth')), withBackend(() => backend)],
      [provideState('auth', auth)],
    );
    TestBed.inject(Actions)
      .pipe(ofType('sign in'))
      .subscribe(() => dispatch(items.actions.load()));
    collection.load();
    backend.request('list').reply(rows(2));

    dispatch({ type: 'sign in', id: 'b' });
    expect([collection.all(), collection.loadStatus()]).toEqual([[], 'loading']);
    backend.request('list').reply([{ id: 9 }]);
    expect([collection.ids(), backend.requests]).toEqual([[9], []]);
  });

  it('sends no write of one feature because another has heard of it first', () => {
    const user = new BehaviorSubject('a');
    const children = createEntityFeature<Item>({ name: 'children' });
    const backend = createTestBackend<Item>();
    const { collection: parents } = startOwnedApp({ user, backendOptions: { concurrency: 1 } });
    const providers = provideEntityFeature(
      children,
      withUser(() => user),
      withBackend(() => backend),
    );
    createEnvironmentInjector([providers], TestBed.inject(EnvironmentInjector));
    const collection = TestBed.runInInjectionContext(() => injectCollection(children));
    const id = parents.temporaryId();
    parents.createMany([{ id: 1 }, { id }] as never);
    collection.update(1, { name: `child of ${id}` });
    collection.remove(1);

    user.next('b');
    expect(backend.requests).toEqual([]);
  });

  it('is none if the id stays the same as text', () => {
    const app = startOwnedApp({ user: signal(7) });
    app.loadWith(rows(1));
    app.signIn('7');
    expect([app.collection.total(), app.feed.connections()]).toEqual([1, 1]);
  });

  it('gives features that share a socket a new one', async () => {
    const { url, connections } = await serveSocket();
    const user = signal('a');
    const plugins = () => [
      withUser<Item>(() => user),
      withLiveUpdates(webSocketFeed<Item>(url, { shared: true })),
    ];
    const other = createEntityFeature<Item>({ name: 'other' });
    startApp(createEntityFeature({ name: 'items' }), plugins(), [
      provideEntityFeature(other, ...plugins()),
    ]);
    await eventually(() => expect(connections).toHaveLength(1));

    user.set('b');
    TestBed.tick();
    await eventually(() =>
      expect(connections.map(({ isOpen }) => isOpen())).toEqual([false, true]),
    );
  });
});

describe('nobody', () => {
  it('sends and connects nothing, and what was asked for loads at sign-in', async () => {
    const { collection, backend, feed, signIn, asked } = startOwnedApp({ user: signal(null) });
    collection.search({ query: 'q' });
    await expect(collection.load()).rejects.toThrow(/nobody is signed in/);
    await expect(collection.create({ id: 1 })).rejects.toThrow(/nobody is signed in/);
    expect([backend.requests, feed.isOpen(), collection.all()]).toEqual([[], false, []]);

    signIn('a');
    expect([asked(), feed.isOpen(), collection.saveErrorById(1)()]).toEqual([
      ['list 1', 'search 1'],
      true,
      null,
    ]);
  });

  it('is not yet known while an observable is silent, so a read waits', async () => {
    const user = new Subject();
    const { collection, backend } = startOwnedApp({ user });
    const loaded = collection.load();
    expect(backend.requests).toEqual([]);
    user.next('a');
    backend.request('list').reply(rows(1));
    expect(await loaded).toEqual(rows(1));
  });

  it('is what a source of whole user objects gives, with an error that says so', () => {
    const { errors, feed } = startOwnedApp({ user: signal({ id: 1 }) });
    expect([errors.map(({ message }) => message), feed.isOpen()]).toEqual([
      [expect.stringContaining('withUser()')],
      false,
    ]);
  });
});

describe('a stored slice', () => {
  const store = () => {
    const app = startOwnedApp();
    app.loadWith(rows(2));
    app.collection.update(1, { price: 1 });
    const saved = JSON.parse(JSON.stringify(app.read((root) => root)));
    TestBed.resetTestingModule();
    return saved;
  };

  it('opens for its own user', () => {
    const saved = store();
    const app = startOwnedApp();
    app.dispatch(replaceState(saved));
    expect(app.collection.all()).toEqual(rows(2));
  });

  it('is emptied for another, who gets their own list instead', () => {
    const saved = store();
    const app = startOwnedApp({ user: signal('b') });
    app.dispatch(replaceState(saved));
    expect([app.collection.all(), app.collection.saveErrorById(1)(), app.asked()]).toEqual([
      [],
      null,
      ['list 1'],
    ]);
  });
});
