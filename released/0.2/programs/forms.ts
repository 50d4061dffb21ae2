import { signal } from '@angular/core';
import { FormControl, FormGroup, Validators } from '@angular/forms';
import { createEntityFeature, EntityPlugin, withLiveUpdates, withRest } from 'ngrx-live';
import { connectForm, FormConnection, FormOutcome } from 'ngrx-live/forms';
import { withOffline } from 'ngrx-live/offline';
import { createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { useNewProfile } from '../../harness/browser-profile';
import { assertHas, becomes, Item, item, startFeature, within } from './app';
import { serveTables } from './table-server';

const items = createEntityFeature<Item>({ name: 'items' });

/** The switch is exhaustive, so a union that grows or shrinks does not compile. */
export function mayClose(outcome: FormOutcome): boolean {
  switch (outcome) {
    case 'saved':
    case 'waiting':
      return true;
    case 'invalid':
    case 'refused':
      return false;
  }
}

async function start(t: TestContext, first: number | null, ...plugins: EntityPlugin<Item>[]) {
  const server = await serveTables(t, { '/items': [1, 2].map((id) => item(id, { price: id })) });
  const feed = createTestFeed<Item>();
  const app = await startFeature(t, items, [
    withRest(`${server.url}/items`, { fieldErrors: (body: Record<string, string[]>) => body }),
    withLiveUpdates(feed, { resync: false }),
    ...plugins,
  ]);
  const form = new FormGroup({
    name: new FormControl('', { nonNullable: true, validators: Validators.required }),
    price: new FormControl(0, { nonNullable: true }),
  });
  const id = signal(first);
  const editor: FormConnection<Item> = within(app, () => connectForm(form, items, id));
  await becomes(() => [editor.status(), form.enabled], [first ? 'loaded' : 'idle', true]);
  return { ...server, feed, form, id, editor };
}

describe('a connected form', () => {
  it('follows pushes, keeps what is typed, and saves only that', async (t) => {
    const { form, editor, feed, writes } = await start(t, 1);
    assert.deepEqual(form.getRawValue(), { name: 'item 1', price: 1 });
    form.controls.name.setValue('mine');
    feed.patch(1, { name: 'theirs', price: 5 });
    await becomes(
      () => [form.value, editor.conflicts()],
      [{ name: 'mine', price: 5 }, { name: 'theirs' }],
    );

    const outcome = editor.save();
    await becomes(editor.saving, true);
    assert.equal(await outcome, 'saved');
    assert.deepEqual(writes()[0].body, { name: 'mine' });
    assertHas([editor.entity(), editor.saving()], [{ name: 'mine' }, false]);
  });

  it('shows a refusal, and starts afresh at a reset or another id', async (t) => {
    const { form, editor, hooks, id } = await start(t, 1);
    form.controls.name.setValue('');
    assert.equal(await editor.save(), 'invalid');

    hooks.write = () => [422, { name: ['Taken'] }];
    form.controls.name.setValue('taken');
    assert.equal(await editor.save(), 'refused');
    assert.match(`${form.controls.name.getError('server')}`, /Taken/);
    assert.deepEqual([form.value.name, editor.error()], ['taken', null]);

    hooks.write = () => [403, {}];
    form.controls.name.setValue('forbidden');
    await editor.save();
    assertHas(editor.error(), { status: 403 });

    editor.reset();
    await becomes(() => form.value, { name: 'item 1' });
    id.set(2);
    await becomes(() => form.value, { name: 'item 2', price: 2 });
  });

  it('creates once, with extra fields', async (t) => {
    const { form, editor, tables } = await start(t, null);
    form.controls.name.setValue('new');
    await editor.save({ version: 3 });
    await editor.save();
    assert.deepEqual(tables['/items'].slice(2), [{ id: 100, name: 'new', price: 0, version: 3 }]);
  });

  it('moves on while its write waits in the outbox', async (t) => {
    useNewProfile();
    const { form, editor, writes } = await start(
      t,
      null,
      withOffline({ online: () => signal(false) }),
    );
    form.controls.name.setValue('new');
    assert.deepEqual([await editor.save(), writes()], ['waiting', []]);
  });
});
