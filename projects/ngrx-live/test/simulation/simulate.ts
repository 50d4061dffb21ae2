import assert from 'node:assert/strict';
import { install } from '@sinonjs/fake-timers';
import { createEntityFeature } from 'ngrx-live';
import { Client } from './client';
import { ModelServer } from './model-server';
import { FIELDS, Observer } from './observer';
import { createRandom } from './random';

const STEPS = 70;
const LOST = { status: 0, message: 'lost' };
const REFUSED = { status: 500, message: 'refused' };

const features = [false, true].flatMap((versioned) =>
  [false, true].map((sorted) => ({
    versioned,
    sorted,
    feature: createEntityFeature<{ id: number; a: number; version: number }>({
      name: 'rows',
      sortComparer: sorted && ((x, y) => (x.a % 4) - (y.a % 4)),
      selectVersion: versioned ? (row) => row.version : undefined,
    }),
  })),
);

/** Runs one history, and throws if a law breaks. `trace` is told each step. */
export function simulate(seed, trace = (..._step) => void _step) {
  const clock = install({
    now: 1e12,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
  const { random: realRandom } = Math;
  Math.random = createRandom(~seed).next;
  const history = new History(seed, clock, trace);
  try {
    history.run();
  } catch (error) {
    error.message = `History ${seed}: ${error.message}`;
    throw error;
  } finally {
    for (const { client } of history.users) client.injector.destroy();
    Math.random = realRandom;
    clock.uninstall();
  }
}

class History {
  users = [];
  value = 0;
  random;
  setting;
  server;

  constructor(
    seed,
    private clock,
    private trace,
  ) {
    const random = (this.random = createRandom(seed));
    const whole = random.pick([0, 0.5, 1]);
    this.setting = {
      ...random.pick(features),
      bulk: random.chance(0.5),
      frozen: random.chance(0.1),
    };
    this.server = new ModelServer(() => random.chance(whole));
    for (const id of [1, 2, 3]) this.server.create({ id, ...this.fields() });
  }

  fields = () => ({ a: ++this.value, b: ++this.value });
  someField = () => ({ [this.random.pick(FIELDS)]: ++this.value });

  run() {
    const { random, server, setting } = this;
    this.trace({ ...setting, feature: undefined });
    for (let n = 2 + random.below(2); n--;) {
      const client = new Client(setting.feature, setting, (request) => observer.onRequest(request));
      const observer = new Observer(client, server, setting);
      server.listeners.push((event) => client.connected && client.pushes.push(event));
      this.users.push({ client, observer, holdsList: false, singles: new Set(), lastQuery: '' });
    }

    const steps = [
      ...Array(5).fill(this.handle),
      ...Array(5).fill(this.deliver),
      ...Array(5).fill(this.push),
      ...Array(4).fill(this.write),
      ...Array(2).fill(this.read),
      this.changeElsewhere,
      this.disturb,
    ];
    for (let n = 0; n < STEPS; n++) this.step(random.pick(steps), random.pick(this.users), true);

    for (const user of this.users) if (!user.client.connected) this.step(this.toggle, user);
    this.settle();
    // A load that failed stays failed until it is asked for again.
    for (const { client, holdsList } of this.users) {
      const failed = client.read(setting.feature.selectLoadStatus) === 'failed';
      if (holdsList && failed) client.store.dispatch(setting.feature.actions.load());
    }
    this.settle();
    for (const user of this.users) user.observer.checkAtRest(user);
  }

  step(act, user, faulty = false) {
    this.who = this.users.indexOf(user);
    act.call(this, user, faulty);
    user.observer.check();
  }
  who = 0;
  note = (...what) => this.trace(this.who, ...what);

  settle() {
    for (let round = 0; ; round++) {
      assert(round < 1000, 'law 9: the network never went quiet');
      const isBusy = ({ client }) => client.requests.length || client.pushes.length;
      if (!this.users.some(isBusy)) this.clock.tick(60_000);
      const user = this.random.pick(this.users.filter(isBusy));
      if (!user) return;
      this.step(this.random.pick([this.handle, this.deliver, this.push]), user);
    }
  }

  read(user) {
    const { actions } = this.setting.feature;
    const { random } = this;
    const kind = random.below(4);
    let action;
    if (kind < 2) {
      user.holdsList = true;
      action = actions.load();
    } else if (kind === 2) {
      action = actions.loadOne({ id: 1 + random.below(5) });
      user.singles.add(action.id);
    } else {
      user.lastQuery = `${random.below(2)}`;
      action = actions.search({ query: user.lastQuery, page: { index: random.below(2), size: 2 } });
    }
    this.note(action);
    user.client.store.dispatch(action);
  }

  write({ client, observer }) {
    const { random, setting } = this;
    const { actions, selectIds } = setting.feature;
    const shown = client.read(selectIds);
    const operation = shown.length
      ? random.pick(['update', 'update', 'update', 'create', 'remove'])
      : 'create';
    // The observer learns a temporary id from the screen, so that create must show.
    const serverId = operation === 'create' && random.chance(0.5);
    const optimistic = serverId || random.chance(0.85);
    const edits = Array.from({ length: random.pick([1, 1, 1, 3]) }, () => {
      if (operation === 'create') {
        const id = serverId ? undefined : 1 + random.below(5);
        return { operation, optimistic, id, changes: { ...(id && { id }), ...this.fields() } };
      }
      const changes = operation === 'update' ? this.someField() : {};
      return { operation, optimistic, id: Number(random.pick(shown)), changes };
    });
    const action = {
      create: () => actions.createMany({ entities: edits.map((edit) => edit.changes), optimistic }),
      update: () =>
        actions.updateMany({
          updates: edits.map(({ id, changes }) => ({ id, changes })),
          optimistic,
        }),
      remove: () => actions.removeMany({ ids: edits.map((edit) => edit.id), optimistic }),
    }[operation]();
    this.note(action);
    observer.edits.push(...edits);
    client.store.dispatch(action);
    for (const edit of edits) {
      edit.id ??= Number(
        client.read(setting.feature.selectAll).find((row) => row.a === edit.changes.a).id,
      );
    }
  }

  changeElsewhere() {
    const { random, server } = this;
    const id = 1 + random.below(5);
    if (!server.get(id)) server.create({ id, ...this.fields() });
    else if (random.chance(0.25)) server.remove(id);
    else server.update(id, this.someField());
    this.note('elsewhere', id, server.get(id));
  }

  /** The server handles one request. */
  handle({ client }, faulty) {
    const { random, server } = this;
    const request = random.pick(client.requests.filter(({ answer }) => !answer));
    if (!request) return;
    const { operation, args } = request;
    const attempt = (run) => {
      try {
        if (faulty && random.chance(0.12)) throw REFUSED;
        return { value: run() };
      } catch (error) {
        return { error };
      }
    };
    const one = (item) =>
      operation === 'updateMany'
        ? server.update(item.id, item.changes)
        : server[operation.slice(0, -4)](item);

    if (faulty && random.chance(0.04)) request.answer = { error: LOST };
    else if (operation.endsWith('Many'))
      request.answer = { items: args[0].map((item) => attempt(() => one(item))) };
    else request.answer = attempt(() => server[operation](...args));
    if (faulty && random.chance(0.06)) request.answer = { error: LOST };
    this.note('handle', operation, args.slice(0, 2), request.answer);
  }

  /** One reply reaches the client. */
  deliver({ client, observer }) {
    const request = this.random.pick(client.requests.filter(({ answer }) => answer));
    if (!request) return;
    const { answer, subscriber, edits, operation } = request;
    // The library does this too. Here it lets the observer see what the reply alone changes.
    client.endFrame();
    if (!edits) {
      this.note('deliver', operation, request.args, answer);
      const check = observer.onRead(request, answer.value);
      if (answer.error) subscriber.error(answer.error);
      else subscriber.next(answer.value);
      return check();
    }

    const replies = edits.map((edit, index) => {
      const { value, error } = answer.items?.[index] ?? answer;
      const refused = error && !(edit.operation === 'remove' && error.status === 404);
      const isEmpty = edit.operation === 'update' && this.random.chance(0.3);
      observer.onAnswer(edit, { refused, row: value });
      return error ? Object.assign(new Error(error.message), error) : isEmpty ? null : value;
    });
    this.note('deliver', operation, request.args.slice(0, 2), replies);
    if (answer.error) subscriber.error(answer.error);
    else subscriber.next(answer.items ? replies : replies[0]);
  }

  /** One push reaches the client. With versions it may come twice, or overtake others. */
  push({ client, observer }, faulty) {
    const { random, setting } = this;
    const { pushes } = client;
    if (!pushes.length) return;
    let at = setting.versioned && faulty && random.chance(0.25) ? random.below(pushes.length) : 0;
    // A delete carries no version, so it is neither overtaken nor repeated.
    if (pushes.slice(0, at).some(({ type }) => type === 'remove')) at = 0;
    const [event] = pushes.splice(at, 1);
    if (setting.versioned && faulty && event.type !== 'remove' && random.chance(0.2)) {
      pushes.splice(random.below(pushes.length + 1), 0, event);
    }
    const endsFrame = random.chance(0.6);
    this.note('push', event, endsFrame);
    const check = observer.onPush(event);
    client.feed.next(event);
    if (endsFrame) {
      client.endFrame();
      check();
    }
  }

  disturb(user) {
    if (this.random.chance(0.7)) return this.toggle(user);
    this.note('wait');
    this.clock.tick(this.random.pick([50, 1000]));
  }

  toggle({ client }) {
    client.connected = !client.connected;
    client.pushes = [];
    this.note(client.connected ? 'reconnect' : 'disconnect');
    client.endFrame();
  }
}
