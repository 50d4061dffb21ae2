import { signal } from '@angular/core';
import { withUser } from 'ngrx-live';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Colleague } from '../harness/colleague';
import { eventually } from '../harness/eventually';
import { hasStatus, Scene, shows } from '../harness/scene';
import { SharedTransport } from '../harness/transport';

/** `report` is what the app is told of credentials that it could not get, if its client tells. */
export function credentials<Client>(transport: SharedTransport<Client>, report?: RegExp): void {
  const colleague = new Colleague(transport.server);

  it('tries again when the app could not get its credentials', async (test) => {
    const scene = await Scene.start(test, transport);
    let calls = 0;
    const user = async (): Promise<string> => {
      if (++calls === 1) throw new Error('No token');
      return 'ann';
    };
    const client = () => transport.waitingClient(scene.relay.host, user);
    const app = scene.open({ feed: transport.feed(client, () => 'ann') });

    await eventually(() => assert.equal(app.tasks.connection(), 'live'));

    await shows(app, await colleague.create('bug'));
    assert.match(app.reported.splice(0).join('\n'), report ?? /^$/);
  });

  lateCredentials(transport);
}

export function lateCredentials<Client>(transport: SharedTransport<Client>): void {
  const colleague = new Colleague(transport.server);

  it("does not connect the next user with the last one's credentials, which come late", async (test) => {
    const scene = await Scene.start(test, transport);
    const user = signal('ann');
    const asked: (() => void)[] = [];
    const client = transport.waitingClient(scene.relay.host, () => {
      const name = user();
      return asked.length < 2
        ? new Promise((give) => asked.push(() => give(name)))
        : Promise.resolve(name);
    });
    const app = scene.open({
      feed: transport.feed(() => client, user),
      plugins: [withUser(() => user)],
    });
    await eventually(() => assert.equal(asked.length, 1));

    user.set('bob');
    await sleep(200);
    asked[0]();
    await sleep(200);
    await eventually(() => asked[1](), 10_000);

    await hasStatus(app, 'live');
    await colleague.create('bug');
    const chore = await colleague.create('chore');
    await shows(app, chore);
    assert.deepEqual(app.tasks.all(), [chore]);
  });
}
