import { inject } from '@angular/core';
import { Store } from '@ngrx/store';
import { Binding } from '../runtime/binding';
import { userChanged } from '../runtime/client';
import { Part } from '../runtime/part';
import { withId } from '../state/config';
import { EntityId } from '../table/table';
import { show, showRevised } from './edit';
import { Lane } from './lane';
import { Parents } from './parents';
import { send } from './send';
import { settle } from './settle';
import { Answered, verdictOfUnsent } from './verdict';
import { Amendable, keeperOf, partsOf, Write } from './write';
import * as sets from './write-set';

const DEFAULT_CONCURRENCY = 6;

/** A set that has not ended. Its `set` is as of its last transition. */
interface Entry {
  set: sets.OpenSet<unknown>;
}

/** One write, at its latest value. */
interface Place {
  write: Write<unknown>;
  /** Until the write has ended. */
  entry?: Entry;
  /** How many waits for parents it has. */
  holds: number;
}

type IsLater = (write: Write<unknown>, than: Write<unknown>) => boolean;

/** Orders the write sets of all features of one store (law 15). It outlives any route. */
export class Scheduler {
  readonly #places = new WeakMap<object, Place>();
  readonly #open = new Set<Place>();
  readonly #lanes = new WeakMap<object, Lane<Place, Entry>>();
  readonly #parents = new Parents();
  #lastKey = 0;

  /**
   * Shows the writes of some sets, and lets each set go in its turn. Writes that come from elsewhere may
   * be older than some here: they go `before` these, and wait for no create that `isLater`.
   */
  add<T>(
    groups: readonly (readonly Write<T>[])[],
    before: readonly Write<T>[] = [],
    isLater?: IsLater,
  ): void {
    const overtaken = new Set(before.map(({ key }) => key));
    show(groups.flat(), before);
    const entries = (groups as Write<unknown>[][]).map((writes) =>
      this.#enter(writes, overtaken, isLater),
    );
    for (const entry of entries) this.#tell(this.#current(entry));
    for (const entry of entries) this.#offer(entry);
    // A write that was behind an overtaken one may be the first of its row now.
    if (before.length)
      for (const write of groups.flat())
        this.offer(this.rowOf(write.context.binding, write.id)[0] ?? write);
  }

  latest<T>(write: Write<T>): Write<T> {
    return (this.#places.get(write.key)?.write as Write<T> | undefined) ?? write;
  }

  /** Where a write stands, or `undefined` once it has ended. */
  statusOf<T>(write: Write<T>): 'waiting' | 'sending' | undefined {
    return this.#places.get(write.key)?.entry?.set.status;
  }

  /** Whether a write's set waits for no other write. */
  isFree<T>(write: Write<T>): boolean {
    const { entry } = this.#placeOf(write);
    return !!entry && this.#isFree(entry);
  }

  /** The writes of a row, in the order in which they go. */
  rowOf<T>(binding: Binding<T>, id: EntityId): Write<T>[] {
    const places = this.#lanes.get(binding)?.row(id) ?? [];
    return places.map(({ write }) => write as Write<T>);
  }

  /** The pending creates, of any feature, of the ids in a write that the app has made. */
  parentsOf<T>(write: Write<T>): Write<T>[] {
    return this.#parents
      .mentionedBy(write as Write<unknown>)
      .map((create) => create.write as Write<T>);
  }

  /** Gives a write its next value. Other changes show at once, and a `refusal` ends it unsent. */
  amend<T>(write: Write<T>, fields: Partial<Amendable<T>>): Write<T> {
    const place = this.#placeOf(write);
    const old = place.write;
    place.write = { ...old, ...(fields as Partial<Amendable<unknown>>) };
    if (place.entry && place.write.changes !== old.changes) showRevised(place.write);
    if (fields.refusal) this.#refuseLater(place);
    return place.write as Write<T>;
  }

  /** Asks the parts again whether they hold a write's set, or without one, any set. */
  offer<T>(write?: Write<T>): void {
    const places = write ? [this.#placeOf(write)] : [...this.#open];
    for (const { entry } of places) if (entry) this.#offer(entry);
  }

  /** Confirms or undoes writes. Call it in a step: all must be in order before any effect reacts. */
  settle<T>(answered: readonly Answered<T>[]): void {
    const open = answered.filter(({ write }) => this.statusOf(write));
    if (!open.length) return;
    settle(open, (endings) => this.#end(endings as sets.Ending<unknown>[]));
  }

  /** Has the writes of a row follow it to the id that the server has given it. */
  redirect<T>(writes: readonly Write<T>[], id: EntityId): void {
    // Behind writes that may be later, their sets and those could wait for each other.
    const goAlone = writes.some(({ context }) => this.rowOf(context.binding, id).length);
    for (const write of writes) {
      const place = this.#placeOf(write);
      const old = place.write;
      const lane = this.#laneOf(old);
      lane.leave(old.id, place);
      place.write = { ...old, id, changes: withId(old.context.engine.config, old.changes, id) };
      this.#parents.end(old);
      const left = goAlone ? place.entry : undefined;
      if (left) place.entry = { set: sets.accepted(++this.#lastKey, [place.write]) };
      lane.join(id, place);
      if (left && place.entry) this.#tell(place.entry.set);
      for (const entry of [left, place.entry]) if (entry) lane.offer(entry);
    }
  }

  #enter(
    writes: readonly Write<unknown>[],
    overtaken: ReadonlySet<object>,
    isLater?: IsLater,
  ): Entry {
    const entry: Entry = { set: sets.accepted(++this.#lastKey, writes) };
    const isEarlier = (create: Write<unknown>): boolean =>
      !isLater?.(create, writes[0]) && this.#placeOf(create).entry !== entry;
    for (const write of writes) {
      const place: Place = { write, entry, holds: 0 };
      write.context.binding.writes++;
      this.#open.add(place);
      this.#places.set(write.key, place);
      this.#laneOf(write).join(write.id, place, (other) => overtaken.has(other.write.key));
      this.#checkWaiting(place, isEarlier);
      this.#parents.add(write);
    }
    return entry;
  }

  /** Refuses a write that cannot be sent, and holds one that has parents. */
  #checkWaiting(place: Place, isEarlier?: (create: Write<unknown>) => boolean): void {
    const { write } = place;
    const { obstacle, hasEnded } = write.context.binding;
    if (hasEnded && keeperOf(write)) return this.#drop(place);
    const refusal = obstacle ? new Error(obstacle) : hasEnded ? userChanged() : write.refusal;
    if (refusal) return void this.amend(write, { refusal });
    const isFirstOfRow = this.#laneOf(write).row(write.id)[0] === place;
    const saved$ = this.#parents.awaitedBy(write, { isFirstOfRow }, isEarlier);
    if (!saved$) return;
    place.holds++;
    saved$.subscribe({
      next: (revise) =>
        write.context.engine.bindings.step(() => {
          place.holds--;
          this.offer(this.amend(write, revise(place.write)));
        }),
      error: (refusal: unknown) => this.amend(write, { refusal }),
    });
  }

  /** A write that is being sent meets its refusal on its way, if it is not too late. */
  #refuseLater(place: Place): void {
    const { refused } = this.#laneOf(place.write);
    if (refused.push(place) > 1) return;
    place.write.context.engine.bindings.step(() => {
      const unsent = refused.splice(0).filter(({ entry }) => entry?.set.status === 'waiting');
      this.settle(unsent.map(({ write }) => ({ write, verdict: verdictOfUnsent(write.refusal) })));
    });
  }

  #offer(entry: Entry): void {
    const lane = this.#laneOf(entry.set.writes[0]);
    lane.offer(entry);
    this.#pump(lane);
  }

  #pump(lane: Lane<Place, Entry>): void {
    for (let entry; (entry = lane.peek());) {
      const { client, binding } = entry.set.writes[0].context;
      const { concurrency = DEFAULT_CONCURRENCY } = client.options;
      if (lane.inFlight >= Math.max(1, concurrency)) return;
      lane.shift();
      // Since it was offered, a set may have ended, or been overtaken.
      if (binding.hasEnded || entry.set.status !== 'waiting' || !this.#isFree(entry)) continue;
      const set = this.#current(entry);
      if (set.status !== 'waiting' || partsIn(set).some((part) => part.holds?.(set))) continue;
      lane.inFlight++;
      this.#tell((entry.set = sets.started(set)));
      this.#send(entry, () => {
        lane.inFlight--;
        this.#postponeRest(entry);
        this.#pump(lane);
      });
    }
  }

  #send(entry: Entry, done: () => void): void {
    const { set } = entry;
    const { engine } = set.writes[0].context;
    const parts = partsIn(set);
    const isFinal = (answered: Answered<unknown>): boolean =>
      !parts.some((part) => part.postpones?.(answered));
    const mustWaitAgain = (write: Write<unknown>): boolean =>
      !!this.statusOf(write) &&
      !write.refusal &&
      engine.temporaryIds.mentionsPending(write.changes);
    // What is sent is made of the row, which must first have the pushes that wait for a frame.
    engine.afterFlush(() => {
      const writes = set.writes.map((write) => this.latest(write));
      // An undo may have given a write other changes since its turn began.
      if (writes.some(mustWaitAgain)) return done();
      send(writes).subscribe({
        next: (answered) => engine.bindings.step(() => this.settle(answered.filter(isFinal))),
        complete: () => engine.bindings.step(done),
      });
    });
  }

  /** What a try has left without a verdict waits again. */
  #postponeRest(entry: Entry): void {
    const set = this.#current(entry);
    if (set.status !== 'sending' || !set.writes.length) return;
    entry.set = sets.postponed(set);
    for (const write of entry.set.writes) this.#placeOf(write).write = write;
    this.#tell(entry.set);
    for (const write of entry.set.writes) this.#checkWaiting(this.#placeOf(write));
    this.#offer(entry);
  }

  #end(endings: readonly sets.Ending<unknown>[]): void {
    const byEntry = new Map<Entry, sets.Ending<unknown>[]>();
    for (const ending of endings) {
      const place = this.#placeOf(ending.write);
      const entry = place.entry as Entry;
      if (!byEntry.get(entry)?.push(ending)) byEntry.set(entry, [ending]);
      this.#leave(place);
    }
    for (const [{ set }, ended] of byEntry) this.#tell(sets.settled(set, ended));
    for (const ending of endings) this.#parents.end(ending.write, ending);
    this.#pump(this.#laneOf(endings[0].write));
  }

  /** Its keeper has it still, for its user's return. */
  #drop(place: Place): void {
    const { write } = place;
    const { set } = place.entry as Entry;
    this.#leave(place);
    this.#parents.end(write);
    this.#tell(sets.dropped(set, write));
    write.context.binding.endWrites(1);
  }

  /** The next write of its row, and the rest of its set, may be free now. */
  #leave(place: Place): void {
    const { write, entry } = place;
    const lane = this.#laneOf(write);
    lane.leave(write.id, place);
    this.#open.delete(place);
    place.entry = undefined;
    for (const next of [lane.row(write.id)[0]?.entry, entry]) if (next) lane.offer(next);
  }

  #isFree(entry: Entry): boolean {
    const { writes } = entry.set;
    let hasWrites = false;
    // Backwards, as the rows of a long set most likely become free from its start.
    for (let index = writes.length - 1; index >= 0; index--) {
      const place = this.#placeOf(writes[index]);
      if (place.entry !== entry) continue;
      const { write, holds } = place;
      if (holds || write.refusal || this.#laneOf(write).row(write.id)[0] !== place) return false;
      hasWrites = true;
    }
    return hasWrites;
  }

  /** A set with the latest values of the writes that it still has. */
  #current(entry: Entry): sets.OpenSet<unknown> {
    const places = entry.set.writes.map((write) => this.#placeOf(write));
    const writes = places.filter((place) => place.entry === entry).map(({ write }) => write);
    return { ...entry.set, writes };
  }

  #tell(set: sets.WriteSet<unknown>): void {
    if (set.writes.length) for (const part of partsIn(set)) part.observe?.(set);
  }

  #placeOf<T>({ key }: Write<T>): Place {
    return this.#places.get(key) as Place;
  }

  #laneOf({ context: { binding } }: Write<unknown>): Lane<Place, Entry> {
    const known = this.#lanes.get(binding);
    if (known) return known;
    const lane = new Lane<Place, Entry>();
    this.#lanes.set(binding, lane);
    this.#stopAtEnd(binding, lane);
    return lane;
  }

  /** Nothing more is sent for a user who has gone. */
  #stopAtEnd(binding: Binding<unknown>, lane: Lane<Place, Entry>): void {
    binding.ended.subscribe(() => {
      for (const place of lane.all())
        if (place.entry?.set.status === 'waiting') this.#checkWaiting(place);
    });
  }
}

function partsIn({ writes }: sets.WriteSet<unknown>): Part<unknown>[] {
  return partsOf(writes[0].context);
}

const byStore = new WeakMap<Store, Scheduler>();

/** The scheduler of the store. Call it in an injection context. */
export function injectScheduler(): Scheduler {
  const store = inject(Store);
  if (!byStore.has(store)) byStore.set(store, new Scheduler());
  return byStore.get(store) as Scheduler;
}
