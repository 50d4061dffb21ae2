import { Subscription, timer } from 'rxjs';
import { ReadingActions } from '../reading/reading-actions';
import { hint } from '../runtime/hint';
import { Runtime } from '../runtime/runtime';
import { EntityId, keyOf } from '../table/table';
import { NextFrame } from './next-frame';

/** The least time between two rounds of reads, in ms. */
const INTERVAL = 500;

/** Gathers what a feed says has changed, and has it read again in rounds. */
export class StaleEvents<T> {
  readonly frame: NextFrame;

  readonly #runtime: Runtime<T, ReadingActions<T>>;
  readonly #ids = new Map<string, EntityId>();
  #isAllStale = false;
  #pause?: Subscription;

  constructor(runtime: Runtime<T, ReadingActions<T>>) {
    this.#runtime = runtime;
    this.frame = new NextFrame(runtime.zone, () => this.#beginRound());
  }

  get isEmpty(): boolean {
    return !this.#isAllStale && !this.#ids.size;
  }

  add(id: EntityId): void {
    this.#ids.set(keyOf(id), id);
    this.frame.request();
  }

  addAll(): void {
    this.#isAllStale = true;
    this.frame.request();
  }

  clear(): void {
    this.#ids.clear();
    this.#isAllStale = false;
    this.frame.cancel();
    this.#pause?.unsubscribe();
  }

  #beginRound(): void {
    const runtime = this.#runtime;
    const { bindings, groups } = runtime;
    // A change of owner clears all this.
    bindings.check();
    const isPausing = this.#pause && !this.#pause.closed;
    if (isPausing || this.isEmpty) return;
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !runtime.hasBackend()) {
      const text = 'has rows to read again, and no back end. Add withRest() or withBackend().';
      hint(runtime.config, 'stale', text);
    }
    const action = this.#isAllStale
      ? groups.actions.resync()
      : groups.syncActions.invalidated({ ids: [...this.#ids.values()] });
    this.clear();
    this.#pause = runtime.zone.runOutsideAngular(() =>
      timer(INTERVAL).subscribe(() => {
        this.#pause = undefined;
        this.#beginRound();
      }),
    );
    bindings.dispatch(action);
  }
}
