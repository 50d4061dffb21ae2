import { effect, Signal, untracked } from '@angular/core';
import { FeatureEngine } from 'ngrx-live/internal';
import { BehaviorSubject } from 'rxjs';
import { Network } from './network';

/** Whether the tab has a network, and the app does not deny it. */
export function injectOnline<T>(
  { lifetime }: FeatureEngine<T>,
  { isUp }: Network,
  appSaysSo?: Signal<boolean>,
): BehaviorSubject<boolean> {
  const read = (): boolean => isUp.value && (!appSaysSo || untracked(appSaysSo));
  const online = new BehaviorSubject(read());
  const check = (): void => {
    if (read() !== online.value) online.next(read());
  };
  lifetime.add(isUp.subscribe(check));
  if (appSaysSo) {
    const follow = (): void => {
      appSaysSo();
      untracked(check);
    };
    const ref = effect(follow, { manualCleanup: true });
    lifetime.add(() => ref.destroy());
  }
  return online;
}
