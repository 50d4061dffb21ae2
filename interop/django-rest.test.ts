import { djangoRest } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { behaviours } from './behaviours/all';
import { reading } from './behaviours/reading';
import { useServer } from './harness/server';
import { assertInStep, open, openLoaded, scrollToEnd, Target } from './harness/target';
import { byPrice, Task } from './harness/tasks';

for (const [style, path, lacksTotal] of [
  ['page numbers', '/pages/', false],
  ['limit and offset', '/offsets/', false],
  ['cursors', '/cursors/', true],
] as const) {
  describe(`Django REST Framework, by ${style}`, () => {
    const server = useServer('django_rest.py');
    behaviours({ server, path, options: djangoRest(), followsLinks: true, lacksTotal });
  });
}

for (const [paging, path] of [
  ['page', '/pages/'],
  ['page', '/sized-pages'],
  ['offset', '/offsets/'],
] as const) {
  describe(`Django REST Framework at ${path}, with paging: '${paging}'`, () => {
    const server = useServer('django_rest.py');
    behaviours({ server, path, options: djangoRest({ search: { paging } }) });
  });
}

describe('Django REST Framework, without paging', () => {
  reading({ server: useServer('django_rest.py'), path: '/unpaged/', options: djangoRest() });
});

describe('Django REST Framework', () => {
  const server = useServer('django_rest.py');
  const at = (path: string): Target => ({ server, path, options: djangoRest() });

  /** The rows that a filter finds, and the hints that it causes. */
  async function find(test: TestContext, path: string, filter: object) {
    const warn = test.mock.method(console, 'warn', () => undefined);
    const tasks = open(test, at(path));
    tasks.search({ query: { ...filter, sort: 'price' }, page: { index: 0, size: 50 } });
    const rows = await scrollToEnd(tasks);
    return { rows, hints: warn.mock.calls.map((call) => `${call.arguments[0]}`) };
  }

  const isNoChore = ({ kind }: Task) => kind !== 'chore';
  for (const [path, filter, isWanted] of [
    ['/offsets/', { kind: ['bug', 'idea'] }, isNoChore],
    ['/lookups/', { kind__in: ['bug', 'idea'] }, isNoChore],
    ['/lookups/', { price__range: [1000, 1009] }, ({ price }: Task) => price < 1010],
  ] as const) {
    it(`has django-filter find all rows for ${JSON.stringify(filter)}`, async (test) => {
      const rows = (await server.stored()).filter(isWanted).sort(byPrice);

      assert.deepEqual(await find(test, path, filter), { rows, hints: [] });
    });
  }

  it('hints at a filter of django-filter that reads only its last value', async (test) => {
    const { hints } = await find(test, '/lookups/', { kind: ['bug', 'idea'] });

    assert.equal(hints.length, 1);
    assert.match(hints[0], /"kind".*kind__in/);
  });

  it("follows links to its inner host on the API's origin", async (test) => {
    await assertInStep(await openLoaded(test, at('/proxied/')), at('/proxied/'));
  });

  /** Edits a task with the recipe for conflicts. */
  async function editWithTag(test: TestContext, toSend: (etag: string) => string) {
    const options = djangoRest<Task>({
      prepare: (request, { etag }) =>
        request.method === 'PATCH' && etag
          ? request.clone({ setHeaders: { 'If-Match': toSend(etag) } })
          : request,
      onConflict: 'merge',
    });
    const tasks = open(test, at('/compressed/'), options);
    await tasks.loadOne(1);
    return tasks.update(1, { name: 'Edited' });
  }

  it('names the weak ETag that a write has failed with', async (test) => {
    await assert.rejects(
      editWithTag(test, (etag) => etag),
      { status: 412, message: /weak ETag W\/"1000"/ },
    );
  });

  it('saves with that tag made strong again, as the error advises', async (test) => {
    const saved = await editWithTag(test, (etag) => etag.replace(/^W\//, ''));

    assert.equal(saved?.name, 'Edited');
  });
});
