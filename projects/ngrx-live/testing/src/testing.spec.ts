import { createEntityFeature } from 'ngrx-live';
import { Item, startDrivenApp } from '../../test/app';
import { createFeatureState } from './public-api';

describe('createFeatureState', () => {
  const items = createEntityFeature<Item, { filter: string }>({
    name: 'items',
    initialState: { filter: '' },
  });

  it('builds a state that the selectors read', () => {
    const root = createFeatureState(items, {
      entities: [{ id: 1 }],
      selectedId: 1,
      connection: 'live',
      state: { filter: 'x' },
    });
    expect(
      [items.selectSelected, items.selectLoadStatus, items.selectConnection].map((select) =>
        select(root),
      ),
    ).toEqual([{ id: 1 }, 'loaded', 'live']);
    expect(items.selectState(root).filter).toBe('x');
  });

  it.each([
    [{}, 'idle', null],
    [{ loadStatus: 'loading' as const }, 'loading', null],
    [{ loadError: { status: 403 } }, 'failed', expect.objectContaining({ status: 403 })],
  ])('gives %j the status %p', (options, status, error) => {
    const root = createFeatureState(items, options);
    expect([items.selectLoadStatus(root), items.selectLoadError(root)]).toEqual([status, error]);
  });
});

describe('createTestBackend', () => {
  it('says what is open when the expected request is not', () => {
    const { backend, collection } = startDrivenApp();
    collection.load();
    expect(() => backend.request('get')).toThrow('no get request is open. Open requests: list.');
  });

  it('refuses to answer a request that was cancelled', () => {
    const { backend, collection } = startDrivenApp();
    collection.search({ query: 'a' });
    const first = backend.request('search');
    collection.search({ query: 'b' });
    expect(() => first.reply({ entities: [] })).toThrow(/answered or cancelled already/);
  });
});
