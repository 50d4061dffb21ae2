import { Action, ActionCreator, createAction } from '@ngrx/store';
import { messageFor } from './config';

/** Creates an action with these props. They may be left out if each of them may. */
export type EntityActionCreator<Props extends object = object> = ActionCreator<
  string,
  (...props: object extends Props ? [props?: Props] : [props: Props]) => Props & Action
>;

// A short name, for the lists of actions.
export type { EntityActionCreator as Creator };

/** Gives what the props of an action lack, such as `'an id'`, or `null` if they are in order. */
export type Check<Props> = (props: Props) => string | null;

type Checks<Group> = {
  readonly [Name in keyof Group]: Group[Name] extends (...args: never[]) => infer Props
    ? Check<Props>
    : never;
};

/** For an action that takes any props. */
export const unchecked = (): null => null;

function titleOf(event: string): string {
  return event[0].toUpperCase() + event.slice(1).replace(/[A-Z]/g, ' $&');
}

/**
 * Makes a creator for each key of `checks`: `loadOne` gets the type `[offers] Load One`. Bad input
 * fails in the creator, at the caller, since an error in a reducer would end the app's store.
 */
export function actionGroup<Group>(
  feature: string,
  source: '' | 'Cache' | 'API' | 'Sync',
  checks: Checks<Group>,
): Group {
  const prefix = source ? `[${feature} ${source}]` : `[${feature}]`;
  const creators = Object.entries(checks as Record<string, Check<object>>).map(([event, check]) => {
    // This registers the type for NgRx's check. Its own creator's spread is a tenth of a small write.
    const { type } = createAction(`${prefix} ${titleOf(event)}`);
    const create = (props: object = {}): Action => {
      const lacking = check(props);
      if (lacking) throw new Error(messageFor(feature, `needs ${lacking} for ${event}().`));
      return Object.assign({}, props, { type });
    };
    return [event, Object.assign(create, { type })];
  });
  return Object.fromEntries(creators);
}
