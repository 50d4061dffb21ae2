import type { SaveRejection } from 'ngrx-live';
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { eventually } from '../harness/eventually';
import { assertInStep, open, openLoaded, Target } from '../harness/target';
import { inIdOrder, Task } from '../harness/tasks';

const TOO_LONG = 'x'.repeat(41);

function isAboutName({ status, fields }: SaveRejection<Task>): boolean {
  assert.ok(status === 400 || status === 403 || status === 422, `The status is ${status}.`);
  assert.deepEqual(Object.keys(fields ?? {}), ['name']);
  assert.match(fields?.['name'][0] ?? '', /40/);
  return true;
}

export function saving(target: Target): void {
  it('creates, updates and deletes a row', async (test) => {
    const tasks = await openLoaded(test, target);
    const stored = async () => (await target.server.stored()).find((task) => task.id === id);

    const { id } = await tasks.create({ name: 'New', kind: 'idea', price: 1 });
    assert.deepEqual(await stored(), { id, name: 'New', kind: 'idea', price: 1 });
    await assertInStep(tasks, target);

    await tasks.update(id, { price: 2 });
    assert.deepEqual(await stored(), { id, name: 'New', kind: 'idea', price: 2 });
    await assertInStep(tasks, target);

    await tasks.remove(id);
    assert.equal(await stored(), undefined);
    await assertInStep(tasks, target);
  });

  it('writes in bulk, and touches no other row', async (test) => {
    const tasks = await openLoaded(test, target);
    const before = await target.server.stored();
    const drafts = Array.from({ length: 25 }, (_, price) => ({ name: 'New', kind: 'bulk', price }));

    const created = await tasks.createMany(drafts);
    assert.deepEqual(
      created.map(({ id, ...draft }) => draft),
      drafts,
    );
    await assertInStep(tasks, target);

    await tasks.updateMany(
      created.map(({ id, price }) => ({ id: `${id}`, changes: { name: `No. ${price}` } })),
    );
    assert.equal(tasks.byId(created[7].id)()?.name, 'No. 7');
    await assertInStep(tasks, target);

    await tasks.removeMany(created.map(({ id }) => id));
    assert.deepEqual(inIdOrder(await target.server.stored()), inIdOrder(before));
    await assertInStep(tasks, target);
  });

  it('drops a row when its update is refused because it is gone', async (test) => {
    const tasks = await openLoaded(test, target);
    const { id } = tasks.all()[9];
    await open(test, target).remove(id);

    await assert.rejects(tasks.update(id, { price: 3 }), { status: 404 });
    await eventually(() => assertInStep(tasks, target));
  });

  if (!target.lacksPut) {
    it('brings no deleted row back with a PUT', async (test) => {
      const tasks = open(test, target, { ...target.options, updateMethod: 'PUT' });
      const [kept, gone] = await tasks.createMany(
        ['Kept', 'Gone'].map((name) => ({ name, kind: 'idea', price: 7 })),
      );
      await open(test, target).remove(gone.id);

      await assert.rejects(
        tasks.updateMany([kept, gone].map(({ id }) => ({ id: `${id}`, changes: { price: 8 } }))),
      );

      const stored = (await target.server.stored()).filter(({ price }) => price === 8);
      assert.deepEqual(stored, [{ ...kept, price: 8 }]);
      await eventually(() => assert.deepEqual(tasks.all(), stored));
      await tasks.remove(kept.id);
    });
  }

  if (target.lacksValidation) return;

  it('undoes what the server refuses, and says which field is wrong', async (test) => {
    const tasks = await openLoaded(test, target);

    await assert.rejects(tasks.update(tasks.all()[0].id, { name: TOO_LONG }), isAboutName);
    await assert.rejects(tasks.create({ name: TOO_LONG, kind: 'bug', price: 4 }), isAboutName);
    await assertInStep(tasks, target);
  });

  it('stays in step when one row of a bulk is refused', async (test) => {
    const tasks = await openLoaded(test, target);
    const drafts = ['Fine', TOO_LONG].map((name) => ({ name, kind: 'bug', price: 5 }));

    await assert.rejects(tasks.createMany(drafts), isAboutName);
    await assertInStep(tasks, target);
  });
}
