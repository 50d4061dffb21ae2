import { signal, untracked } from '@angular/core';
import { Change, Place, Side, Target } from './change';

/** How many steps can be undone. */
const MAX_STEPS = 100;

const DIRECTIONS = { undo: -1, redo: 1 };

/** A step's changes, by their indexes. */
type Step = Map<number, Change>;

/** The changes of a history. Those on the side `'undo'` are in effect, and the others undone. */
export class Steps {
  readonly latest = signal<number | null>(null);
  readonly canUndo = signal(false);
  readonly canRedo = signal(false);

  readonly #sides: Record<Side, Map<number, Step>> = { undo: new Map(), redo: new Map() };
  /** No change of a step below this one comes back, nor one that was undone below `redoFloor`. */
  #floor = 0;
  #redoFloor = 0;
  #lastStep = 0;

  /** Gives the number of a new step. */
  begin(): number {
    return ++this.#lastStep;
  }

  /** The user has made a new write, so what they had undone cannot be redone. */
  endRedo(step = this.begin()): void {
    this.#sides.redo.clear();
    this.#redoFloor = step;
    this.#tell();
  }

  /** For a step that was undone only after a new write. */
  endRedoOf(step: number): void {
    this.#sides.redo.delete(step);
    this.#tell();
  }

  /** Whether the user has made a write since a mark from `now`. */
  hasNewWrite(since: number): boolean {
    return this.#redoFloor > since;
  }

  add(change: Change): void {
    this.endRedo(change.place.step);
    this.put(change);
    const { undo } = this.#sides;
    if (undo.size <= MAX_STEPS) return;
    const oldest = Math.min(...undo.keys());
    undo.delete(oldest);
    this.#floor = oldest + 1;
  }

  /** Puts a change in its place, instead of whichever is there on either side. */
  put(change: Change): void {
    const { side, place } = change;
    this.remove(place);
    if (place.step < this.#floor) return;
    const steps = this.#sides[side];
    steps.set(place.step, (steps.get(place.step) ?? new Map()).set(place.index, change));
    this.#tell();
  }

  /** Like `put`, for a change whose inverse was refused. The history may have moved on since. */
  putBack(change: Change, since: number): void {
    if (change.side === 'redo' && this.hasNewWrite(since)) this.remove(change.place);
    else this.put(change);
  }

  /** A mark for `putBack` and `hasNewWrite`. */
  get now(): number {
    return this.#lastStep;
  }

  has({ step, index }: Place): boolean {
    return Object.values(this.#sides).some((steps) => steps.get(step)?.has(index));
  }

  remove({ step, index }: Place): void {
    for (const steps of Object.values(this.#sides)) {
      steps.get(step)?.delete(index);
      if (!steps.get(step)?.size) steps.delete(step);
    }
    this.#tell();
  }

  /** The step of a side that is to be inverted next. */
  next(side: Side): number | undefined {
    return [...this.#sides[side].keys()].sort((a, b) => DIRECTIONS[side] * (a - b))[0];
  }

  /** A step's changes on one side, in the order in which they are to be inverted. */
  changesOf(side: Side, step: number): Change[] {
    const changes = [...(this.#sides[side].get(step)?.values() ?? [])];
    return changes.sort((a, b) => DIRECTIONS[side] * (a.place.index - b.place.index));
  }

  all(): Change[] {
    const steps = Object.values(this.#sides).flatMap((side) => [...side.values()]);
    return steps.flatMap((step) => [...step.values()]);
  }

  /** Forgets each step that has touched a feature. */
  forget(target: Target): void {
    for (const steps of Object.values(this.#sides)) {
      for (const [number, step] of steps) {
        if ([...step.values()].some((change) => change.target === target)) steps.delete(number);
      }
    }
    this.#tell();
  }

  #tell(): void {
    untracked(() => {
      this.latest.set(this.next('undo') ?? null);
      this.canUndo.set(this.#sides.undo.size > 0);
      this.canRedo.set(this.#sides.redo.size > 0);
    });
  }
}
