import { createEntityFeature, selectorFamily } from 'ngrx-live';
import { collectGarbage } from '../../test/garbage';

describe('selectorFamily', () => {
  const family = selectorFamily(
    (...args: unknown[]) =>
      () =>
        args,
  );

  it('gives one selector for arguments with equal contents', () => {
    expect(family({ a: [1, { b: 2 }], c: new Date(1) })).toBe(
      family({ c: new Date(1), a: [1, { b: 2 }] }),
    );
  });

  it('tells apart arguments that only look alike', () => {
    const cyclic = {};
    cyclic['self'] = cyclic;
    const values = [
      1,
      '1',
      1n,
      [1],
      ['1'],
      [[1]],
      { 1: 1 },
      null,
      undefined,
      'null',
      NaN,
      [],
      {},
      ['a,b'],
      ['a', 'b'],
      [undefined],
      new Set(),
      new Set(),
      () => 1,
      () => 1,
      Symbol(),
      Symbol(),
      cyclic,
    ];
    const selectors = values.map((value) => family(value));

    expect(new Set([...selectors, family(), family('a', 'b')]).size).toBe(values.length + 2);
    values.forEach((value, at) => expect(family(value)).toBe(selectors[at]));
  });

  it.each([
    ['a family', family],
    ['selectById', createEntityFeature({ name: 'items' }).selectById],
  ])(
    'lets go of the selectors of %s that nobody holds, and keeps the others',
    async (_, select) => {
      const held = select('held');
      const dropped = new WeakRef(select('dropped'));

      await collectGarbage();

      expect(dropped.deref()).toBeUndefined();
      expect(select('held')).toBe(held);
    },
  );
});
