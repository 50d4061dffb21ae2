import { isPlatformServer } from '@angular/common';
import { assertInInjectionContext, computed, inject, PLATFORM_ID, Signal } from '@angular/core';
import { Store } from '@ngrx/store';
import type { EntityFeature, EntityId } from 'ngrx-live';
import { trackEngine } from 'ngrx-live/internal';
import { createOfflineSelectors } from './create-offline-selectors';
import { dropSpentKeys } from './key-lifetime';
import { discard, Match, retry, retryAsShown, wipe } from './outbox-commands';
import { OutboxWrite } from './outbox-write';
import { userOf } from './offline-context';
import { TAB } from './tab';

/** The outboxes of some features, for the current user. */
export interface Offline<T = unknown> {
  /** The writes that have no verdict yet, oldest first. */
  readonly waiting: Signal<readonly OutboxWrite<T>[]>;
  /** The writes that were refused, and are undone. */
  readonly refused: Signal<readonly OutboxWrite<T>[]>;
  /** Whether a write cannot be expected to end soon: the app is offline, or a try has failed. */
  readonly stalled: Signal<boolean>;
  /** `false` while a write would not outlive the tab. */
  readonly durable: Signal<boolean>;
  /** Has a write tried again now, or without a key all of them, the uncertain and refused too. */
  readonly retry: (key?: string) => Promise<void>;
  /** Gives a write up, or without a key all of them. One that is `'sending'` stays. */
  readonly discard: (key?: string) => Promise<void>;
  /** Deletes a user's caches and writes, by default the current user's. It rejects if storage fails. */
  readonly wipe: (user?: EntityId) => Promise<void>;
}

/**
 * The outboxes of features that have `withOffline`, as signals and methods.
 *
 * @example
 * readonly offline = injectOffline(projects, tasks);
 */
export function injectOffline<Features extends readonly { readonly name: string }[]>(
  ...features: Features
): Offline<
  {
    [At in keyof Features]: Features[At] extends {
      readonly selectAll: (root: object) => (infer T)[];
    }
      ? T
      : never;
  }[number]
> {
  assertInInjectionContext(injectOffline);
  if (!features.length) throw new Error('ngrx-live: injectOffline() needs at least one feature.');
  const store = inject<Store<object>>(Store);
  const tab = isPlatformServer(inject(PLATFORM_ID)) ? null : inject(TAB);
  const selectors = features.map((feature) =>
    createOfflineSelectors(feature as EntityFeature<never>),
  );
  const writesOf = (
    name: 'selectWaiting' | 'selectRefused',
  ): Signal<readonly OutboxWrite<never>[]> => {
    const lists = selectors.map((each) => store.selectSignal(each[name]));
    return computed(() => lists.flatMap((list) => list()).sort((a, b) => a.time - b.time), {
      equal: (a, b) => a.length === b.length && a.every((write, index) => write === b[index]),
    });
  };
  const stalls = selectors.map(({ selectStalled }) => store.selectSignal(selectStalled));
  const durables = selectors.map(({ selectDurable }) => store.selectSignal(selectDurable));

  /** For each feature, whose data is meant. */
  function usersOf(given?: EntityId): Map<string, string | null> {
    return new Map(
      features.map(({ name }) => {
        const bindings = trackEngine(store, name)?.bindings;
        bindings?.check();
        const current = bindings ? userOf(bindings.current.key) : null;
        // A feature without `withUser` has the data of whoever is there.
        return [name, given === undefined || current === '' ? current : `${given}`];
      }),
    );
  }

  async function run(command: typeof retry, key?: string, users = usersOf()): Promise<void> {
    const match: Match = (entry) =>
      users.get(entry.feature) === userOf(entry.owner) && (key === undefined || key === entry.key);
    await tab?.log.change(command(match));
  }

  async function wipeUser(user?: EntityId): Promise<void> {
    const users = usersOf(user);
    if (user === undefined && [...users.values()].includes(null)) {
      throw new Error("ngrx-live: wipe() needs the user's id, as nobody is signed in.");
    }
    const caches = [...users].map(([name, id]) => tab?.platform.cache.wipe(id ?? '', name));
    await Promise.all([run(wipe, undefined, users), ...caches]);
    if (tab?.platform.locks && !tab.log.isWorking) {
      throw new Error('ngrx-live: wipe() could not reach the stored writes.');
    }
  }

  return {
    waiting: writesOf('selectWaiting'),
    refused: writesOf('selectRefused'),
    stalled: computed(() => stalls.some((stalled) => stalled())),
    durable: computed(() => durables.every((durable) => durable())),
    async retry(key) {
      const shown = tab?.log.all() ?? [];
      await Promise.all([
        run(dropSpentKeys(shown, { namesOne: key !== undefined }), key),
        run(retryAsShown(shown), key),
      ]);
    },
    discard: (key) => run(discard, key),
    wipe(user) {
      const wiped = wipeUser(user);
      // Nobody has to await it, but data that stays behind must not go unnoticed.
      wiped.catch((error) => console.error(error));
      return wiped;
    },
  };
}
