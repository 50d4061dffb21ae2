import '@angular/compiler';
import { Client } from '@stomp/stompjs';
import { stompFeed } from 'ngrx-live/feeds';
import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { feedBehaviours } from './feeds/all';
import { credentials } from './feeds/credentials';
import { sharing } from './feeds/sharing';
import { eventually } from './harness/eventually';
import { RabbitMq } from './harness/rabbitmq';
import { Scene } from './harness/scene';
import { HOST, useServer } from './harness/server';
import { Task } from './harness/tasks';
import { passwordOf, SharedTransport } from './harness/transport';
import { expectUnhandledRejection } from './harness/unhandled-rejection';

describe('STOMP on RabbitMQ', async () => {
  const broker = await RabbitMq.create();
  before(() => broker.start());
  after(() => broker.stop());

  const transport: SharedTransport<Client> = {
    server: useServer('stomp-publisher.mjs', `ws://${HOST}:${broker.port}/ws`),
    broker,
    basic: (host) => stompFeed(() => new Client({ brokerURL: `ws://${host}/ws` }), '/topic/all'),
    client: (host, user) =>
      new Client({
        brokerURL: `ws://${host}/ws`,
        reconnectDelay: 300,
        beforeConnect(client) {
          if (user) client.connectHeaders = { login: user(), passcode: passwordOf(user()) };
        },
      }),
    waitingClient: (host, user) =>
      new Client({
        brokerURL: `ws://${host}/ws`,
        async beforeConnect(client) {
          const login = await user();
          client.connectHeaders = { login, passcode: passwordOf(login) };
        },
      }),
    impatientClient: (host) => new Client({ brokerURL: `ws://${host}/ws`, reconnectDelay: 0 }),
    open(client) {
      client.activate();
      return () => client.deactivate();
    },
    // The broker lets only that user subscribe to a user's topic.
    feed: (client, user) => () =>
      stompFeed<Task>(client, user ? `/topic/user.${user()}` : '/topic/all')(),
    feedOfKind: (client) => stompFeed(client, '/topic/kind.:kind'),
    feedById: (client) => stompFeed(client, '/topic/id.:id'),
  };

  it('tries again when its socket could not be made', async (test) => {
    const scene = await Scene.start(test, transport);
    const client = new Client({ brokerURL: 'no URL' });
    const app = scene.open({ feed: transport.feed(() => client) });

    await expectUnhandledRejection();
    client.brokerURL = `ws://${scene.relay.host}/ws`;

    await eventually(() => assert.equal(app.tasks.connection(), 'live'));
    assert.match(app.reported.splice(0).join(), /opened no socket/);
  });

  it('tries again when an attempt that the app began has come to nothing', async (test) => {
    const scene = await Scene.start(test, transport);
    const client = transport.client(scene.relay.host);
    client.beforeConnect = () => Promise.reject(new Error('No token'));
    const rejection = expectUnhandledRejection();
    const close = transport.open(client);
    test.after(() => void setImmediate(close));
    await rejection;
    client.beforeConnect = () => undefined;

    const app = scene.open({ feed: transport.feed(() => client) });

    await eventually(() => assert.equal(app.tasks.connection(), 'live'));
    assert.match(app.reported.splice(0).join(), /opened no socket/);
  });

  sharing(transport);
  credentials(transport, /No token/);
  feedBehaviours(transport, {
    signIn: /Access refused/,
    subscription: /subscription to \/topic\/kind\.secret/,
    endsConnection: true,
  });
});
