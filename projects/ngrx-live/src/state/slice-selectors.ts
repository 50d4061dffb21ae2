import type { MemoizedSelector } from '@ngrx/store';
import { selector } from '../adapter/selector';
import { WeakCache } from '../query/weak-cache';
import { EntityId } from '../table/table';
import { EntityFeatureState } from './models';

/** Gives the selector for an id. The same id gives the same selector, while anyone holds it. */
export type SelectorById<Result> = (
  id: EntityId | null | undefined,
) => MemoizedSelector<object, Result>;

type Read<T, Result> = (state: EntityFeatureState<T>) => Result;

/** A cache key that tells no id from the id `''`. */
export function idKey(id: EntityId | null | undefined): string {
  return id == null ? '' : `=${id}`;
}

/** Makes selectors of the root state from functions of one feature's slice. */
export class SliceSelectors<T> {
  readonly #selectState: (root: object) => EntityFeatureState<T>;

  constructor(selectState: (root: object) => EntityFeatureState<T>) {
    this.#selectState = selectState;
  }

  of<Result>(read: Read<T, Result>): MemoizedSelector<object, Result> {
    return selector(this.#selectState, read);
  }

  /** One selector for each key, for as long as anyone holds it. */
  family<Argument, Result>(
    keyFor: (argument: Argument) => string,
    createReader: (argument: Argument) => Read<T, Result>,
  ): (argument: Argument) => MemoizedSelector<object, Result> {
    const cache = new WeakCache<MemoizedSelector<object, Result>>();
    return (argument) => cache.obtain(keyFor(argument), () => this.of(createReader(argument)));
  }

  byId<Result>(
    read: (state: EntityFeatureState<T>, id: EntityId | null) => Result,
  ): SelectorById<Result> {
    return this.family(idKey, (id) => {
      const key = id == null ? null : `${id}`;
      return (state) => read(state, key);
    });
  }
}
