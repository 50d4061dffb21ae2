import { Subscription, timer } from 'rxjs';
import { Runtime } from '../runtime/runtime';
import { detailsIn } from '../state/details';
import { oneRequest } from '../state/open-requests';
import { lookUp } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { Loader } from './loader';
import { Reader } from './reader';

/** A row that changes all the time is read at most this often in each `WINDOW`. */
const MAX_READS = 3;

/** In ms. */
const WINDOW = 3000;

/** Keeps the details of the selected row, and of those in forms, there, and current. */
export class DetailsWatcher<T> {
  private readonly counts = new Map<string, { reads: number; readonly window: Subscription }>();

  constructor(
    private readonly runtime: Runtime<T>,
    private readonly reader: Reader<T>,
    private readonly loader: Loader<T>,
  ) {}

  /** The user has selected a row. */
  selected(): void {
    const { config, state } = this.runtime;
    const id = state.selectedId;
    this.stop();
    if (id != null && detailsIn(config, state, id) !== 'fresh') this.loader.loadOne(id);
  }

  /** The slice may have changed. */
  check(): void {
    const { config, watched } = this.runtime;
    if (config.detailFields.length) for (const id of watched.withDetails()) this.#checkRow(id);
  }

  stop(): void {
    for (const { window } of this.counts.values()) window.unsubscribe();
    this.counts.clear();
  }

  #checkRow(id: EntityId): void {
    const { config, state, sync } = this.runtime;
    if (this.counts.get(keyOf(id))?.reads === MAX_READS) return;
    const details = detailsIn(config, state, id);
    if (details === 'fresh' || lookUp(sync.loads, id)?.status === 'failed') return;
    // A reply that is still in the store's queue has an open request, and no job.
    if (this.reader.jobOf(oneRequest(id)) || lookUp(sync.open, oneRequest(id))) return;

    this.#countRead(keyOf(id));
    if (details === 'absent') this.loader.loadOne(id);
    else this.loader.refreshRows([id]);
  }

  #countRead(key: string): void {
    const { zone, bindings } = this.runtime;
    const count = this.counts.get(key);
    if (count) return void count.reads++;
    const window = zone.runOutsideAngular(() =>
      timer(WINDOW).subscribe(() => {
        this.counts.delete(key);
        zone.run(() => bindings.step(() => this.check()));
      }),
    );
    this.counts.set(key, { reads: 1, window });
  }
}
