import '@angular/compiler';
import { HubConnection, HubConnectionBuilder, LogLevel } from '@microsoft/signalr';
import type { EntityId } from 'ngrx-live';
import { HubFeedOptions, signalRFeed } from 'ngrx-live/feeds';
import { describe, it } from 'node:test';
import { feedBehaviours } from './feeds/all';
import { credentials } from './feeds/credentials';
import { sharing } from './feeds/sharing';
import { Colleague } from './harness/colleague';
import { hasStatus, Scene, shows } from './harness/scene';
import { useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf, SharedTransport } from './harness/transport';

const decode: HubFeedOptions<Task, HubConnection>['decode'] = {
  TaskSaved: (task: Task) => ({ type: 'set', entities: [task] }),
  TaskRemoved: (id: number) => ({ type: 'remove', ids: [id] }),
};

const builder = () => new HubConnectionBuilder().configureLogging(LogLevel.None);
const topicsOf = (ids: readonly EntityId[]): string[] => ids.map((id) => `id.${id}`);

describe('SignalR on ASP.NET Core', () => {
  const transport: SharedTransport<HubConnection> = {
    server: useServer('node_modules/.cache/signal-r/bin/Hub/debug/Hub.dll'),
    basic: (host) => signalRFeed(() => builder().withUrl(`http://${host}/hub`).build(), { decode }),
    client: (host, user) =>
      builder()
        .withUrl(`http://${host}/hub`, { accessTokenFactory: user && (() => passwordOf(user())) })
        .withAutomaticReconnect()
        .build(),
    waitingClient: (host, user) =>
      builder()
        .withUrl(`http://${host}/hub`, { accessTokenFactory: async () => passwordOf(await user()) })
        .build(),
    impatientClient: (host) =>
      builder().withUrl(`http://${host}/hub`).withAutomaticReconnect([0, 20]).build(),
    open(hub) {
      void hub.start();
      return () => hub.stop();
    },
    feed: (client) => signalRFeed(client, { decode }),
    feedOfKind: (client) =>
      signalRFeed(client, {
        decode,
        subscribe: (hub, { scope }) => hub.invoke('Join', [`kind.${scope['kind']}`]),
        unsubscribe: (hub, { scope }) => hub.invoke('Leave', [`kind.${scope['kind']}`]),
      }),
    feedById: (client) =>
      signalRFeed(client, {
        decode,
        byId: {
          subscribe: (hub, ids) => hub.invoke('Join', topicsOf(ids)),
          unsubscribe: (hub, ids) => hub.invoke('Leave', topicsOf(ids)),
        },
      }),
  };

  it('misses no change on a hub that joins its groups in a slow OnConnectedAsync', async (test) => {
    const scene = await Scene.start(test, transport);
    const hub = builder().withUrl(`http://${scene.relay.host}/hub?delay=1500`).build();
    const app = scene.open({ feed: transport.feed(() => hub) });

    await hasStatus(app, 'live');

    await shows(app, await new Colleague(transport.server).create('idea'));
  });

  sharing(transport);
  credentials(transport);
  feedBehaviours(transport, { signIn: /401/, subscription: /Forbidden topic/ });
});
