import { Injector, runInInjectionContext } from '@angular/core';
import { setTimeout as sleep } from 'node:timers/promises';
import { assertHas } from '../../0.1/programs/assertions';

export { type Item, item, startApp, startFeature } from '../../0.1/programs/app';
export { assertHas, becomes } from '../../0.1/programs/assertions';
export { type Received, serve } from '../../0.1/programs/loopback-server';

export const within = <V>({ injector }: { injector: Injector }, make: () => V): V =>
  runInInjectionContext(injector, make);

/** Leaves time for what must not happen. */
export const pause = () => sleep(150);

export async function rejectsWith(promise: Promise<unknown>, expected: object): Promise<void> {
  const outcome = await promise.then(
    () => 'It was not rejected.',
    (error: unknown) => error,
  );
  assertHas(outcome, expected);
}
