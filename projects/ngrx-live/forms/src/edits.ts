import { AbstractControl, FormGroup } from '@angular/forms';
import { equal } from 'ngrx-live/internal';
import { fill, Leaf, leavesOf, valueAt, withValueAt } from './controls';

/** What a control had when it was last in step with the entity. */
interface Base {
  /** The entity's value. */
  readonly stored: unknown;
  /** What the control made of that. */
  readonly shown: unknown;
}

/** One control's part in a save. */
export interface Sent extends Leaf {
  readonly base: Base;
  readonly old: Base;
}

/** Knows which controls the user has edited: those that differ from what they were last given. */
export class Edits {
  readonly #form: FormGroup;
  readonly #bases = new WeakMap<AbstractControl, Base>();
  /** What each control had at first. It stands for a field that the entity lacks. */
  readonly #blanks = new WeakMap<AbstractControl, unknown>();

  constructor(form: FormGroup) {
    this.#form = form;
    this.#leaves();
  }

  /** Gives the entity's values to the controls that are not edited. */
  follow(entity: unknown): void {
    for (const leaf of this.#leaves()) {
      const { control, path } = leaf;
      const stored = valueAt(entity, path);
      const base = this.#baseOf(control);
      if (!this.#isEdited(control)) {
        if (!equal(stored, base.stored)) this.#give(control, stored);
      } else if (equal(stored, control.getRawValue())) {
        this.#give(control, stored);
      }
    }
  }

  /** Drops all edits. */
  reset(entity: unknown): void {
    for (const { control, path } of this.#leaves()) this.#give(control, valueAt(entity, path));
    this.#form.markAsPristine();
    this.#form.markAsUntouched();
  }

  /** The edited fields that the entity has another value for than when the edit began. */
  conflicts(entity: object): object {
    const clashing = this.#edited().filter(({ control, path }) => {
      const theirs = valueAt(entity, path);
      return !equal(theirs, this.#baseOf(control).stored) && !equal(theirs, control.getRawValue());
    });
    return Object.fromEntries(clashing.map(({ path: [name] }) => [name, valueAt(entity, [name])]));
  }

  /** The edited fields. One that has a nested group is the entity's, with the edits laid over it. */
  changes(entity: object): object {
    let changes: unknown = {};
    for (const { control, path } of this.#edited()) {
      const [name] = path;
      const whole = { [name]: valueAt(entity, [name]), ...(changes as object) };
      changes = withValueAt(whole, path, control.getRawValue());
    }
    return changes as object;
  }

  /** Takes the values of the edited controls, or of `all`, for the entity's from now on. */
  send({ all }: { all: boolean }): Sent[] {
    return (all ? this.#leaves() : this.#edited()).map((leaf) => {
      const value: unknown = leaf.control.getRawValue();
      const sent = {
        ...leaf,
        base: { stored: value, shown: value },
        old: this.#baseOf(leaf.control),
      };
      this.#bases.set(leaf.control, sent.base);
      leaf.control.markAsPristine();
      return sent;
    });
  }

  /** What the server has made of the user's own text is no conflict with what they have typed since. */
  confirm(sent: readonly Sent[], saved: unknown): void {
    for (const { control, path, base } of sent) {
      const isTyping = this.#bases.get(control) === base && this.#isEdited(control);
      if (isTyping) this.#bases.set(control, { ...base, stored: valueAt(saved, path) });
    }
  }

  /** Makes edits again of values that were refused, though the controls may have followed the entity back. */
  restore(sent: readonly Sent[]): void {
    for (const { control, base, old } of sent) {
      if (!this.#isEdited(control) && !equal(control.getRawValue(), base.shown))
        fill(control, base.shown);
      this.#bases.set(control, old);
      if (this.#isEdited(control)) control.markAsDirty();
    }
  }

  /** The controls' values as they are count as not edited. */
  rebase(): void {
    for (const { control } of this.#leaves()) {
      this.#bases.set(control, { stored: undefined, shown: control.getRawValue() });
    }
  }

  #edited(): Leaf[] {
    return this.#leaves().filter(({ control }) => this.#isEdited(control));
  }

  #isEdited(control: AbstractControl): boolean {
    return !equal(control.getRawValue(), this.#baseOf(control).shown);
  }

  #baseOf(control: AbstractControl): Base {
    return this.#bases.get(control) as Base;
  }

  #give(control: AbstractControl, stored: unknown): void {
    const value = stored === undefined ? this.#blanks.get(control) : stored;
    // Setting an equal value would still move the caret, and run the validators.
    if (!equal(control.getRawValue(), value) || control.hasError('server')) fill(control, value);
    this.#bases.set(control, { stored, shown: control.getRawValue() });
    if (control.dirty) control.markAsPristine();
  }

  /** An app may add controls at any time. */
  #leaves(): Leaf[] {
    const leaves = leavesOf(this.#form);
    for (const { control } of leaves) {
      if (this.#bases.has(control)) continue;
      this.#blanks.set(control, control.getRawValue());
      this.#bases.set(control, { stored: undefined, shown: control.getRawValue() });
    }
    return leaves;
  }
}
