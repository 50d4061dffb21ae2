import '@angular/compiler';
import { Client, createClient } from 'graphql-ws';
import type { FeedEvent } from 'ngrx-live';
import { graphqlWsFeed } from 'ngrx-live/feeds';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { feedBehaviours } from './feeds/all';
import { credentials, lateCredentials } from './feeds/credentials';
import { sharing } from './feeds/sharing';
import { Colleague } from './harness/colleague';
import { eventually } from './harness/eventually';
import { Scene, shows } from './harness/scene';
import { useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf, SharedTransport } from './harness/transport';
import { expectUnhandledRejection } from './harness/unhandled-rejection';

const FIELDS = '{ type task { id name kind price } }';
const ALL = `subscription { change ${FIELDS} }`;
const OF_KIND = `subscription ($kind: String!) { change(kind: $kind) ${FIELDS} }`;
const BY_ID = `subscription ($ids: [Int!]!) { change(ids: $ids) ${FIELDS} }`;

function decode({ change }: { change: { type: string; task: Task } }): FeedEvent<Task> {
  const { type, task } = change;
  return type === 'removed'
    ? { type: 'remove', ids: [task.id] }
    : { type: 'set', entities: [task] };
}

describe('graphql-ws on GraphQL Yoga', () => {
  const transport: SharedTransport<Client> = {
    server: useServer('graphql-yoga.mjs'),
    basic: (host) =>
      graphqlWsFeed(() => createClient({ url: `ws://${host}/graphql` }), ALL, { decode }),
    client: (host, user) =>
      createClient({
        url: `ws://${host}/graphql`,
        connectionParams: () => ({ token: user && passwordOf(user()) }),
      }),
    waitingClient: (host, user) =>
      createClient({
        url: `ws://${host}/graphql`,
        connectionParams: async () => ({ token: passwordOf(await user()) }),
      }),
    impatientClient: (host) => createClient({ url: `ws://${host}/graphql`, retryAttempts: 0 }),
    // This client is open for as long as it has an operation.
    open(client) {
      const ignore = (): void => undefined;
      return client.subscribe({ query: ALL }, { next: ignore, error: ignore, complete: ignore });
    },
    feed: (client) => graphqlWsFeed(client, ALL, { decode }),
    feedOfKind: (client) => graphqlWsFeed(client, OF_KIND, { decode }),
    feedById: (client) => graphqlWsFeed(client, BY_ID, { decode, byId: true }),
  };

  it('reports a `url` that rejects, and goes on with a new client', async (test) => {
    const scene = await Scene.start(test, transport);
    let calls = 0;
    const url = async (): Promise<string> => {
      if (++calls === 1) throw new Error('No token');
      return `ws://${scene.relay.host}/graphql`;
    };
    const app = scene.open({ feed: transport.feed(() => createClient({ url })) });

    await expectUnhandledRejection();

    await eventually(() => assert.equal(app.tasks.connection(), 'live'));
    await shows(app, await new Colleague(transport.server).create('idea'));
    assert.match(app.reported.splice(0).join(), /`url`/);
  });

  describe('with the token in its `url`', () => {
    const waitingClient: typeof transport.waitingClient = (host, user) =>
      createClient({ url: async () => `ws://${host}/graphql?token=${passwordOf(await user())}` });
    lateCredentials({ ...transport, waitingClient });
  });

  sharing(transport);
  credentials(transport, /No token/);
  feedBehaviours(transport, { signIn: /4403/, subscription: /Forbidden topic/ });
});
