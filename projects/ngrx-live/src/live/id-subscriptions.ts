import { merge, Subscription } from 'rxjs';
import { Runtime } from '../runtime/runtime';
import { toChunks } from '../table/sequence';
import { EntityId } from '../table/table';
import { ByIdOptions } from './feed-context';
import { LiveActions } from './live-actions';
import { NextFrame } from './next-frame';

/** Servers limit the size of a message. */
const MAX_BATCH = 500;

type Ids = ReadonlyMap<string, EntityId>;

/** The ids of `ids` that `others` lacks. */
function batchesOf(ids: Ids, others: Ids): EntityId[][] {
  const rest = [...ids].filter(([key]) => !others.has(key)).map(([, id]) => id);
  return toChunks(rest, MAX_BATCH);
}

/** Keeps a feed subscribed to the watched ids, and has each row catch up once it is. */
export class IdSubscriptions<T> {
  readonly frame: NextFrame;

  readonly #runtime: Runtime<T, LiveActions<T>>;
  readonly #byId: ByIdOptions;
  readonly #isConnected: () => boolean;
  #subscribed: Ids = new Map();
  /** Rises with each connection, so that late answers of an earlier one are ignored. */
  #connection = 0;

  constructor(runtime: Runtime<T, LiveActions<T>>, byId: ByIdOptions, isConnected: () => boolean) {
    this.#runtime = runtime;
    this.#byId = byId;
    this.#isConnected = isConnected;
    this.frame = new NextFrame(runtime.zone, () => this.#update());
  }

  start(): Subscription {
    const { holders, temporaryIds } = this.#runtime;
    const subscription = merge(holders.changes, temporaryIds.settled).subscribe(() =>
      this.frame.request(),
    );
    subscription.add(() => {
      this.frame.cancel();
      this.#connection++;
      this.#unsubscribeAllBut(new Map());
    });
    this.frame.request();
    return subscription;
  }

  /** The connection was lost, or is new. Either way it has no subscription. */
  restart(): void {
    this.#connection++;
    this.#subscribed = new Map();
    this.frame.request();
  }

  #update(): void {
    const connection = this.#connection;
    const subscribed = this.#subscribed;
    const { bindings, holders } = this.#runtime;
    // A change of owner ends the connection, and the next owner's ids are not for it.
    bindings.check();
    if (bindings.change || connection !== this.#connection || !this.#isConnected()) return;
    const wanted = holders.watched();
    this.#unsubscribeAllBut(wanted);
    this.#subscribed = wanted;
    for (const ids of batchesOf(wanted, subscribed)) {
      this.#call('subscribe', ids, () => this.#catchUp(ids));
    }
  }

  #catchUp(ids: readonly EntityId[]): void {
    const { bindings, config, groups, holders } = this.#runtime;
    if (this.#byId.resync !== false) holders.stale.next(ids);
    else if (config.detailFields.length)
      bindings.dispatch(groups.syncActions.detailsOutdated({ ids }));
  }

  #unsubscribeAllBut(wanted: Ids): void {
    for (const ids of batchesOf(this.#subscribed, wanted)) this.#call('unsubscribe', ids);
  }

  #call(method: 'subscribe' | 'unsubscribe', ids: EntityId[], then?: () => void): void {
    const connection = this.#connection;
    const done = (): void => {
      if (connection === this.#connection) then?.();
    };
    const fail = (error: unknown): void => {
      if (connection === this.#connection) this.#runtime.report(`${method} by id`, error);
      // A row that gets no pushes is still better for being read.
      done();
    };
    try {
      const answer = this.#byId[method](ids) as Partial<PromiseLike<unknown>> | undefined;
      if (answer?.then) answer.then(done, fail);
      else done();
    } catch (error) {
      fail(error);
    }
  }
}
