import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormArray, FormControl, FormGroup, Validators } from '@angular/forms';
import { connectForm } from 'ngrx-live/forms';
import { createTestBackend } from 'ngrx-live/testing';
import { Item, startDrivenApp } from '../../test/app';
import { settled, useBrowser } from '../../test/offline-browser';
import { startOwnedApp } from '../../test/owned-app';

const entities = [
  { id: 1, name: 'a', price: 1 },
  { id: 2, name: 'b', price: 2 },
];

const flatForm = () =>
  new FormGroup({ name: new FormControl('', Validators.required), price: new FormControl(0) });

function connect(app, form, firstId) {
  const id = signal(firstId);
  const editor = TestBed.runInInjectionContext(() => connectForm(form, app.feature, id));
  TestBed.tick();
  return {
    ...app,
    form,
    editor,
    type: (path, value) => (form.get(path).markAsDirty(), form.get(path).setValue(value)),
    push: (rowId, changes) => (app.feed.patch(rowId, changes), TestBed.tick()),
    open: (next) => (id.set(next), TestBed.tick()),
  };
}

function start({ id = 1, form = flatForm() as FormGroup, ...setting } = {}) {
  const backend = createTestBackend<Item>({ partialUpdates: true });
  return connect(startDrivenApp({ entities, backend, ...setting }), form, id);
}

describe('a connected form', () => {
  it('follows a push in its untouched fields, and keeps and marks an edited one', () => {
    const { form, editor, type, push } = start();
    type('name', 'mine');
    push(1, { price: 9 });
    expect(form.value).toEqual({ name: 'mine', price: 9 });
    expect(editor.conflicts()).toEqual({});

    push(1, { name: 'theirs' });
    expect(form.value.name).toBe('mine');
    expect(editor.conflicts()).toEqual({ name: 'theirs' });
    editor.reset();
    expect([form.value.name, form.pristine, editor.conflicts()]).toEqual(['theirs', true, {}]);
  });

  it('saves only the edited fields, and then shows what the server made of them', async () => {
    const { form, editor, type, backend } = start();
    expect(await editor.save()).toBe('saved');
    type('name', ' x ');
    const saved = editor.save();
    expect(editor.saving()).toBe(true);
    expect(backend.request('update').args[1]).toEqual({ name: ' x ' });
    backend.request('update').reply({ id: 1, name: 'x', price: 1 });

    expect(await saved).toBe('saved');
    expect([form.value.name, form.pristine, editor.saving()]).toEqual(['x', true, false]);
  });

  it('keeps what is typed during a save, as no conflict', async () => {
    const { form, editor, type, backend } = start();
    type('name', 'x ');
    const saved = editor.save();
    type('name', 'x y');
    backend.request('update').reply({ id: 1, name: 'x', price: 1 });
    await saved;

    expect([form.value.name, editor.conflicts()]).toEqual(['x y', {}]);
  });

  it('keeps the text of a refused save, with each error on its control', async () => {
    const { form, editor, type, backend } = start();
    type('name', 'rude');
    const saved = editor.save();
    TestBed.tick();
    backend
      .request('update')
      .fail({ status: 400, fields: { name: ['Be kind.'], price: ['Low.'] } });
    TestBed.tick();

    expect(await saved).toBe('refused');
    TestBed.tick();
    expect(form.value.name).toBe('rude');
    expect(form.get('name').errors).toEqual({ server: 'Be kind.' });
    expect(form.get('price').errors).toEqual({ server: 'Low.' });
    expect([editor.error(), editor.conflicts()]).toEqual([null, {}]);

    editor.save();
    expect(backend.request('update').args[1]).toEqual({ name: 'rude' });
  });

  it('blames no text that the server has not seen', async () => {
    const { form, editor, type, backend } = start();
    const refuse = () =>
      backend.request('update').fail({ status: 400, fields: { name: ['Taken.'] } });
    type('name', 'taken');
    const first = editor.save();
    type('name', 'typing');
    refuse();
    await first;
    expect([form.value.name, form.valid, editor.error().status]).toEqual(['typing', true, 400]);

    editor.save();
    type('name', 'good');
    const last = editor.save();
    refuse();
    backend.request('update').reply();
    expect(await last).toBe('saved');
    expect([form.value.name, form.valid, editor.error()]).toEqual(['good', true, null]);
  });

  it('tells an error that no control can show', async () => {
    const { editor, type, backend } = start();
    type('name', 'x');
    const saved = editor.save();
    backend.request('update').fail({ status: 400, fields: { non_field_errors: ['Closed.'] } });
    await saved;

    expect(editor.error()).toMatchObject({
      status: 400,
      fields: { non_field_errors: ['Closed.'] },
    });
  });

  it('sends nothing while it is invalid, or its row is gone', async () => {
    const { form, editor, type, backend, feed } = start();
    type('name', '');
    expect([await editor.save(), form.touched]).toEqual(['invalid', true]);

    type('name', 'x');
    feed.remove(1);
    expect(await editor.save()).toBe('refused');
    expect([form.value.name, editor.status(), editor.error().status]).toEqual([
      'x',
      'missing',
      404,
    ]);
    expect(backend.requests).toEqual([]);
  });

  it('loads its row, and waits for the details and keeps them current', () => {
    const options = { detailFields: ['price'] };
    const { form, editor, backend, push } = start({
      options,
      entities: [{ id: 1, name: 'a' }],
    } as never);
    expect([form.value, editor.status()]).toEqual([{ name: 'a' }, 'loading']);

    backend.request('get').reply({ id: 1, name: 'a', price: 7 });
    TestBed.tick();
    expect([form.value, editor.status()]).toEqual([{ name: 'a', price: 7 }, 'loaded']);
    push(1, { name: 'b' });
    backend.request('get').reply({ id: 1, name: 'b', price: 8 });
    TestBed.tick();
    expect(form.value).toEqual({ name: 'b', price: 8 });
  });

  it('is disabled until an absent row has come, and leaves alone what the app has disabled', () => {
    const form = flatForm();
    form.controls.price.disable();
    const { backend } = start({ form, id: 9 });
    expect(form.disabled).toBe(true);

    backend.request('get').reply({ id: 9, name: 'far', price: 3 });
    TestBed.tick();
    expect([form.value, form.getRawValue().price]).toEqual([{ name: 'far' }, 3]);
  });

  it('starts afresh for another id, and a late refusal leaves that alone', async () => {
    const { form, editor, type, backend, open } = start();
    type('name', 'x');
    const saved = editor.save();
    open(2);
    backend.request('update').fail({ status: 400, fields: { name: ['No.'] } });
    await saved;

    expect([form.value, form.valid]).toEqual([{ name: 'b', price: 2 }, true]);
  });

  it("shows the next user none of the last one's text", () => {
    const app = startOwnedApp();
    app.loadWith(entities);
    const { form, type } = connect(app, flatForm(), 1);
    type('name', 'secret');
    app.signIn('b');

    expect(form.getRawValue().name).toBe('');
  });

  it('asks a new scope for no row of the old one', () => {
    const app = startOwnedApp();
    app.loadWith(entities);
    const { open } = connect(app, flatForm(), 1);
    (app.scope as never as { set(value): void }).set({ project: 2 });
    app.collection.select(null);
    app.backend.request('list').reply([]);
    expect(app.asked()).toEqual([]);

    open(5);
    expect(app.asked()).toEqual(['get 2']);
  });

  it('merges within a nested group, and gives an array the length of its field', () => {
    const row = { id: 1, home: { city: 'A', zip: '1', floor: 3 }, tags: [{ key: 1, text: 'p' }] };
    const form = new FormGroup({
      home: new FormGroup({ city: new FormControl(''), zip: new FormControl('') }),
      tags: new FormArray([new FormGroup({ text: new FormControl('', Validators.required) })]),
    });
    const { editor, type, push, backend } = start({ form, entities: [row] } as never);
    type('home.city', 'B');
    push(1, { home: { ...row.home, zip: '2' }, tags: [...row.tags, { key: 2, text: 'q' }] });
    type('tags.1.text', '');
    expect(form.valid).toBe(false);
    type('tags.1.text', 'r');
    editor.save();

    expect(backend.request('update').args[1]).toEqual({
      home: { city: 'B', zip: '2', floor: 3 },
      tags: [row.tags[0], { key: 2, text: 'r' }],
    });
  });
});

describe('a connected form without an id', () => {
  it('creates one entity however often it is saved, and is blank again after a reset', async () => {
    const { form, editor, type, backend } = start({ id: null });
    type('name', 'new');
    const saved = editor.save({ version: 0 });
    editor.save({ version: 0 });
    expect(backend.requests.map(({ args }) => args)).toEqual([
      [{ name: 'new', price: 0, version: 0 }],
    ]);
    backend.request('create').reply({ id: 7, name: 'new', price: 5 });
    expect(await saved).toBe('saved');
    expect([editor.entity().id, form.value.price]).toEqual([7, 5]);
    expect(backend.requests).toEqual([]);

    editor.reset();
    expect([editor.entity(), form.value]).toEqual([null, { name: '', price: 0 }]);
  });

  it("takes the form's own reset for a new start, and blanks no entity", async () => {
    const { form, editor, type, backend } = start({ id: null });
    type('name', 'first');
    editor.save();
    form.reset({ name: 'second', price: 2 });
    editor.save();

    expect(backend.requests.map(({ operation, args }) => [operation, args[0].name])).toEqual([
      ['create', 'first'],
      ['create', 'second'],
    ]);
  });

  it('keeps the text of a refused create, and creates at the next save', async () => {
    const { form, editor, type, backend } = start({ id: null });
    type('name', 'rude');
    const saved = editor.save();
    TestBed.tick();
    backend.request('create').fail({ status: 400, fields: { name: ['Be kind.'] } });
    await saved;
    TestBed.tick();
    expect([form.value.name, form.get('name').errors]).toEqual(['rude', { server: 'Be kind.' }]);

    type('name', 'kind');
    editor.save();
    expect(backend.request('create').args).toEqual([{ name: 'kind', price: 0 }]);
  });

  it('keeps what is typed when the route moves on to the new id', async () => {
    const { form, editor, type, backend, open } = start({ id: null });
    type('name', 'new');
    const saved = editor.save();
    type('price', 4);
    backend.request('create').reply({ id: 7, name: 'new', price: 0 });
    await saved;
    open(`${editor.entity().id}`);

    expect(form.value).toEqual({ name: 'new', price: 4 });
  });
});

describe('a connected form with withOffline', () => {
  const browser = useBrowser();

  it("moves on when its own write waits, and not for another's", async () => {
    const tab = await browser().open();
    await tab.loadWith(entities);
    const form = flatForm();
    const editor = tab.inApp(() => connectForm(form, tab.feature));
    const add = (name) => (editor.reset(), form.patchValue({ name }), editor.save());

    const uncertain = add('first');
    (await tab.request('create')).fail({ status: 500 });
    expect([await uncertain, editor.saving()]).toEqual(['waiting', false]);
    const refused = add('second');
    (await tab.request('create')).fail({ status: 400 });
    expect(await refused).toBe('refused');
    browser().setOnline(false);
    expect(await add('third')).toBe('waiting');
  });

  it('leaves no refusal of a value that a later save has replaced', async () => {
    const tab = await browser().open();
    await tab.loadWith(entities);
    const form = flatForm();
    const editor = tab.inApp(() => connectForm(form, tab.feature, 1));
    await settled();
    browser().setOnline(false);
    for (const name of ['taken', 'good']) {
      form.patchValue({ name });
      await editor.save();
      await settled();
    }
    browser().setOnline(true);
    (await tab.request('update')).fail({ status: 400, fields: { name: ['Taken.'] } });
    (await tab.request('update')).reply();
    await settled();

    expect([form.value.name, form.valid, tab.outbox.refused()]).toEqual(['good', true, []]);
  });

  it.each([
    ['a reset', 1, (editor) => editor.reset()],
    ['a save of fewer fields', 1, (editor, form) => (form.patchValue({ price: 1 }), editor.save())],
    ['a corrected create', null, (editor) => editor.save()],
  ])('takes a refusal that it has shown out of the outbox with %s', async (_, id, dealWithIt) => {
    const tab = await browser().open();
    await tab.loadWith(entities);
    const form = flatForm();
    const editor = tab.inApp(() => connectForm(form, tab.feature, id));
    await settled();
    form.setValue({ name: 'rude', price: 8 });
    const saved = editor.save();
    (await tab.request(id ? 'update' : 'create')).fail({ status: 400 });
    await saved;
    expect(tab.outbox.refused()).toHaveLength(1);

    dealWithIt(editor, form);
    await settled();
    expect(tab.outbox.refused()).toEqual([]);
  });

  it.each([
    ['saves', (editor, form) => (form.patchValue({ name: 'polite' }), editor.save())],
    ['discards', (editor) => editor.reset()],
  ])("leaves the row's other refused write there as it %s its own", async (_, dealWithIt) => {
    const tab = await browser().open();
    await tab.loadWith(entities);
    tab.collection.update(1, { price: 8 });
    (await tab.request('update')).fail({ status: 400 });
    const form = new FormGroup({ name: new FormControl('') });
    const editor = tab.inApp(() => connectForm(form, tab.feature, 1));
    await settled();
    form.setValue({ name: 'rude' });
    const saved = editor.save();
    (await tab.request('update')).fail({ status: 400 });
    await saved;

    dealWithIt(editor, form);
    await settled();
    expect(tab.outbox.refused()).toMatchObject([{ changes: { price: 8 } }]);
  });
});
