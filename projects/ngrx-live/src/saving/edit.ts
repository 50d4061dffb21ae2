import { merge } from '../adapter/equality';
import { canSort, Config, hasId } from '../state/config';
import { EntityFeatureState } from '../state/models';
import { Edit, lookUp } from '../state/sync-state';
import { SavingContext, Write } from './write';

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
function editOf<T>({ runtime, binding }: SavingContext<T>, write: Write<T>): Edit<T> {
  const { config } = runtime;
  const { editId, operation, id, command } = write;
  const idOnly = (write.ownsId && config.idField ? { [config.idField]: id } : {}) as Partial<T>;
  const changes = merge(write.changes, idOnly);
  const edit = { editId, operation, id, changes, ...(command && { command }) };
  return { ...edit, optimistic: write.optimistic && canShow(config, binding.state, edit) };
}

/** Makes pending edits of writes. In their rows they go `before` these, and else to the end. */
export function show<T>(
  context: SavingContext<T>,
  writes: readonly Write<T>[],
  before: readonly Write<T>[] = [],
): void {
  if (!writes.length) return;
  const { saveQueued } = context.runtime.groups.syncActions;
  const edits = writes.map((write) => editOf(context, write));
  const place = before.length ? { before: before.map(({ editId }) => editId) } : {};
  context.binding.dispatch(saveQueued({ edits, ...place }));
}

/** Gives a write other changes, and shows those. */
export function revise<T>(context: SavingContext<T>, write: Write<T>, changes: Partial<T>): void {
  if (changes === write.changes) return;
  write.changes = changes;
  const { saveRevised } = context.runtime.groups.syncActions;
  context.binding.dispatch(saveRevised({ edit: editOf(context, write) }));
}
