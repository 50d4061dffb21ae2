import { createWatch, Watch } from '@angular/core/primitives/signals';
import type { Listener } from './collection';

/**
 * Live consumers of signals, as templates and effects are. Angular's scheduler of root effects
 * visits every effect on each flush, which would hide the store's cost; this runs the dirty ones.
 */
export class SignalConsumers {
  /** An app holds its effects and views. Nothing else need hold a consumer. */
  private readonly all: Watch[] = [];
  private readonly dirty: Watch[] = [];

  add<T>(signal: () => T, listener: Listener<T>): void {
    const schedule = (watch: Watch): void => void this.dirty.push(watch);
    const watch = createWatch(() => listener(signal()), schedule, false);
    this.all.push(watch);
    watch.run();
  }

  flush(): void {
    for (let watch = this.dirty.pop(); watch; watch = this.dirty.pop()) watch.run();
  }
}
