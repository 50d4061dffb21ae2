import { keepsRequests } from '../runtime/bindings';
import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { Loader } from './loader';
import { Reader } from './reader';
import { ReadingActions } from './reading-actions';

/** Loads what the app asks for. It cancels the reads of an owner who has gone, and loads for the next. */
export function readingPart<T>(
  runtime: Runtime<T, ReadingActions<T>>,
  reader: Reader<T>,
  loader: Loader<T>,
): Part<T> {
  const { actions, apiActions, syncActions } = runtime.groups;
  // Not in the slice, since between two scopes nothing is loading.
  let wantsList = false;
  return {
    listeners: [
      when(actions.load, ({ maxAge }) => loader.loadList(maxAge)),
      when(actions.loadOne, ({ id, maxAge }) => loader.loadOne(id, maxAge)),
      when(actions.resync, () => loader.refreshAll()),
      when(apiActions.loadSucceeded, () => loader.keepSelected()),
      when(syncActions.init, () => reader.restart()),
    ],
    isBusy: () => reader.isReading,
    reconnect: () => reader.distrustAll(),
    leave(change) {
      if (change.clearing === 'nothing') return;
      const isSameUser = change.clearing === 'scope' || keepsRequests(change);
      wantsList = isSameUser && (wantsList || runtime.sync.list.status !== 'idle');
    },
    enter: (change) => (keepsRequests(change) ? reader.restart() : reader.cancelAll()),
    resume() {
      if (wantsList) loader.loadList();
      wantsList = false;
      loader.loadFailed();
    },
    stop: () => reader.stop(),
  };
}
