import { excuse } from '../excuses';
import { idOfTarget } from '../watcher';

/** The user loads the list or a row, or searches. */
export function read({ random, setting, note }, screen) {
  const kind = setting.skipsList ? 2 + random.below(2) : random.below(4);
  let call;
  if (kind < 2) {
    screen.holdsList = true;
    call = { name: 'load', args: [], props: {} };
  } else if (kind === 2) {
    const id = 1 + random.below(5);
    screen.singles.add(id);
    call = { name: 'loadOne', args: [id], props: { id } };
  } else {
    const query = (screen.lastQuery = `${random.below(2)}`);
    call = { name: 'search', props: { query, page: { index: random.below(2), size: 2 } } };
  }
  note(call.name, call.props);
  if (call.args && !setting.plain && random.chance(0.5)) {
    screen.promises.watchLoad(screen.methods[call.name](...call.args), screen.observer);
  } else {
    screen.app.store.dispatch(screen.feature.actions[call.name](call.props));
  }
}

export function select(world, screen) {
  selectRow(world, screen, world.random.pick([null, 1, 2, 3, 4, 5]));
}

export function selectRow({ note }, screen, target) {
  note('select', idOfTarget(target));
  screen.selectedId = target;
  screen.methods.select(idOfTarget(target));
}

/** A load that failed stays failed until it is asked for again. */
export function retryFailedLoad(_world, { app, client, feature, holdsList }) {
  const hasFailed = client.read(feature.selectLoadStatus) === 'failed';
  if (!holdsList || !hasFailed) return;
  excuse('a load of the list has failed, and the user asks again');
  app.store.dispatch(feature.actions.load());
}
