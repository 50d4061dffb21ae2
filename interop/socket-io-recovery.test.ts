import '@angular/compiler';
import { runInInjectionContext, signal } from '@angular/core';
import { injectEntities, withScope, withUser } from 'ngrx-live';
import { HubFeedOptions, socketIoFeed } from 'ngrx-live/feeds';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Manager, Socket } from 'socket.io-client';
import { Colleague } from './harness/colleague';
import { eventually } from './harness/eventually';
import { hasStatus, LiveApp, load, Scene, settle, shows } from './harness/scene';
import { useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf } from './harness/transport';

type Options = HubFeedOptions<Task, Socket>;

const decode: Options['decode'] = { created: (task: Task) => ({ type: 'set', entities: [task] }) };

const resuming: Options = {
  decode,
  subscribe: async ({ recovered }) => ({ resumed: recovered }),
};

const ofKind = (delay = 0): Options => ({
  decode,
  subscribe: (socket, { scope }) =>
    socket.emitWithAck('join', { topics: [`kind.${scope['kind']}`], delay }),
  unsubscribe: (socket, { scope }) =>
    socket.emitWithAck('leave', { topics: [`kind.${scope['kind']}`] }),
});

describe('Socket.IO with connectionStateRecovery', () => {
  const server = useServer('socket-io.mjs');
  const colleague = new Colleague(server);

  async function start(test: TestContext, name = 'ann') {
    const scene = await Scene.start(test, { server });
    const [user, scope] = [signal<string | null>(name), signal({ kind: 'bug' })];
    const manager = new Manager(`http://${scene.relay.host}`, {
      autoConnect: false,
      transports: ['websocket'],
      reconnectionDelay: 20,
      reconnectionDelayMax: 50,
    });
    const socket = manager.socket('/', {
      auth: (send) => send({ token: passwordOf(`${user()}`) }),
    });
    const feature = (options: Options) => ({
      feed: socketIoFeed(socket, options),
      plugins: [withUser<Task>(() => user)],
    });
    const scoped = (options: Options) => ({
      feed: socketIoFeed(socket, options),
      path: '/tasks?kind=:kind',
      plugins: [withScope<Task>(() => scope)],
    });

    /** The server recovers a session only for a client that has had an event, so one comes first. */
    async function blip(app: LiveApp, meanwhile?: () => unknown): Promise<void> {
      await Promise.all([
        new Promise((heard) => socket.once('created', heard)),
        colleague.create('bug'),
      ]);
      scene.relay.cut();
      await hasStatus(app, 'reconnecting');
      await sleep(50);
      await meanwhile?.();
      await sleep(50);
      scene.relay.restore();
      await hasStatus(app, 'live');
      await settle(app);
    }

    /** What the server has for the connection on which the app is live. */
    async function session(app: LiveApp) {
      await sleep(50);
      await hasStatus(app, 'live');
      return { ...(await socket.emitWithAck('session')), recovered: socket.recovered };
    }
    return { scene, user, scope, manager, socket, feature, scoped, blip, session };
  }

  describe('gives the next user a new session', () => {
    const ofBob = { user: 'bob', rooms: ['user.bob'], notes: [], recovered: false };

    it('after a blip that has healed', async (test) => {
      const { scene, user, socket, feature, blip, session } = await start(test);
      const app = await scene.openLoaded(feature({ decode }));
      await blip(app);
      assert.ok(socket.recovered);

      user.set('bob');

      assert.deepEqual(await session(app), ofBob);
      await colleague.create('bug');
      const chore = await colleague.create('chore');
      await shows(app, chore);
      assert.deepEqual(app.tasks.all(), [chore]);
    });

    it('after a sign-out', async (test) => {
      const { scene, user, feature, blip, session } = await start(test);
      const app = await scene.openLoaded(feature({ decode }));
      await blip(app);

      user.set(null);
      await scene.hasSockets(0);
      user.set('bob');

      assert.deepEqual(await session(app), ofBob);
    });

    it('in a blip, and sends nothing that the last one had waiting', async (test) => {
      const { scene, user, socket, feature, blip, session } = await start(test);
      const app = await scene.openLoaded(feature({ decode }));

      await blip(app, () => {
        socket.emit('note', 'From Ann');
        user.set('bob');
      });

      assert.deepEqual(await session(app), ofBob);
    });

    it("with the new cookie, though another namespace holds the last one's connection", async (test) => {
      const { scene, user, manager, socket, feature, session } = await start(test);
      socket.auth = {};
      manager.opts.extraHeaders = { cookie: passwordOf('ann') };
      const chat = manager.socket('/chat').connect();
      test.after(() => chat.disconnect());
      const app = await scene.openLoaded(feature({ decode }));

      user.set(null);
      await sleep(200);
      manager.opts.extraHeaders = { cookie: passwordOf('bob') };
      user.set('bob');

      assert.deepEqual(await session(app), ofBob);
      await eventually(() => assert.ok(chat.connected));
    });
  });

  describe("gives the next scope none of the last one's rooms", () => {
    const ofChores = {
      user: 'cat',
      rooms: ['user.cat', 'kind.chore'],
      notes: [],
      recovered: false,
    };

    it('after a blip that has healed', async (test) => {
      const { scene, scope, socket, scoped, blip, session } = await start(test, 'cat');
      const app = await scene.openLoaded(scoped(ofKind()));
      await blip(app);
      assert.ok(socket.recovered);

      scope.set({ kind: 'chore' });

      assert.deepEqual(await session(app), ofChores);
    });

    it('in a blip, and still sends what the app has waiting', async (test) => {
      const { scene, scope, socket, scoped, blip, session } = await start(test, 'cat');
      const app = await scene.openLoaded(scoped(ofKind()));

      await blip(app, async () => {
        await colleague.create('bug');
        socket.emit('note', 'From Cat');
        scope.set({ kind: 'chore' });
      });

      assert.deepEqual(await session(app), { ...ofChores, notes: ['From Cat'] });
      await load(app);
      await scene.isInStep(app, 'chore');
    });

    it('when the request to recover is on its way', async (test) => {
      const { scene, scope, manager, scoped, blip, session } = await start(test, 'cat');
      const app = await scene.openLoaded(scoped(ofKind()));

      manager.once('open', async () => {
        scene.relay.hold();
        await sleep(50);
        scope.set({ kind: 'chore' });
        await sleep(50);
        scene.relay.restore();
      });
      await blip(app);

      assert.deepEqual(await session(app), ofChores);
    });

    it('when the blip swallows the request to leave', async (test) => {
      const { scene, scope, scoped, session } = await start(test, 'cat');
      const app = await scene.openLoaded(scoped(ofKind()));
      await shows(app, await colleague.create('bug'));
      scene.relay.stall();
      scope.set({ kind: 'chore' });
      await sleep(50);

      scene.relay.cut();
      await sleep(100);
      scene.relay.restore();

      assert.deepEqual(await session(app), ofChores);
    });

    it('nor those of ids that were let go in a blip', async (test) => {
      const { scene, scope, socket, scoped, blip, session } = await start(test, 'cat');
      const ask = (name: string) => (_: Socket, ids: readonly unknown[]) =>
        socket.emitWithAck(name, { topics: ids.map((id) => `id.${id}`) });
      const byId = { subscribe: ask('join'), unsubscribe: ask('leave') };
      const app = await scene.openLoaded(scoped({ ...ofKind(), byId }));
      const ids = signal([app.tasks.all()[0].id]);
      runInInjectionContext(app.injector, () => injectEntities(app.feature, ids));
      await settle(app);
      await blip(app, () => ids.set([]));

      scope.set({ kind: 'chore' });

      assert.deepEqual(await session(app), ofChores);
    });

    it('when the server is slower to join than to leave', async (test) => {
      const { scene, scope, socket, scoped, session } = await start(test, 'cat');
      const app = scene.open(scoped(ofKind(300)));
      await eventually(() => assert.ok(socket.connected));

      scope.set({ kind: 'chore' });

      assert.deepEqual(await session(app), ofChores);
    });

    it('when it is in a feature that is provided anew, on a socket that stays open', async (test) => {
      const { scene, scope, socket, scoped, session } = await start(test, 'cat');
      socket.connect();
      test.after(() => void setImmediate(() => socket.disconnect()));
      const withNoLeave = { ...ofKind(), unsubscribe: undefined };
      const left = await scene.openLoaded(scoped(withNoLeave));
      left.tasks.disconnect();

      scope.set({ kind: 'chore' });

      assert.deepEqual(await session(scene.open(scoped(withNoLeave))), ofChores);
    });
  });

  describe('for `resumed: socket.recovered`', () => {
    it('applies what the server replays, with no request', async (test) => {
      const { scene, feature, blip } = await start(test);
      const app = await scene.openLoaded(feature(resuming));
      const requests = [...app.requests];

      await blip(app, () => colleague.create('bug'));

      assert.deepEqual(
        [app.tasks.total(), app.requests],
        [(await server.stored()).length, requests],
      );
    });

    it('resyncs a feed that was not listening as the session was recovered', async (test) => {
      const { scene, feature, blip } = await start(test);
      const [app, other] = scene.openMany([feature(resuming), feature(resuming)]);
      await Promise.all([load(app), load(other)]);
      app.tasks.disconnect();
      await blip(other);

      app.tasks.connect();

      await hasStatus(app, 'live');
      await settle(app);
      assert.equal(app.tasks.total(), (await server.stored()).length);
    });
  });
});
