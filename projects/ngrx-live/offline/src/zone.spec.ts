import 'zone.js';
import { inject, NgZone, provideZoneChangeDetection } from '@angular/core';
import { eventually } from '../../test/app';
import { track, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();

async function open() {
  const tab = await browser().open({
    checks: { strictActionWithinNgZone: true },
    providers: [provideZoneChangeDetection()],
  });
  return { ...tab, zone: tab.inApp(() => inject(NgZone)) };
}

describe('withOffline on zone.js, with strictActionWithinNgZone', () => {
  it('loads, and saves through another tab', async () => {
    const sender = await open();
    const tab = await open();
    const loaded = track(tab.zone.run(() => tab.collection.load()));
    (await tab.request('list')).reply([{ id: 1, name: 'a' }]);
    await eventually(() => expect(loaded.status).toBe('resolved'), 3000);

    const saved = track(tab.zone.run(() => tab.collection.update(1, { name: 'x' })));
    (await sender.request('get')).reply({ id: 1, name: 'a' });
    (await sender.request('update')).reply();
    await eventually(() => expect(saved.status).toBe('resolved'), 3000);
    expect([sender.errors, tab.errors]).toEqual([[], []]);
  });
});
