// The release made these slices for the user "ann" in the shop "north". They have what those of 0.1
// lack: an owner, details, live results, errors for fields, a command under way, and an outbox.
import { signal } from '@angular/core';
import { createEntityFeature, withBackend, withLiveUpdates, withScope, withUser } from 'ngrx-live';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it, TestContext } from 'node:test';
import { assertHas, becomes, Item, item, pause, startFeature } from './app';

const items = createEntityFeature({
  name: 'items',
  selectId: (row: Item) => row.id,
  detailFields: ['price'],
  initialState: { filter: '' },
  search: { defaultQuery: { q: '' }, live: (row, { q }) => row.name.startsWith(q) },
});

async function restore(t: TestContext, file: string, user = 'ann', shop = 'north') {
  const stored = JSON.parse(readFileSync(`released/0.2/stored/${file}.json`, 'utf8'));
  const [backend, feed] = [createTestBackend<Item>(), createTestFeed<Item>()];
  const plugins = [
    withUser<Item>(() => signal(user)),
    withScope<Item>(() => signal({ shop })),
    withBackend(() => backend),
    withLiveUpdates(feed, { resync: false }),
  ];
  return { ...(await startFeature(t, items, plugins, [], stored)), backend, feed };
}

describe('a stored slice', () => {
  for (const file of ['slice-at-rest', 'slice-in-mid-request', 'slice-with-outbox']) {
    it(`opens with all that was settled in ${file}`, async (t) => {
      const { rows, read, errors } = await restore(t, file);

      const renamed = [item(3, { name: 'other' }), item(4)];
      assert.deepEqual(rows.all(), [item(1), item(2, { price: 7 }), ...renamed]);
      assertHas(
        [rows.selected(), read(items.selectState).filter, rows.loadStatus(), rows.statusById(2)()],
        [{ id: 2 }, 'kept', 'loaded', 'loaded'],
      );
      assert.notEqual(rows.statusById(4)(), 'loaded');
      assertHas(rows.searchResult()(), {
        query: { q: 'item' },
        entities: [{ id: 1 }, { id: 2 }, { id: 4 }],
        total: 3,
      });
      assertHas(rows.saveErrorById(2)(), {
        command: 'sell',
        status: 422,
        fields: { price: ['Low'] },
      });
      assert.deepEqual([rows.hasUnsaved(), errors], [false, []]);
    });
  }

  it('keeps its details under a summary, and takes writes', async (t) => {
    const { rows, backend, feed } = await restore(t, 'slice-at-rest');
    const saved = rows.update(2, { name: 'new' });
    await becomes(() => backend.request('update').args[2], { id: 2, name: 'new', price: 7 });
    backend.request('update').reply();
    await saved;

    feed.set(item(2));
    assert.deepEqual(rows.byId(2)(), item(2, { price: 7 }));
  });

  it('keeps a command that was under way as an error, and does not send it again', async (t) => {
    const { rows, backend } = await restore(t, 'slice-in-mid-request');
    await pause();
    assertHas(rows.saveErrorById(1)(), {
      command: 'rename',
      changes: { name: 'item one' },
      status: 0,
    });
    assert.deepEqual(backend.commands, []);
  });

  it('is empty for another user or scope', async (t) => {
    for (const [user, shop] of [
      ['bob', 'north'],
      ['ann', 'south'],
    ]) {
      const { rows } = await restore(t, 'slice-at-rest', user, shop);
      assertHas(
        [rows.all(), rows.saveErrorById(2)(), rows.searchResult()().entities],
        [[], null, []],
      );
    }
  });
});
