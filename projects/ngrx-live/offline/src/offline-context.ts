import type { Signal } from '@angular/core';
import type { Scope } from 'ngrx-live';
import { BackOff, FeatureEngine, ownerKey } from 'ngrx-live/internal';
import type { BehaviorSubject } from 'rxjs';
import { Settings } from './offline-options';
import { Tab } from './tab';

/** What the cache and the outbox of one feature work with. */
export interface OfflineContext<T> {
  readonly engine: FeatureEngine<T>;
  readonly settings: Settings<T>;
  readonly tab: Tab;
  readonly online: BehaviorSubject<boolean>;
  /** What the app itself says of that, with the option `online`. */
  readonly appIsOnline?: Signal<boolean>;
  /** Whether the current user's and scope's rows are being read from the cache. */
  readonly restoring: BehaviorSubject<boolean>;
}

/** Who is signed in, as text: `''` for a feature without `withUser`, and `null` for nobody. */
export function userOf({ user = '' }: { readonly user?: string | number | null }): string | null {
  return user === null ? null : `${user}`;
}

/** A timer that neither keeps the app unstable nor starts change detection. Gives its end. */
export function later<T>({ engine }: OfflineContext<T>, ms: number, run: () => void): () => void {
  const timer = engine.zone.runOutsideAngular(() =>
    setTimeout(() => engine.lifetime.closed || run(), ms),
  );
  return () => clearTimeout(timer);
}

export function backOffIn<T>(
  offline: OfflineContext<T>,
  limits?: Record<'minDelay' | 'maxDelay', number>,
): BackOff {
  return new BackOff({ ...limits, schedule: (ms, run) => later(offline, ms, run) });
}

/** A scope as text. `7` and `'7'` are the same in it, and the order of its names does not count. */
export function scopeKeyOf(scope?: Scope | null): string {
  return ownerKey({ scope }).scope ?? '';
}

/** Whether any read is under way, or waits for its turn or its next try. */
export function isReading<T>({ engine }: OfflineContext<T>): boolean {
  return engine.parts.some((part) => part.isBusy?.());
}
