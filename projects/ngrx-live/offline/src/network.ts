import { toEntityError } from 'ngrx-live/internal';
import { BehaviorSubject, defer, Observable, Subscription, tap } from 'rxjs';
import { failureOf } from './failure';
import { Platform } from './platform';

/** Whether a tab has a network. A browser may wrongly say no, as behind a VPN, so an answer outranks it. */
export class Network {
  readonly isUp: BehaviorSubject<boolean>;

  readonly #platform: Platform;
  /** How often the browser has spoken. An answer to a request from before that tells nothing. */
  #changes = 0;

  constructor(platform: Platform, lifetime: Subscription) {
    this.#platform = platform;
    this.isUp = new BehaviorSubject(platform.isOnline());
    lifetime.add(
      platform.networkChanges$.subscribe(() => {
        this.#changes++;
        this.trustBrowser();
      }),
    );
  }

  /** Learns from a read whether the server answers. */
  watch<V>(read$: Observable<V>): Observable<V> {
    return defer(() => {
      const changes = this.#changes;
      const noteAnswer = (): void => {
        if (changes === this.#changes) this.#set(true);
      };
      const noteError = (thrown: unknown): void => {
        if (failureOf(toEntityError('', 'load', thrown), thrown) === 'unreachable')
          this.trustBrowser();
      };
      return read$.pipe(tap({ next: noteAnswer, error: noteError }));
    });
  }

  /** A request has had no answer, so the browser may be right after all. */
  trustBrowser(): void {
    this.#set(this.#platform.isOnline());
  }

  #set(isUp: boolean): void {
    if (isUp !== this.isUp.value) this.isUp.next(isUp);
  }
}
