import type { SaveRejection } from 'ngrx-live';
import { laravel } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { behaviours } from './behaviours/all';
import { useServer } from './harness/server';
import { assertInStep, open, openLoaded, scrollToEnd, searched, Target } from './harness/target';
import { byPrice, Task } from './harness/tasks';

for (const [style, path] of [
  ['paginate', '/pages'],
  ['API resources', '/resources'],
]) {
  describe(`Laravel, with ${style}`, () => {
    behaviours({ server: useServer('laravel.php'), path, options: laravel() });
  });
}

describe('Laravel, with cursorPaginate', () => {
  behaviours({
    server: useServer('laravel.php'),
    path: '/cursors',
    options: laravel({ search: { paging: 'cursor' } }),
    followsLinks: true,
    lacksTotal: true,
  });
});

describe('Laravel', () => {
  const server = useServer('laravel.php');
  const at = (path: string): Target => ({ server, path, options: laravel() });

  for (const path of ['/simple-pages', '/unpaged']) {
    it(`loads the whole list at ${path}`, async (test) => {
      await assertInStep(await openLoaded(test, at(path)), at(path));
    });
  }

  it('knows that a full page of simplePaginate is the last', async (test) => {
    const tasks = open(test, at('/simple-pages'));

    tasks.search({ query: {}, page: { index: 11, size: 10 } });

    const { entities, hasMore } = await searched(tasks);
    assert.deepEqual([entities.length, hasMore], [10, false]);
  });

  it('sends a boolean so that its rule takes it', async (test) => {
    const tasks = open(test, at('/pages'));

    tasks.search({ query: { cheap: true, sort: 'price' }, page: { index: 0, size: 50 } });

    const wanted = (await server.stored()).filter(({ price }) => price < 1010).sort(byPrice);
    assert.deepEqual(await scrollToEnd(tasks), wanted);
  });

  it('takes the 419 of a CSRF check for an ended session, and no other refusal', async (test) => {
    const needsSignIn = (path: string) =>
      open(test, at(path))
        .create({ name: 'x'.repeat(41), kind: 'bug', price: 1 })
        .catch((error: SaveRejection<Task>) => [error.status, laravel().needsSignIn?.(error)]);

    assert.deepEqual(await needsSignIn('/expired'), [419, true]);
    assert.deepEqual(await needsSignIn('/pages'), [422, false]);
  });

  it('fails a load from cursors that it was not told of', async (test) => {
    await assert.rejects(open(test, at('/cursors')).load(), /same page twice/);
  });
});
