import { Action } from '@ngrx/store';
import { Subscription, timer } from 'rxjs';
import { isPlain } from '../adapter/equality';
import { SHARED_KEY_PREFIX } from '../search/result-set';
import { SearchRequest } from '../search/search-actions';
import { lookUp } from '../state/sync-state';
import { FeatureRuntime } from './feature-runtime';

/** How long a result set outlasts its last user, in ms. */
const LINGER = 10_000;

/** Equal requests have one key, in whatever order their fields stand. */
export function sharedKeyOf({ query, page }: SearchRequest<unknown>): string {
  const sorted = (_: string, value: unknown): unknown =>
    isPlain(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return SHARED_KEY_PREFIX + JSON.stringify({ query, page }, sorted);
}

const byRuntime = new WeakMap<object, unknown>();

/** The result sets that `injectSearch` holds for one feature. */
export class SharedSearches<T> {
  readonly #runtime: FeatureRuntime<T>;
  readonly #held = new Map<string, { request: SearchRequest<unknown>; users: number }>();
  /** The sets without a user, oldest first, each with its timer. */
  readonly #lingering = new Map<string, Subscription>();

  private constructor(runtime: FeatureRuntime<T>) {
    this.#runtime = runtime;
    const { bindings, lifetime } = runtime;
    lifetime.add(() => this.#lingering.forEach((wait) => wait.unsubscribe()));
    // Otherwise the next scope would load them.
    bindings.leaving.subscribe(() =>
      [...this.#lingering.keys()].forEach((key) => this.#forget(key)),
    );
    bindings.entered.subscribe(({ to, isBareReset }) => {
      if (isBareReset || to.obstacle) return;
      for (const [key, { request }] of this.#held)
        if (!this.#statusOf(key)) this.#search(key, request);
    });
  }

  static of<T>(runtime: FeatureRuntime<T>): SharedSearches<T> {
    const searches = byRuntime.get(runtime) ?? new SharedSearches(runtime);
    byRuntime.set(runtime, searches);
    return searches as SharedSearches<T>;
  }

  acquire(key: string, request: SearchRequest<unknown>): void {
    this.#runtime.bindings.check();
    this.#lingering.get(key)?.unsubscribe();
    this.#lingering.delete(key);
    const users = this.#held.get(key)?.users ?? 0;
    this.#held.set(key, { request: { ...request, debounce: 0 }, users: users + 1 });
    const status = this.#statusOf(key);
    if (status !== 'loading' && status !== 'loaded') this.#search(key, request);
  }

  release(key: string): void {
    const entry = this.#held.get(key);
    if (!entry || --entry.users) return;
    this.#held.delete(key);
    if (this.#statusOf(key) !== 'loaded') return this.#forget(key);
    const wait = this.#runtime.zone.runOutsideAngular(() =>
      timer(LINGER).subscribe(() => this.#forget(key)),
    );
    this.#lingering.set(key, wait);
    const [oldest] = this.#lingering.keys();
    if (this.#lingering.size > this.#runtime.config.search.maxCachedPages) this.#forget(oldest);
  }

  #statusOf(key: string): string | undefined {
    return lookUp(this.#runtime.sync.resultSets, key)?.status;
  }

  #search(key: string, request: SearchRequest<unknown>): void {
    this.#dispatch(this.#runtime.groups.actions.search({ ...request, key }));
  }

  #forget(key: string): void {
    this.#lingering.get(key)?.unsubscribe();
    this.#lingering.delete(key);
    this.#dispatch(this.#runtime.groups.actions.clearSearch({ key }));
  }

  #dispatch(action: Action): void {
    if (!this.#runtime.lifetime.closed) this.#runtime.dispatch(action);
  }
}
