import { signal } from '@angular/core';
import { settled, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const rows = [{ id: 1, name: 'a' }];

afterEach(() => jest.restoreAllMocks());

describe('a browser that says it is offline', () => {
  it('is outranked by an answer from the server, until it speaks again', async () => {
    browser().setOnline(false);
    const tab = await browser().open();
    await tab.loadWith(rows);
    tab.collection.update(1, { name: 'x' });
    (await tab.request('update')).reply();

    browser().setOnline(false);
    tab.collection.update(1, { name: 'y' });
    await settled();
    expect([tab.asked().includes('update'), tab.outbox.stalled()]).toEqual([false, true]);
  });

  it('is not outranked by the answer to a read from before', async () => {
    const tab = await browser().open();
    tab.collection.load();
    const read = await tab.request('list');
    browser().setOnline(false);
    read.reply(rows);
    tab.collection.create({ name: 'x' });
    await settled();

    expect(tab.asked()).toEqual([]);
  });

  it('is put to the test by a read now and then, while a write waits', async () => {
    const tab = await browser().open();
    await tab.loadWith(rows);
    const timers = jest.spyOn(globalThis, 'setTimeout');
    const endWait = () => timers.mock.calls.findLast(([, ms]) => ms === 25_000)[0]();
    browser().setOnline(false);
    tab.collection.create({ name: 'x' });
    await settled();

    endWait();
    (await tab.request('get')).fail({ status: 0 });
    await settled();
    expect(tab.asked()).toEqual([]);

    endWait();
    (await tab.request('get')).reply(rows[0]);
    expect((await tab.request('create')).args).toEqual([{ name: 'x' }]);
  });
});

describe('an app that says it is offline', () => {
  it('has the last word', async () => {
    const tab = await browser().open({ offline: { online: () => signal(false) } });
    await tab.loadWith(rows);
    tab.collection.update(1, { name: 'x' });
    await settled();

    expect(tab.asked()).toEqual([]);
  });
});
