import { signal } from '@angular/core';
import { withUser } from 'ngrx-live';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Colleague } from '../harness/colleague';
import { eventually } from '../harness/eventually';
import { load, Scene, shows } from '../harness/scene';
import { Task } from '../harness/tasks';
import { SharedTransport } from '../harness/transport';

export function sharing<Client>(transport: SharedTransport<Client>): void {
  const colleague = new Colleague(transport.server);

  it('shares a client between two features, and closes it with the last', async (test) => {
    const scene = await Scene.start(test, transport);
    const client = transport.client(scene.relay.host);
    const feed = transport.feed(() => client);
    const [first, second] = scene.openMany([{ feed }, { feed }]);
    await Promise.all([load(first), load(second)]);
    const heardByBoth = await colleague.create('idea');
    await Promise.all([shows(first, heardByBoth), shows(second, heardByBoth)]);
    await scene.hasSockets(1);

    first.tasks.disconnect();
    await shows(second, await colleague.change(heardByBoth));
    await shows(first, heardByBoth);
    assert.equal(second.tasks.connection(), 'live');
    assert.equal(scene.relay.opened, 1);

    second.tasks.disconnect();
    await scene.hasSockets(0);
  });

  it('leaves open a client that the app has opened', async (test) => {
    const scene = await Scene.start(test, transport);
    const client = transport.client(scene.relay.host);
    test.after(transport.open(client));
    const app = await scene.openLoaded({ feed: transport.feed(() => client) });
    await shows(app, await colleague.create('idea'));
    await scene.hasSockets(1);

    app.tasks.disconnect();
    await sleep(300);

    assert.equal(scene.relay.open, 1);
    assert.equal(scene.relay.opened, 1);
  });

  it('replaces a connection that is silently dead when the browser is online again', async (test) => {
    const browser = new EventTarget();
    Object.assign(globalThis, { addEventListener: browser.addEventListener.bind(browser) });
    test.after(() => Reflect.deleteProperty(globalThis, 'addEventListener'));
    const scene = await Scene.start(test, transport);
    const client = transport.client(scene.relay.host);
    const feed = transport.feed(() => client);
    const apps = scene.openMany([{ feed }, { feed }]);
    await Promise.all(apps.map(load));
    await scene.hasSockets(1);
    scene.relay.stall();
    const missed = await colleague.create('idea');

    browser.dispatchEvent(new Event('online'));

    for (const app of apps) await shows(app, missed);
  });

  it('reconnects a shared client once, as the new user', async (test) => {
    const scene = await Scene.start(test, transport);
    const user = signal('ann');
    const client = transport.client(scene.relay.host, user);
    const options = () => ({
      feed: transport.feed(() => client, user),
      plugins: [withUser<Task>(() => user)],
    });
    const apps = scene.openMany([options(), options()]);
    await Promise.all(apps.map(load));
    await scene.hasSockets(1);

    user.set('bob');
    await eventually(() => assert.equal(scene.relay.opened, 2));
    await Promise.all(apps.map(load));
    const [ofAnn, ofBob] = [await colleague.create('bug'), await colleague.create('chore')];

    for (const app of apps) {
      await shows(app, ofBob);
      assert.equal(app.tasks.byId(ofAnn.id)(), null);
    }
    await scene.hasSockets(1);
    assert.equal(scene.relay.opened, 2);
  });
}
