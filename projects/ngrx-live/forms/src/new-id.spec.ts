import { TestBed } from '@angular/core/testing';
import { FormControl, FormGroup } from '@angular/forms';
import { connectForm } from 'ngrx-live/forms';
import { createTestBackend } from 'ngrx-live/testing';
import { Item, startDrivenApp } from '../../test/app';

it('a form follows its row to the id that the server gives it, with what was typed since', async () => {
  const backend = createTestBackend<Item>({ partialUpdates: true });
  const { feature } = startDrivenApp({ entities: [{ id: 'a', name: 'A', price: 1 }], backend });
  const form = new FormGroup({ name: new FormControl(''), price: new FormControl(0) });
  const editor = TestBed.runInInjectionContext(() => connectForm(form, feature, 'a'));
  const type = (name, value) => (form.get(name).markAsDirty(), form.get(name).setValue(value));
  TestBed.tick();
  type('name', 'B');
  const saved = editor.save();
  type('price', 2);
  backend.request('update').reply({ id: 'b', name: 'B', price: 1 });
  TestBed.tick();

  expect([await saved, editor.status(), form.value]).toEqual([
    'saved',
    'loaded',
    { name: 'B', price: 2 },
  ]);
  editor.save();
  expect(backend.request('update').args.slice(0, 2)).toEqual(['b', { price: 2 }]);
});
