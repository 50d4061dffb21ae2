import type { Update } from '@ngrx/entity';
import type { CommandOptions, EntityId } from 'ngrx-live';
import { sameValue, lookUp, pickFields } from 'ngrx-live/internal';
import { Change, Fields, Target } from './change';

/** The props of any write. */
interface Props extends CommandOptions {
  readonly id?: EntityId;
  readonly ids?: readonly EntityId[];
  readonly entity?: Fields;
  readonly entities?: readonly Fields[];
  readonly updates?: readonly Update<Fields>[];
}

type Made = Pick<Change, 'id' | 'before' | 'after'>;

/** What a write has just done to a feature without a back end, where the reducer applies it. */
export function localChanges({ engine }: Target, props: Props): Made[] {
  if (props.command && !props.inverse) return [];
  const { id, ids, entity, entities = entity ? [entity] : [], updates = [] } = props;
  const named = [
    ...(ids ?? (id === undefined ? [] : [id])),
    ...updates.map((update) => update.id),
    ...entities.map((each) => engine.config.idOf(each)),
  ];
  return [...new Set(named)].flatMap((each): Made[] => {
    const [old, now] = [lookUp(engine.before, each), lookUp(engine.state, each)];
    if (old === now) return [];
    if (!old || !now) return [{ id: each, before: old, after: now }];
    const after = pickFields<Fields>(now, (name, value) => !sameValue(old[name], value));
    const before = Object.fromEntries(Object.keys(after).map((name) => [name, old[name]]));
    return [{ id: each, before, after }];
  });
}
