import assert from 'node:assert/strict';
import { it } from 'node:test';
import { assertInStep, open, openLoaded, searched, Target } from '../harness/target';

// Law 12, for a server that can be asked for some fields. `onlyName` is the query that does so.

const PAGE = { index: 0, size: 10 };

export function keepsFields(target: Target, onlyName: object): void {
  it('keeps the fields of loaded rows that a search has not asked for', async (test) => {
    const [tasks, other] = [await openLoaded(test, target), open(test, target)];
    other.search({ query: onlyName, page: PAGE });
    const [sparse] = (await searched(other)).entities;
    assert.deepEqual(Object.keys(sparse).sort(), ['id', 'name']);
    await other.update(sparse.id, { name: 'Renamed' });

    tasks.search({ query: onlyName, page: PAGE });
    await searched(tasks);

    await assertInStep(tasks, target);
  });
}

/** The target's updates are sent as `PUT`. */
export function putsWholeRows(target: Target, onlyName: object): void {
  it('erases no field on the server with the PUT of a row from such a search', async (test) => {
    const tasks = open(test, target);
    tasks.search({ query: onlyName, page: PAGE });
    const [{ id }] = (await searched(tasks)).entities;
    const stored = async () => (await target.server.stored()).find((task) => task.id === id);
    const before = await stored();

    await tasks.update(id, { name: 'Put' });

    assert.deepEqual(await stored(), { ...before, name: 'Put' });
  });
}
