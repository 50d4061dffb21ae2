import 'zone.js';
import { ApplicationRef, NgZone, provideZoneChangeDetection } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { provideStore, Store } from '@ngrx/store';
import {
  createEntityFeature,
  provideEntityFeature,
  webSocketFeed,
  withLiveUpdates,
} from 'ngrx-live';
import { eventually } from '../../test/app';
import { serveSocket } from '../../test/socket-server';

it('neither blocks stability nor enters the zone for each message, in an app on zone.js', async () => {
  const { url, connections } = await serveSocket();
  const items = createEntityFeature({ name: 'items' });
  const app: ApplicationRef = await createApplication({
    providers: [
      provideZoneChangeDetection(),
      provideStore({}, { runtimeChecks: { strictActionWithinNgZone: true } }),
      provideEntityFeature(
        items,
        withLiveUpdates(webSocketFeed(url, { heartbeat: { timeout: 600_000 } })),
      ),
    ],
  });
  const store = app.injector.get(Store);
  await eventually(() => expect(store.selectSignal(items.selectConnection)()).toBe('live'));
  await app.whenStable();
  let [turns, frames] = [0, -1];
  app.injector.get(NgZone).onMicrotaskEmpty.subscribe(() => turns++);
  store.select(items.selectTotal).subscribe(() => frames++);

  for (let id = 0; id < 1000; id++) connections[0].send({ type: 'set', entities: [{ id }] });
  await eventually(() => expect(store.selectSignal(items.selectTotal)()).toBe(1000));

  expect(turns).toBeGreaterThan(0);
  expect(turns).toBeLessThanOrEqual(2 * frames);
  expect(frames).toBeLessThan(100);
  app.destroy();
});
