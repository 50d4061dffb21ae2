import type { EntityState } from '@ngrx/entity';
import { tableOf } from '../adapter/entity-state';
import { diff, Diff } from '../table/diff';
import { CHUNK, Chunks, toChunks } from '../table/sequence';
import { Row } from '../table/table';

/** The entities that a query reads: an entity state, a plain array, or nothing yet. */
export type SourceData<T> = EntityState<T> | readonly T[] | null | undefined;

/** A feature, or any selector that returns an `EntityState<T>` or a plain `T[]`. */
export type EntitySource<T, Root = object> =
  | { readonly selectState: (root: Root) => EntityState<T> }
  | ((root: Root) => EntityState<T> | readonly T[] | null | undefined);

const NOTHING: Chunks<never> = [];
const arrays = new WeakMap<readonly unknown[], Chunks<Row<unknown>>>();

export function selectorOf<T, Root>(source: EntitySource<T, Root>): (root: Root) => SourceData<T> {
  return typeof source === 'function' ? source : source.selectState;
}

export function chunksOf<T>(data: SourceData<T>): Chunks<Row<T>> {
  if (!data) return NOTHING;
  if (!Array.isArray(data)) return tableOf(data as EntityState<T>).chunks;
  if (!arrays.has(data)) {
    arrays.set(data, toChunks(data.map((entity, rank) => ({ id: rank, entity, rank }))));
  }
  return arrays.get(data) as Chunks<Row<T>>;
}

/** What changed between two versions, or `null` if starting again is less work. */
export function smallDiff<T>(from: Chunks<Row<T>>, to: Chunks<Row<T>>): Diff<T> | null {
  const changes = diff(from, to);
  const roughSize = CHUNK * to.length;
  return changes.removed.length + changes.added.length > roughSize / 2 ? null : changes;
}
