import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { noBackend } from '../state/config';
import { ReadingActions } from './reading-actions';
import { statusOf } from './reading-selectors';

/** Law 10 for a feature without a back end: each load ends at once. */
export function localReadingPart<T>(runtime: Runtime<T, ReadingActions<T>>): Part<T> {
  const { actions, apiActions } = runtime.groups;
  return {
    listeners: [
      when(actions.load, () => {
        if (runtime.hasBackend() || runtime.sync.list.status === 'loaded') return;
        runtime.dispatch(apiActions.loadFailed({ error: noBackend(runtime.config.name) }));
      }),
      when(actions.loadOne, ({ id }) => {
        if (runtime.hasBackend() || statusOf(runtime.config, runtime.state, id) !== 'idle') return;
        runtime.dispatch(apiActions.loadOneSucceeded({ id, entity: null, time: Date.now() }));
      }),
    ],
  };
}
