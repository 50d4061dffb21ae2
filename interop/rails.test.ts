import type { SaveRejection } from 'ngrx-live';
import { rails } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { behaviours } from './behaviours/all';
import { useServer } from './harness/server';
import { assertInStep, open, openLoaded, searched, Target } from './harness/target';
import { byPrice, Task } from './harness/tasks';

for (const [style, path] of [
  ['its total and links in headers', '/headers'],
  ['root keys', '/rooted'],
]) {
  describe(`Rails, with ${style}`, () => {
    behaviours({ server: useServer('rails.rb'), path, options: rails() });
  });
}

describe('Rails', () => {
  const server = useServer('rails.rb');
  const at = (path: string): Target => ({ server, path, options: rails() });

  for (const [style, path] of [
    ['a scaffold, which has no pages', '/scaffold'],
    ['pages that nothing tells of', '/bare'],
  ]) {
    it(`loads the whole list from ${style}`, async (test) => {
      await assertInStep(await openLoaded(test, at(path)), at(path));
    });
  }

  it("cuts pages from a scaffold's list in the client", async (test) => {
    const tasks = open(test, at('/scaffold'), rails({ search: { paging: 'client' } }));

    tasks.search({ query: { sort: 'price' }, page: { index: 2, size: 10 } });

    const wanted = (await server.stored()).sort(byPrice).slice(20, 30);
    assert.deepEqual((await searched(tasks)).entities, wanted);
  });

  it('takes an error of the whole record for that of no field', async (test) => {
    await assert.rejects(
      open(test, at('/scaffold')).create({ name: 'Free', kind: 'chore', price: 0 }),
      ({ status, fields, body }: SaveRejection<Task>) => {
        assert.deepEqual([status, fields], [422, undefined]);
        assert.deepEqual(body, { base: ['A chore is never free'] });
        return true;
      },
    );
  });
});
