// The recipe gives each feed a client of its own, so the behaviours of a shared client are left out.
import '@angular/compiler';
import { signal } from '@angular/core';
import type { IClientOptions } from 'mqtt';
import { injectScope, withScope } from 'ngrx-live';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { feedBehaviours } from './feeds/all';
import { Colleague } from './harness/colleague';
import { eventually } from './harness/eventually';
import { load, Scene, shows } from './harness/scene';
import { useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf, Transport } from './harness/transport';
import { mqttFeed } from './recipes/mqtt-feed';

interface Settings {
  readonly url: string;
  readonly options: IClientOptions;
}

function follow(settings: Settings, topic: Parameters<typeof mqttFeed>[1]) {
  return mqttFeed<Task>(settings.url, topic, settings.options);
}

describe('The MQTT recipe on aedes', () => {
  const transport: Transport<Settings> = {
    server: useServer('aedes.mjs'),
    basic: (host) => () => mqttFeed(`ws://${host}`, 'all'),
    client: (host, user) => ({
      url: `ws://${host}`,
      options: user ? { username: user(), password: passwordOf(user()) } : {},
    }),
    // This client never gives up, so the nearest thing is one that fails many times.
    impatientClient: (host) => ({ url: `ws://${host}`, options: { reconnectPeriod: 100 } }),
    // The broker lets only that user subscribe to a user's topic.
    feed: (settings, user) => () => follow(settings(), user ? `user/${user()}` : 'all'),
    feedOfKind: (settings) => () => follow(settings(), `kind/${injectScope()['kind']}`),
    feedById: (settings) => () => follow(settings(), (id) => `id/${id}`),
  };

  it("keeps no topic of the last scope, though the app's options ask for a lasting session", async (test) => {
    const scene = await Scene.start(test, transport);
    const colleague = new Colleague(transport.server);
    const scope = signal({ kind: 'bug' });
    const { url, options } = transport.client(scene.relay.host, () => 'cat');
    const app = await scene.openLoaded({
      feed: transport.feedOfKind(() => ({
        url,
        options: { ...options, clientId: 'cat', clean: false },
      })),
      path: '/tasks?kind=:kind',
      plugins: [withScope(() => scope)],
    });

    scope.set({ kind: 'chore' });
    await eventually(() => assert.equal(scene.relay.opened, 2));
    await load(app);
    const bug = await colleague.create('bug');
    await shows(app, await colleague.create('chore'));

    assert.equal(app.tasks.byId(bug.id)(), null);
  });

  feedBehaviours(transport, { signIn: /Not authorized/, subscription: /Subscribe error/ });
});
