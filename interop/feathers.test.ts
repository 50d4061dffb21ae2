import { feathers } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { behaviours } from './behaviours/all';
import { keepsFields, putsWholeRows } from './behaviours/sparse-fields';
import { useServer } from './harness/server';
import { open, scrollToEnd, Target } from './harness/target';
import { byPrice, Task } from './harness/tasks';

const PRICES = Array.from({ length: 41 }, (_, index) => 1000 + index);
const IDS = Array.from({ length: 25 }, (_, index) => 1 + index);
const isCheap = ({ price }: Task) => PRICES.includes(price);
const isBug = ({ kind }: Task) => kind === 'bug';

const FILTERS: [string, object, (task: Task) => boolean][] = [
  ['$in with one value', { kind: { $in: ['bug'] } }, isBug],
  ['$nin with one value', { kind: { $nin: ['bug'] } }, (task) => !isBug(task)],
  ['a long $nin', { price: { $nin: PRICES } }, (task) => !isCheap(task)],
  [
    'a long $in beside another operator',
    { price: { $in: PRICES, $gt: 1010 } },
    (task) => isCheap(task) && task.price > 1010,
  ],
  ['two long lists', { price: PRICES, id: IDS }, (task) => isCheap(task) && IDS.includes(+task.id)],
  [
    'lists in an $or',
    { $or: [{ kind: { $in: ['bug'] } }, { price: { $in: PRICES } }] },
    (task) => isBug(task) || isCheap(task),
  ],
  [
    'a long list beside an $and that holds an $or',
    { price: PRICES, $and: [{ $or: [{ kind: { $in: ['bug'] } }, { price: 1001 }] }] },
    (task) => isCheap(task) && (isBug(task) || task.price === 1001),
  ],
];

describe('Feathers', () => {
  const target: Target = { server: useServer('feathers.mjs'), path: '/tasks', options: feathers() };
  behaviours(target);
  keepsFields(target, { $select: ['name'] });
  putsWholeRows({ ...target, options: feathers({ updateMethod: 'PUT' }) }, { $select: ['name'] });

  for (const [name, filter, isWanted] of FILTERS) {
    it(`filters by ${name}`, async (test) => {
      const tasks = open(test, target);
      const wanted = (await target.server.stored()).filter(isWanted).sort(byPrice);

      tasks.search({ query: { ...filter, sort: 'price' }, page: { index: 0, size: 50 } });

      assert.ok(wanted.length > 0);
      assert.deepEqual(await scrollToEnd(tasks), wanted);
    });
  }
});

describe('Feathers with multi', () => {
  const server = useServer('feathers.mjs', 'multi');
  behaviours({ server, path: '/tasks', options: feathers({ multi: true }) });
});
