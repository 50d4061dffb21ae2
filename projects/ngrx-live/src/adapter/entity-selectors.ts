import type { Dictionary, EntityState, MemoizedEntitySelectors } from '@ngrx/entity';
import { idsOf, mapRows, Table } from '../table/table';
import { entitiesOf, tableOf } from './entity-state';
import { selector } from './selector';

export function entitySelectors<T, Root>(
  selectState: (root: Root) => EntityState<T>,
): MemoizedEntitySelectors<T, Root> {
  let chunks: Table<T>['chunks'] = [];
  let all: T[] = [];

  function listAll(state: EntityState<T>): T[] {
    const table = tableOf(state);
    if (table.chunks === chunks) return all;
    if (table.size !== all.length) {
      all = mapRows(table, (row) => row.entity);
    } else {
      all = patched(all, chunks, table.chunks);
    }
    chunks = table.chunks;
    return all;
  }

  return {
    selectIds: selector(selectState, (state) => idsOf(tableOf(state)) as string[] | number[]),
    selectEntities: selector(selectState, (state): Dictionary<T> => entitiesOf(tableOf(state))),
    selectAll: selector(selectState, listAll, () => {
      chunks = [];
      all = [];
    }),
    selectTotal: selector(selectState, (state) => tableOf(state).size),
  };
}

/** Copying an array is far quicker than reading each row, so only changed chunks are read. */
function patched<T>(list: T[], from: Table<T>['chunks'], to: Table<T>['chunks']): T[] {
  let result = list;
  let fromOffset = 0;
  let offset = 0;
  to.forEach((chunk, index) => {
    if (chunk !== from[index] || offset !== fromOffset) {
      for (let at = 0; at < chunk.length; at++) {
        if (list[offset + at] === chunk[at].entity) continue;
        if (result === list) result = list.slice();
        result[offset + at] = chunk[at].entity;
      }
    }
    offset += chunk.length;
    fromOffset += from[index]?.length ?? 0;
  });
  return result;
}
