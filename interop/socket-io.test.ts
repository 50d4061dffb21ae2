import '@angular/compiler';
import type { EntityId } from 'ngrx-live';
import { feathers } from 'ngrx-live/dialects';
import { HubFeedOptions, socketIoFeed } from 'ngrx-live/feeds';
import { describe } from 'node:test';
import { io, Socket } from 'socket.io-client';
import { feedBehaviours } from './feeds/all';
import { credentials } from './feeds/credentials';
import { sharing } from './feeds/sharing';
import { useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf, SharedTransport } from './harness/transport';

const decode: HubFeedOptions<Task, Socket>['decode'] = {
  'tasks created': (task: Task) => ({ type: 'set', entities: [task] }),
  'tasks patched': (task: Task) => ({ type: 'set', entities: [task] }),
  'tasks removed': ({ id }: Task) => ({ type: 'remove', ids: [id] }),
};

/** Feathers answers with an error first, which `emitWithAck` takes for the result. */
async function call(socket: Socket, method: string, ...args: unknown[]): Promise<void> {
  const error = await socket.emitWithAck(method, ...args);
  if (error) throw new Error(error.message);
}

const join = (socket: Socket, topics: string[]) => call(socket, 'create', 'joins', { topics });
const leave = (socket: Socket, topics: string[]) =>
  call(socket, 'remove', 'joins', null, { topics });
const topicsOf = (ids: readonly EntityId[]): string[] => ids.map((id) => `id.${id}`);

describe('Socket.IO on Feathers', () => {
  const transport: SharedTransport<Socket> = {
    server: useServer('feathers.mjs'),
    rest: feathers(),
    basic: (host) => socketIoFeed(() => io(`http://${host}`, { autoConnect: false }), { decode }),
    client: (host, user) =>
      io(`http://${host}`, {
        autoConnect: false,
        auth: (send) => send({ token: user && passwordOf(user()) }),
      }),
    waitingClient: (host, user) =>
      io(`http://${host}`, {
        autoConnect: false,
        auth: async (send) => send({ token: passwordOf(await user()) }),
      }),
    impatientClient: (host) =>
      io(`http://${host}`, { autoConnect: false, reconnectionAttempts: 2, reconnectionDelay: 20 }),
    open(socket) {
      socket.connect();
      return () => socket.disconnect();
    },
    feed: (client) => socketIoFeed(client, { decode }),
    feedOfKind: (client) =>
      socketIoFeed(client, {
        decode,
        subscribe: (socket, { scope }) => join(socket, [`kind.${scope['kind']}`]),
        unsubscribe: (socket, { scope }) => leave(socket, [`kind.${scope['kind']}`]),
      }),
    feedById: (client) =>
      socketIoFeed(client, {
        decode,
        byId: {
          subscribe: (socket, ids) => join(socket, topicsOf(ids)),
          unsubscribe: (socket, ids) => leave(socket, topicsOf(ids)),
        },
      }),
  };

  sharing(transport);
  credentials(transport, /No token/);
  feedBehaviours(transport, { signIn: /Unknown user/, subscription: /Forbidden topic/ });
});
