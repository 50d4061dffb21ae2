import assert from 'node:assert/strict';
import { it } from 'node:test';
import { open, scrollToEnd, searched, Target } from '../harness/target';
import { byPrice, inIdOrder, Task } from '../harness/tasks';

const PAGE = { index: 0, size: 10 };
const DEAREST_FIRST = { sort: 'price', order: 'desc' };
const CHEAPEST_FIRST = { sort: 'price', order: 'asc' };

/** Each means something in a URL, or in the query language of some server. */
const ODD_TEXTS = [
  "O'Neil')or(1",
  '"a"b',
  'a\\b',
  '[$ne]=1',
  'a&b=c;d',
  'why?#',
  '1+1%',
  '(.*',
  'żółć',
];

export function searching(target: Target): void {
  const stored = async (isWanted: (task: Task) => boolean = () => true) =>
    (await target.server.stored()).filter(isWanted).sort(byPrice);

  it('sorts, filters and pages', async (test) => {
    const tasks = open(test, target);
    const all = (await stored(({ kind }) => kind !== 'chore')).reverse();
    const query = { kind: ['bug', 'idea'], ...DEAREST_FIRST };

    for (const index of target.followsLinks ? [0, 1, 2, 1] : [0, 5, 1]) {
      tasks.search({ query, page: { ...PAGE, index } });
      const { entities, total, hasMore } = await searched(tasks);

      assert.deepEqual(entities, all.slice(index * 10, index * 10 + 10));
      assert.equal(total, target.lacksTotal ? null : all.length);
      assert.equal(hasMore, true);
    }
  });

  for (const count of [1, 25]) {
    it(`filters by a list of ${count}`, async (test) => {
      const tasks = open(test, target);
      const kind = [...Array.from({ length: count - 1 }, (_, index) => `kind ${index}`), 'bug'];

      tasks.search({ query: { kind, ...CHEAPEST_FIRST }, page: { index: 0, size: 50 } });

      assert.deepEqual(await scrollToEnd(tasks), await stored((task) => task.kind === 'bug'));
    });
  }

  it('searches for text', async (test) => {
    const tasks = open(test, target, target.textOptions);

    tasks.search({ query: { q: 'urgent', ...CHEAPEST_FIRST }, page: PAGE });

    assert.deepEqual(await scrollToEnd(tasks), await stored(({ name }) => /Urgent/.test(name)));
  });

  it('takes what a user types as text', async (test) => {
    const tasks = open(test, target, target.textOptions);
    const created = await tasks.createMany(
      ODD_TEXTS.map((name, index) => ({ name, kind: 'odd', price: 100 + index })),
    );

    for (const task of created) {
      tasks.search({ query: task.name, page: PAGE });

      assert.deepEqual((await searched(tasks)).entities, [task]);
    }
    await tasks.removeMany(created.map(({ id }) => id));
  });

  it('skips no row when the server gives smaller pages than were asked for', async (test) => {
    const tasks = open(test, target);

    tasks.search({ query: CHEAPEST_FIRST, page: { index: 0, size: 70 } });

    assert.deepEqual(await scrollToEnd(tasks), await stored());
  });

  it('scrolls to the end while rows come and go', async (test) => {
    const [tasks, other] = [open(test, target), open(test, target)];
    tasks.search({ query: DEAREST_FIRST, page: PAGE });
    const { entities: top } = await searched(tasks);

    await tasks.remove(top[1].id);
    tasks.searchMore();
    await searched(tasks);
    const above = await other.createMany(
      Array.from({ length: 12 }, (_, index) => ({
        name: 'Top',
        kind: 'idea',
        price: 2000 + index,
      })),
    );
    await other.create({ name: 'Bottom', kind: 'idea', price: 6 });
    await other.remove((await stored())[20].id);
    const shown = await scrollToEnd(tasks);

    // Rows that came above those on show may wait for a refresh. All others are there, once.
    const isBelow = ({ id }: Task) => !above.some((task) => task.id === id);
    assert.deepEqual(shown.filter(isBelow), (await stored(isBelow)).reverse());

    tasks.refreshSearch();
    assert.deepEqual(await scrollToEnd(tasks), (await stored()).reverse());
    assert.deepEqual(inIdOrder(tasks.all()), inIdOrder(await stored()));
  });

  it('skips no row when others delete rows that are on show', async (test) => {
    const [tasks, other] = [open(test, target), open(test, target)];
    tasks.search({ query: DEAREST_FIRST, page: PAGE });
    const gone = (await searched(tasks)).entities.slice(0, 3).map(({ id }) => id);

    await other.removeMany(gone);
    const shown = await scrollToEnd(tasks);

    assert.deepEqual(
      shown.filter(({ id }) => !gone.includes(id)),
      (await stored()).reverse(),
    );
  });
}
