import { Loader } from '../reading/loader';
import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { DEFAULT_KEY } from './result-set';
import { SearchRuntimeActions, Searcher } from './searcher';

/** Fills the result sets. */
export function searchPart<T>(
  { groups, config }: Runtime<T, SearchRuntimeActions<T>>,
  searcher: Searcher<T>,
  loader: Loader<T>,
): Part<T> {
  const { actions, syncActions } = groups;
  return {
    listeners: [
      when(actions.search, ({ key = DEFAULT_KEY, debounce = config.search.debounce }) =>
        searcher.search(key, debounce),
      ),
      when(actions.searchMore, ({ key = DEFAULT_KEY }) => searcher.searchMore(key)),
      when(actions.refreshSearch, ({ key = DEFAULT_KEY }) => searcher.reload(key)),
      when(actions.clearSearch, ({ key = DEFAULT_KEY }) => searcher.cancel(key)),
      when(actions.resync, () => searcher.refreshAll()),
      when(syncActions.invalidated, () => loader.readsRows || searcher.refreshAll()),
    ],
    resume: () => searcher.resume(),
  };
}
