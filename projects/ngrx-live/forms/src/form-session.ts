import { inject, Signal, signal, untracked } from '@angular/core';
import { FormGroup } from '@angular/forms';
import { Store } from '@ngrx/store';
import {
  EntityCollection,
  EntityError,
  EntityFeature,
  EntityId,
  EntityStatus,
  injectCollection,
} from 'ngrx-live';
import { currentId, definitionOf, temporaryIdsOf } from 'ngrx-live/internal';
import { first, firstValueFrom } from 'rxjs';
import { Edits } from './edits';
import { FormOutcome } from './form-connection';
import { Save, Saves } from './saves';
import { whenStalled } from './stalled';
import { WaitingControls } from './waiting-controls';

/** A form, and the row that it is over. It is made in an injection context. */
export class FormSession<T extends object> {
  readonly collection: EntityCollection<T>;
  /** The given id, or else that of the row which the form has created. */
  readonly id: Signal<EntityId | null>;
  readonly entity: Signal<T | null>;
  readonly status: Signal<EntityStatus>;
  readonly saves: Saves<T>;
  readonly edits: Edits;
  /** Rises whenever the edits may have changed. */
  readonly revision = signal(0);

  readonly #form: FormGroup;
  readonly #feature: EntityFeature<T>;
  readonly #givenId: () => EntityId | null;
  readonly #store = inject<Store<object>>(Store);
  readonly #root = this.#store.selectSignal((root) => root);
  readonly #temporaryIds = temporaryIdsOf(this.#store);
  readonly #createdId = signal<EntityId | null>(null);
  readonly #waiting: WaitingControls;
  /** The given id that the controls are for. */
  #shownId: EntityId | null = null;
  #hasHadEntity = false;
  #isCreating = false;
  /** Until its verdict. A second click has nothing to save, and ends as the first does. */
  #latestSave?: Promise<FormOutcome>;

  constructor(form: FormGroup, feature: EntityFeature<T>, givenId: () => EntityId | null) {
    this.#form = form;
    this.#feature = feature;
    this.#givenId = givenId;
    this.collection = injectCollection(feature);
    this.edits = new Edits(form);
    this.saves = new Saves<T>(form, this.edits, ({ id, editId }) => {
      const action = { ...feature.actions.clearSaveError({ id }), ɵeditId: editId };
      this.#store.dispatch(action);
    });
    this.#waiting = new WaitingControls(form);
    // Read with each state, as a row gets another id with one. A new row may then take the old id.
    let followed: { given: EntityId | null; id: EntityId | null } | undefined;
    this.id = this.#store.selectSignal(() => {
      const given = givenId() ?? this.#createdId();
      followed = { given, id: this.#idNow(followed?.given === given ? followed.id : given) };
      return followed.id;
    });
    this.entity = this.collection.byId(this.id);
    this.status = this.collection.statusById(this.id);
  }

  /** Brings the controls in step with the id and the entity. */
  sync(): void {
    const shown = this.#idNow(this.#shownId ?? this.#createdId());
    const given = this.#givenId() === null ? null : this.id();
    const isOtherRow = `${shown}` !== `${given}` && (given !== null || this.#shownId !== null);
    this.#shownId = given;
    if (given !== null) this.#createdId.set(null);
    if (isOtherRow) return this.begin();

    const entity = this.entity();
    this.#hasHadEntity ||= !!entity;
    if (entity) this.edits.follow(entity);
    const { detailFields } = definitionOf(this.#feature).config;
    const isUnknown = (name: string): boolean =>
      this.status() !== 'loaded' &&
      detailFields.includes(name) &&
      entity?.[name as keyof T] === undefined;
    this.#waiting.set((name) => given !== null && (entity ? isUnknown(name) : !this.#hasHadEntity));
    this.revision.update((revision) => revision + 1);
  }

  /** Starts afresh. With `keepsValues`, a new entity starts from the controls as they are. */
  begin({ keepsValues = false } = {}): void {
    this.saves.restart();
    this.#latestSave = undefined;
    this.#isCreating = false;
    this.#hasHadEntity = false;
    this.#createdId.set(null);
    this.#shownId = this.id();
    if (keepsValues && this.#givenId() === null) this.edits.rebase();
    else this.edits.reset(this.entity());
    this.sync();
  }

  async save(extra: Partial<T>): Promise<FormOutcome> {
    const { saves } = this;
    const form = this.#form;
    this.sync();
    saves.clearErrors();
    const { epoch } = saves;
    if (form.pending) await firstValueFrom(form.statusChanges.pipe(first(() => !form.pending)));
    if (epoch !== saves.epoch) return 'invalid';
    if (form.invalid) {
      form.markAllAsTouched();
      return 'invalid';
    }
    saves.dropRefusals();
    const id = this.id();
    if (id === null) return this.#create(extra);
    // A second click would send again what was meant for the create, such as a new id.
    return this.#update(id, this.#isCreating ? {} : extra);
  }

  #update(id: EntityId, extra: Partial<T>): Promise<FormOutcome> | FormOutcome {
    const entity = this.entity();
    if (!entity) {
      this.saves.error.set(this.#absence(id));
      return 'refused';
    }
    const changes = { ...this.edits.changes(entity), ...extra };
    if (!Object.keys(changes).length) return this.#latestSave ?? 'saved';
    return this.#follow(id, {
      sent: this.edits.send({ all: false }),
      isCreate: false,
      written: this.collection.update(id, changes),
      onVerdict: () => this.sync(),
    });
  }

  #create(extra: Partial<T>): Promise<FormOutcome> {
    const { collection } = this;
    const { idIn, idField } = definitionOf(this.#feature).config;
    const values = { ...this.#form.getRawValue(), ...extra } as T;
    const needsId = idField && idIn(values) === null;
    const entity = needsId ? { ...values, [idField]: collection.temporaryId() } : values;
    const id = idIn(entity);
    // From now on a save is an update, so that a second click creates no second entity.
    const isTaken = id !== null && !!collection.byId(id)();
    if (!isTaken) this.#createdId.set(id);
    this.#isCreating = true;
    return this.#follow(id, {
      sent: this.edits.send({ all: true }),
      isCreate: true,
      written: collection.create(entity),
      onVerdict: (saved) => {
        this.#isCreating = false;
        this.#createdId.set(idIn(saved));
        this.sync();
      },
    });
  }

  #follow(id: EntityId | null, save: Omit<Save<T>, 'stalled$'>): Promise<FormOutcome> {
    const stalled$ = whenStalled(this.#store, this.#feature, id);
    const outcome = this.saves.follow({ ...save, stalled$ });
    const forget = (): void => {
      if (this.#latestSave === outcome) this.#latestSave = undefined;
    };
    this.#latestSave = outcome;
    save.written.then(forget, forget);
    this.revision.update((revision) => revision + 1);
    return outcome;
  }

  #idNow(id: EntityId | null): EntityId | null {
    const state = this.#feature.selectState(untracked(this.#root));
    return id === null ? id : currentId(state, this.#temporaryIds.revise(id));
  }

  #absence(id: EntityId): EntityError {
    const isMissing = this.status() === 'missing';
    const cause = isMissing ? 'there is no such entity.' : 'it has not been loaded.';
    const message = `ngrx-live: "${this.#feature.name}" could not update ${JSON.stringify(id)}: ${cause}`;
    return { message, status: isMissing ? 404 : null, body: null };
  }
}
