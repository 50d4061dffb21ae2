import type { Update } from '@ngrx/entity';
import { MAX_DEPTH } from '../adapter/equality';
import { MAX_DELAY } from '../runtime/timers';
import { actionGroup, Check, Creator, unchecked } from '../state/action-group';
import { Config } from '../state/config';
import { isTooDeep } from '../state/is-too-deep';
import { NewEntity, SaveError, SaveResult } from '../state/models';
import { payloadChecks } from '../state/payload';
import { Edit } from '../state/sync-state';
import { EntityId } from '../table/table';

/** What each write may choose for itself. */
export interface SaveOptions {
  /** `false` shows the change only once the back end confirms it. Default: the feature's. */
  readonly optimistic?: boolean;
  /** How long it waits before it is sent, in ms. Until then an undo takes it back unsent. */
  readonly delay?: number;
}

/** What an update or a delete of one entity may choose for itself. */
export interface CommandOptions extends SaveOptions {
  /** Sends the write as this command of the server. Its changes are then shown, and not sent. */
  readonly command?: string;
  /** What is sent with the command. */
  readonly body?: unknown;
  /** The command that undoes this one. Without it, a command is no step of a history. */
  readonly inverse?: { readonly command: string; readonly body?: unknown };
}

/** What `ngrx-live/undo` adds to the action of an inverse write. */
export interface GuardOptions {
  /** The write is refused if someone else changes one of these fields, or of its own, before it goes. */
  readonly ɵguard?: readonly string[];
}

/** What a user asks to save. */
export interface SaveActions<T> {
  /** Creates an entity. */
  readonly create: Creator<{ entity: NewEntity<T> } & SaveOptions>;
  /** Updates the entity if it exists, and creates it if not. */
  readonly upsert: Creator<{ entity: T } & SaveOptions>;
  /** Changes some fields of an entity. */
  readonly update: Creator<{ id: EntityId; changes: Partial<T> } & CommandOptions>;
  /** Deletes an entity. */
  readonly remove: Creator<{ id: EntityId } & CommandOptions>;
  /** Creates several entities. Each stands or falls on its own. */
  readonly createMany: Creator<{ entities: readonly NewEntity<T>[] } & SaveOptions>;
  /** Changes several entities. Each stands or falls on its own. */
  readonly updateMany: Creator<{ updates: readonly Update<T>[] } & SaveOptions>;
  /** Deletes several entities. Each stands or falls on its own. */
  readonly removeMany: Creator<{ ids: readonly EntityId[] } & SaveOptions>;
  /** Forgets the last refused write of an entity. Its next write does that too. */
  readonly clearSaveError: Creator<{ id: EntityId }>;
}

/** What came of a write. */
export interface SaveApiActions<T> {
  /** One request confirmed these writes. */
  readonly saveSucceeded: Creator<{ results: readonly SaveResult<T>[] }>;
  /** These writes were refused, and are undone. */
  readonly saveFailed: Creator<{ errors: readonly SaveError<T>[] }>;
}

export interface SavingActions<T> {
  readonly actions: SaveActions<T>;
  readonly apiActions: SaveApiActions<T>;
  readonly syncActions: {
    /** Edit numbers and temporary ids enter the state through this, in the tick of the write. */
    readonly saveQueued: Creator<{ edits: readonly Edit<T>[]; before?: readonly number[] }>;
    readonly saveStarted: Creator<{ editIds: readonly number[] }>;
    /** A write has other changes now: real ids, or what came of a conflict. */
    readonly saveRevised: Creator<{ edit: Edit<T> }>;
    /** A write has had its row read. */
    readonly saveRowRead: Creator<{ id: EntityId; editId: number; entity: T | null }>;
    /** The user has taken these writes back. That is no failure, so the app's effects do not hear it. */
    readonly saveCancelled: Creator<{ errors: readonly SaveError<T>[] }>;
  };
}

const isName = (command: unknown): boolean => typeof command === 'string' && command !== '';

function checkOptions(props: CommandOptions): string | null {
  const { command, inverse, delay = 0 } = props;
  if (isTooDeep(props)) return `data of at most ${MAX_DEPTH} levels`;
  if (command !== undefined && !isName(command)) return 'a name as `command`';
  if (inverse && !(command && isName(inverse.command))) return 'a `command`, and one in `inverse`,';
  return typeof delay === 'number' && delay >= 0 && delay <= MAX_DELAY ? null : 'ms as `delay`';
}

function mayBeCommand(check: Check<object>): Check<CommandOptions> {
  return (props) => checkOptions(props) ?? check(props);
}

function noCommand(check: Check<object>): Check<object> {
  return (props: CommandOptions) =>
    props.command ? 'options without `command`' : (checkOptions(props) ?? check(props));
}

export function savingActions<T>(config: Config<T>): SavingActions<T> {
  const { name } = config;
  const { ids, entities, newEntities, updates } = payloadChecks(config);
  return {
    actions: actionGroup<SaveActions<T>>(name, '', {
      create: noCommand(newEntities),
      upsert: noCommand(entities),
      update: mayBeCommand(updates),
      remove: mayBeCommand(ids),
      createMany: noCommand(newEntities),
      updateMany: noCommand(updates),
      removeMany: noCommand(ids),
      clearSaveError: unchecked,
    }),
    apiActions: actionGroup<SaveApiActions<T>>(name, 'API', {
      saveSucceeded: unchecked,
      saveFailed: unchecked,
    }),
    syncActions: actionGroup<SavingActions<T>['syncActions']>(name, 'Sync', {
      saveQueued: unchecked,
      saveStarted: unchecked,
      saveRevised: unchecked,
      saveRowRead: unchecked,
      saveCancelled: unchecked,
    }),
  };
}
