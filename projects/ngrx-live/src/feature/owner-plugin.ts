import { effect, inject, Injector, Signal, untracked } from '@angular/core';
import { isObservable, NEVER, Observable, Subscription } from 'rxjs';
import { ReportedOwner } from '../runtime/binding';
import { Owners, OwnerSource } from '../runtime/owners';
import { SCOPE_PLUGIN, USER_PLUGIN } from '../runtime/plugin-host';
import { FeatureRuntime, injectRuntime } from './feature-runtime';
import { EntityPlugin } from './plugin';

/** A signal or an observable of a value. `undefined` counts as `null`. */
export type Source<Value> = Signal<Value | null | undefined> | Observable<Value | null | undefined>;

/** What tells the user's plugin from the scope's. */
export interface OwnerPart<Value> {
  readonly name: typeof USER_PLUGIN | typeof SCOPE_PLUGIN;
  /** The owner before an observable has emitted, and after a source has failed. */
  readonly unknown: ReportedOwner;
  /** Throws for a value of the wrong kind. */
  toOwner(value: Value | null): ReportedOwner;
}

/** A source, and what one that follows the router can add to it. */
export interface Connected<Value> {
  readonly source: Source<Value>;
  /** Lets it move on just before the app loads, as a route's guard may. */
  readonly beforeRead?: () => void;
  /** Whether the last value's screen is still there. */
  readonly isBetween?: () => boolean;
}

const SILENT = /* @__PURE__ */ Symbol();

/** Gives a function that reads a source. Each change of the source has the owner checked. */
function watch<T>(
  runtime: FeatureRuntime<T>,
  source: Source<unknown>,
  { name, subscription }: { name: string; subscription: Subscription },
): () => unknown {
  const { bindings } = runtime;
  if (!isObservable(source)) {
    const options = { injector: inject(Injector), manualCleanup: true };
    const ref = effect(() => {
      try {
        source();
      } finally {
        untracked(() => bindings.check());
      }
    }, options);
    subscription.add(() => ref.destroy());
    return () => untracked(source);
  }
  let latest: unknown = SILENT;
  const take = (value: unknown): void => {
    latest = value;
    bindings.check();
  };
  const fail = (error: unknown): void => {
    take(null);
    runtime.report(`follow its ${name}`, error);
  };
  subscription.add(source.subscribe({ next: take, error: fail }));
  return () => latest;
}

/** A source that fails names nobody, which is the safe side. */
function ownerReader<T, Value>(
  runtime: FeatureRuntime<T>,
  part: OwnerPart<Value>,
  readValue: () => unknown,
): OwnerSource['read'] {
  const none = part.toOwner(null);
  let value: unknown = SILENT;
  let owner = part.unknown;
  return () => {
    try {
      const next = readValue();
      if (next !== value) owner = part.toOwner((next ?? null) as Value | null);
      value = next;
    } catch (error) {
      const isNewFailure = owner !== none;
      owner = none;
      value = SILENT;
      if (isNewFailure) runtime.report(`follow its ${part.name}`, error);
    }
    return owner;
  };
}

export function ownerPlugin<T, Value>(
  part: OwnerPart<Value>,
  connect: () => Connected<Value>,
): EntityPlugin<T> {
  return {
    name: part.name,
    connect(feature) {
      const runtime = injectRuntime(feature);
      const { source, ...hooks } = connect();
      // It outlives the plugin's injector, as the slice and the queued writes do.
      const subscription = new Subscription();
      runtime.lifetime.add(subscription);
      const readValue = watch(runtime, source, { name: part.name, subscription });
      const read = ownerReader(runtime, part, readValue);
      const owners = (runtime.bindings.owners ??= new Owners(runtime));
      owners.follow(part.name, { ...hooks, read, subscription });
      return NEVER;
    },
  };
}
