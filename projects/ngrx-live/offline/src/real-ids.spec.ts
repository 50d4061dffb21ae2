import { settled, track, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const micros = Date.now() * 1000 - 5e9;

describe.each([`order-${micros}`, `order--${micros}`, '-1000000000000000'])(
  'a real id that looks temporary, at start-up',
  (id) => {
    it('is loaded and saved', async () => {
      const tab = await browser().open();
      const loaded = track(tab.collection.loadOne(id));
      (await tab.request('get')).reply({ id, name: 'a' });
      await settled();
      expect(loaded.value).toEqual({ id, name: 'a' });

      tab.collection.update(id, { name: 'x' });
      expect((await tab.request('update')).args[0]).toBe(id);
    });

    it('may stand in a write, also after a reload', async () => {
      browser().setOnline(false);
      const first = await browser().open();
      first.collection.create({ name: id });
      await settled();
      first.kill();
      browser().setOnline(true);
      const tab = await browser().open();

      expect((await tab.request('create')).args).toEqual([{ name: id }]);
    });
  },
);

describe('the temporary id of an earlier run, in an id that is joined from several', () => {
  it('waits for the real one, from the first moment', async () => {
    browser().setOnline(false);
    const first = await browser().open();
    first.collection.create({ name: 'parent' });
    await settled();
    const [temporary] = first.collection.ids();
    first.kill();
    browser().setOnline(true);

    const tab = await browser().open();
    tab.collection.loadOne(`5-${temporary}`);
    const create = await tab.request('create');
    expect(tab.asked()).not.toContain('get');
    create.reply({ id: 7 });
    await settled();
    expect(JSON.stringify(tab.backend.requests)).not.toContain(temporary);
  });
});
