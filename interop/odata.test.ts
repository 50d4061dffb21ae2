import type { HttpRequest } from '@angular/common/http';
import type { SaveRejection } from 'ngrx-live';
import { odata } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { behaviours } from './behaviours/all';
import { keepsFields, putsWholeRows } from './behaviours/sparse-fields';
import { startApp } from './harness/app';
import { useServer } from './harness/server';
import { open, scrollToEnd, searched, Target } from './harness/target';
import { byPrice } from './harness/tasks';

interface Named {
  id: string | number;
  name: string;
}

/** Has CAP answer an update with 204, as other servers do whatever they are asked. */
function preferMinimal(request: HttpRequest<unknown>): HttpRequest<unknown> {
  const { requests } = (request.body ?? {}) as { requests?: { method: string; headers: object }[] };
  const prefer = 'return=minimal';
  if (request.method === 'PATCH') return request.clone({ setHeaders: { prefer } });
  if (requests?.[0].method !== 'PATCH') return request;
  const minimal = requests.map((one) => ({ ...one, headers: { ...one.headers, prefer } }));
  return request.clone({ body: { requests: minimal } });
}

describe('OData on CAP', () => {
  const server = useServer('odata.mjs');
  const target: Target = { server, path: '/odata/Tasks', options: odata() };
  behaviours(target);
  keepsFields(target, { $select: 'name' });
  putsWholeRows({ ...target, options: odata({ updateMethod: 'PUT' }) }, { $select: 'name' });

  it("adds a query's comparisons to the $filter of the app", async (test) => {
    const tasks = open(
      test,
      target,
      odata({ params: { $filter: "kind eq 'bug' or kind eq 'idea'" } }),
    );
    const stored = (await server.stored()).sort(byPrice);

    tasks.search({
      query: { price: { ge: 1010, lt: 1040 }, sort: 'price' },
      page: { index: 0, size: 10 },
    });

    assert.deepEqual(
      await scrollToEnd(tasks),
      stored.filter(({ kind, price }) => kind !== 'chore' && price >= 1010 && price < 1040),
    );
  });

  it('takes the value of a filter as text', async (test) => {
    const tasks = open(test, target);
    const task = await tasks.create({ name: "x' or name ne 'x", kind: 'odd', price: 7 });

    tasks.search({ query: { name: task.name }, page: { index: 0, size: 10 } });

    assert.deepEqual(await scrollToEnd(tasks), [task]);
  });

  for (const [set, id, options] of [
    ['Counters', 7, {}],
    ['Labels', "it's (a) b/c?", {}],
    ['Labels', '42', { stringKeys: true }],
  ] as const) {
    it(`addresses a row by the key ${JSON.stringify(id)}`, async (test) => {
      const rows = startApp<Named>(test, `${server.origin}/odata/${set}`, odata(options));

      await rows.create({ id, name: 'a' });
      await rows.update(id, { name: 'b' });
      assert.equal((await rows.loadOne(`${id}`))?.name, 'b');

      await rows.remove(id);
      assert.deepEqual(await rows.load(), []);
    });
  }

  it('calls a bound action, and overwrites no newer version of a row', async (test) => {
    const start = () => startApp<Named>(test, `${server.origin}/odata/Labels`, odata());
    const [mine, theirs] = [start(), start()];
    await mine.create({ id: 'shared', name: 'quiet' });
    await theirs.load();

    assert.equal((await theirs.update('shared', {}, { command: 'shout' }))?.name, 'QUIET');

    await assert.rejects(mine.update('shared', { name: 'mine' }), { status: 412 });
  });

  it('sends each edit with the tag that the 204 before it has brought', async (test) => {
    const url = `${server.origin}/odata/Labels`;
    const mine = startApp<Named>(test, url, odata({ prepare: preferMinimal }));
    const theirs = startApp<Named>(test, url, odata());
    await mine.create({ id: 'minimal', name: 'a' });

    await Promise.all(['b', 'c', 'd'].map((name) => mine.update('minimal', { name })));
    assert.equal((await theirs.loadOne('minimal'))?.name, 'd');

    await theirs.update('minimal', { name: 'e' });
    await mine.load();
    await mine.update('minimal', { name: 'f' });
    assert.equal((await theirs.loadOne('minimal'))?.name, 'f');
  });

  it('overwrites no change that a search with $select has not shown', async (test) => {
    const start = () => startApp<Named>(test, `${server.origin}/odata/Labels`, odata());
    const [mine, theirs] = [start(), start()];
    await mine.create({ id: 'unseen', name: 'a' });
    await theirs.update('unseen', { name: 'theirs' });

    mine.search({ query: { $select: 'id' } });
    await searched(mine);

    assert.equal(mine.byId('unseen')()?.name, 'a');
    await assert.rejects(mine.update('unseen', { name: 'mine' }), { status: 412 });
  });

  it("does not get round the server's check if `map` drops the tag", async (test) => {
    const map = ({ id, name }: Named) => ({ id, name });
    const labels = startApp<Named>(test, `${server.origin}/odata/Labels`, odata({ map }));
    await labels.create({ id: 'mapped', name: 'a' });

    await assert.rejects(labels.update('mapped', { name: 'b' }), { status: 428 });
  });
});

describe('OData on CAP, with $batch', () => {
  const server = useServer('odata.mjs');
  behaviours({ server, path: '/odata/Tasks', options: odata({ batch: true }) });

  for (const [status, prepare] of [
    [200, undefined],
    [204, preferMinimal],
  ] as const) {
    it(`sends each row with its own tag, when updates are answered ${status}`, async (test) => {
      const url = `${server.origin}/odata/Labels`;
      const mine = startApp<Named>(test, url, odata({ batch: true, prepare }));
      const theirs = startApp<Named>(test, url, odata());
      const ids = ['a', 'b'];
      const rename = (name: string) =>
        mine.updateMany(ids.map((id) => ({ id, changes: { name } })));
      const storedNames = async () => (await theirs.load()).map(({ name }) => name);
      await mine.createMany(ids.map((id) => ({ id, name: 'first' })));

      await rename('second');
      await rename('third');
      assert.deepEqual(await storedNames(), ['third', 'third']);

      await theirs.update('b', { name: 'theirs' });
      await assert.rejects(rename('fourth'), { status: 412 });
      assert.deepEqual(await storedNames(), ['fourth', 'theirs']);

      await mine.load();
      await mine.removeMany(ids);
      assert.deepEqual(await storedNames(), []);
    });
  }

  it('gives each write its own verdict when the batch stops at its first error', async (test) => {
    const setHeaders = { Prefer: 'odata.continue-on-error=false' };
    const options = odata<Named>({ batch: true, prepare: (sent) => sent.clone({ setHeaders }) });
    const tasks = startApp(test, `${server.origin}/odata/Tasks`, options);

    await assert.rejects(
      tasks.createMany(['Before', 'x'.repeat(41), 'After'].map((name) => ({ name }))),
      ({ errors }: SaveRejection<Named>) => {
        assert.deepEqual(
          errors.map(({ status }) => status),
          [400, 424],
        );
        return true;
      },
    );

    const stored = (await server.stored()).filter(({ name }) => /Before|After/.test(name));
    assert.equal(stored.length, 1);
    assert.deepEqual(tasks.all(), stored);
  });
});
