import { merge } from '../adapter/equality';
import { canSort, Config, hasId } from '../state/config';
import { EntityFeatureState } from '../state/models';
import { Edit, lookUp } from '../state/sync-state';
import { Write } from './write';

/** An edit waits for the server if it changes the id, or if the row cannot be sorted with it. */
function canShow<T>(
  config: Config<T>,
  state: EntityFeatureState<T>,
  { operation, id, changes }: Omit<Edit<T>, 'optimistic'>,
): boolean {
  if (operation === 'remove') return true;
  const { idField } = config;
  const old = lookUp(state, id);
  const entity = old ? merge(old, changes) : (changes as T);
  const keepsId = hasId(config, entity, id);
  if (operation === 'update' && !old) return keepsId || !idField || !(idField in changes);
  return keepsId && canSort(config, entity);
}

/** The pending edit that stands for a write in the slice. */
function editOf<T>(write: Write<T>): Edit<T> {
  const { engine, binding } = write.context;
  const { config } = engine;
  const { editId, operation, id, command } = write;
  const idOnly = (write.ownsId && config.idField ? { [config.idField]: id } : {}) as Partial<T>;
  const changes = merge(write.changes, idOnly);
  const edit = { editId, operation, id, changes, ...(command && { command }) };
  return { ...edit, optimistic: write.optimistic && canShow(config, binding.state, edit) };
}

/** Makes pending edits of one binding's writes. In their rows they go `before` these, or last. */
export function show<T>(writes: readonly Write<T>[], before: readonly Write<T>[] = []): void {
  if (!writes.length) return;
  const { engine, binding } = writes[0].context;
  const place = before.length ? { before: before.map(({ editId }) => editId) } : {};
  binding.dispatch(engine.groups.syncActions.saveQueued({ edits: writes.map(editOf), ...place }));
}

export function showRevised<T>(write: Write<T>): void {
  const { engine, binding } = write.context;
  binding.dispatch(engine.groups.syncActions.saveRevised({ edit: editOf(write) }));
}
