import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  effect,
  inject,
  Signal,
  signal,
  untracked,
} from '@angular/core';
import { AbstractControl, FormGroup, FormResetEvent } from '@angular/forms';
import { Store } from '@ngrx/store';
import type { EntityFeature, EntityId } from 'ngrx-live';
import { equal, trackEngine } from 'ngrx-live/internal';
import { Subscription } from 'rxjs';
import { ControlsFor, FormConnection } from './form-connection';
import { FormSession } from './form-session';

/**
 * Lays a form over a live entity, which it loads with its details. Untouched controls follow the
 * entity, only edited ones are saved, and the server's errors land on their controls as `server`.
 *
 * @param id An id, or a signal of one. Without one, the form creates an entity.
 *
 * @example
 * readonly editor = connectForm(this.form, offers, this.instrument);
 */
export function connectForm<
  T,
  State,
  Query,
  Controls extends Record<keyof Controls, AbstractControl>,
>(
  form: FormGroup<Controls> & { readonly controls: ControlsFor<NoInfer<T>, Controls> },
  feature: EntityFeature<T, State, Query>,
  id?: EntityId | null | (() => EntityId | null | undefined),
): FormConnection<T> {
  assertInInjectionContext(connectForm);
  const group = form as unknown as FormGroup;
  if (!(group instanceof FormGroup)) throw new Error('ngrx-live: connectForm() needs a FormGroup.');
  const givenId = computed(() => (typeof id === 'function' ? id() : id) ?? null);
  const session = new FormSession(group, feature as unknown as EntityFeature<object>, givenId);
  const { entity, status, revision } = session;
  const loadError = session.collection.loadErrorById(session.id);

  effect(() => {
    void [givenId(), entity(), status()];
    untracked(() => session.sync());
  });
  watchRow(feature.name, session);
  const reset = (options: { keepsValues: boolean }): void => {
    session.saves.dropRefusals();
    session.begin(options);
  };
  const events = group.events.subscribe((event) =>
    untracked(() => {
      const isReset = event instanceof FormResetEvent && event.source === group;
      if (isReset) reset({ keepsValues: true });
      revision.update((count) => count + 1);
    }),
  );
  inject(DestroyRef).onDestroy(() => events.unsubscribe());

  const conflicts = (): object => {
    revision();
    const current = entity();
    return current ? session.edits.conflicts(current) : {};
  };
  return {
    entity: entity as Signal<T | null>,
    status,
    saving: computed(() => session.saves.count() > 0),
    error: computed(() => session.saves.error() ?? loadError()),
    conflicts: computed(conflicts, { equal }),
    save: (extra = {}) => untracked(() => session.save(extra)),
    reset: () => untracked(() => reset({ keepsValues: false })),
  };
}

/** Has the form's row loaded and kept current, and empties the form for another user or scope (law 11). */
function watchRow(name: string, session: FormSession<object>): void {
  const store = inject(Store);
  const owners = signal(0);
  effect((onCleanup) => {
    const engine = trackEngine(store, name);
    const id = session.id();
    owners();
    // A mock store has no engine, and gives what its selectors are told to.
    if (!engine) return;
    untracked(() => {
      const release =
        id === null ? undefined : engine.holders.add({ ids: [id], withDetails: true });
      const hold = new Subscription(release);
      const running = engine.addPart({
        // The id may be about to change too, and must not be asked for under the next owner until then.
        leave: () => hold.unsubscribe(),
        enter: ({ clearing }) =>
          untracked(() => {
            if (clearing !== 'nothing') session.begin();
            owners.update((count) => count + 1);
          }),
      });
      running.add(hold);
      onCleanup(() => running.unsubscribe());
    });
  });
}
