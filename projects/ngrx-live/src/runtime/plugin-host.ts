import type { Action } from '@ngrx/store';
import { Observable, Subscription } from 'rxjs';

export const BACKEND_PLUGIN = 'backend';
export const FEED_PLUGIN = 'feed';
export const USER_PLUGIN = 'user';
export const SCOPE_PLUGIN = 'scope';

/** One registration's offer to run a plugin. */
interface Candidate {
  readonly connect: () => Observable<Action>;
  actions$?: Observable<Action>;
  subscription?: Subscription;
}

export interface HostedPlugin {
  /** Runs it, unless another of its name was there first. */
  start(): void;
  /** Ends it. The next of its name takes over. */
  remove(): void;
}

/** Runs one plugin of each name, however often a feature is registered. */
export class PluginHost {
  readonly #lifetime: Subscription;
  readonly #dispatch: (action: Action) => void;
  readonly #report: (what: string, thrown: unknown) => void;
  readonly #candidates = new Map<string, Candidate[]>();

  constructor(
    lifetime: Subscription,
    dispatch: (action: Action) => void,
    report: (what: string, thrown: unknown) => void,
  ) {
    this.#lifetime = lifetime;
    this.#dispatch = dispatch;
    this.#report = report;
  }

  has(name: string): boolean {
    return !!this.#candidates.get(name)?.length;
  }

  /** The first of a name is connected at once, so that a mistake in its set-up fails the app's start. */
  add(name: string, connect: () => Observable<Action>): HostedPlugin {
    const isFirst = !this.has(name);
    const candidate: Candidate = { connect, actions$: isFirst ? connect() : undefined };
    const queue = this.#candidates.get(name) ?? [];
    queue.push(candidate);
    this.#candidates.set(name, queue);
    return {
      start: () => {
        if (isFirst) this.#run(name, candidate);
      },
      remove: () => {
        queue.splice(queue.indexOf(candidate), 1);
        candidate.subscription?.unsubscribe();
        if (candidate.subscription && queue.length && !this.#lifetime.closed)
          this.#run(name, queue[0]);
      },
    };
  }

  #run(name: string, candidate: Candidate): void {
    candidate.subscription = (candidate.actions$ ?? candidate.connect()).subscribe({
      next: this.#dispatch,
      error: (error) => this.#report(`run its ${name} plugin`, error),
    });
    this.#lifetime.add(candidate.subscription);
  }
}
