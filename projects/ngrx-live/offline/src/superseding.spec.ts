import { settled, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const row = { id: 1, name: 'a', price: 1, address: { street: 'Old', city: 'Old' } };

/** How many refused writes are listed after `first` is refused and `second` is made. */
async function refusedAfter(first, second) {
  const tab = await browser().open();
  await tab.loadWith([row]);
  tab.collection.update(1, first.changes ?? {}, first.options);
  (await tab.request(first.options ? 'command' : 'update')).fail({ status: 422 });
  await settled();
  tab.collection.update(1, second.changes ?? {}, second.options);
  await settled();
  return tab.outbox.refused().length;
}

const withAddress = (fields) => ({ changes: { address: { ...row.address, ...fields } } });
const comment = (text) => ({ options: { command: 'comment', body: { text } } });

describe('a refused write in the outbox', () => {
  it.each([
    [
      'sends its field untouched',
      { changes: { name: 'typed' } },
      { changes: { ...row, price: 2 } },
    ],
    [
      'changes another part of its field',
      withAddress({ street: 'typed' }),
      withAddress({ city: 'x' }),
    ],
    ['is the same command with other text', comment('typed'), comment('another')],
  ])('stays when a new write %s', async (_, first, second) => {
    expect(await refusedAfter(first, second)).toBe(1);
  });

  it('stays when a new write leaves out a value that it shares with an earlier refused one', async () => {
    const tab = await browser().open();
    await tab.loadWith([row]);
    tab.collection.update(1, { price: 2 });
    tab.collection.update(1, { price: 2, name: 'typed' });
    for (let count = 0; count < 2; count++) (await tab.request('update')).fail({ status: 422 });
    await settled();
    tab.collection.update(1, { name: 'better' });
    await settled();
    expect(tab.outbox.refused()).toHaveLength(2);
  });

  it.each([
    [
      'corrects it',
      { changes: { ...row, name: 'typed' } },
      { changes: { ...row, name: 'better' } },
    ],
    ['corrects its part', withAddress({ street: 'typed' }), withAddress({ street: 'better' })],
    ['repeats it', comment('typed'), comment('typed')],
  ])('goes when a new write %s', async (_, first, second) => {
    expect(await refusedAfter(first, second)).toBe(0);
  });
});
