import { computed, DestroyRef, inject, Injectable, signal } from '@angular/core';
import { Actions, ofType } from '@ngrx/effects';
import { Store } from '@ngrx/store';
import { createView, injectCollection } from 'ngrx-live';
import { map } from 'rxjs';
import { BoardSort, byLargestMove, comparerFor, predicateFor } from './board-query';
import { offers } from './offers.state';

const topMovers = createView(offers, { sortComparer: byLargestMove, limit: 5 });

/** All that the offers screen reads from the store, and asks of it. */
@Injectable()
export class BoardState {
  private readonly store = inject(Store);
  private readonly offers = injectCollection(offers);

  readonly filter = signal('');
  readonly sort = signal<BoardSort | null>(null);

  private readonly query = computed(() => ({
    where: predicateFor(this.filter()),
    sortComparer: comparerFor(this.sort()),
  }));
  private readonly matches = this.store.selectSignal(createView(offers, this.query).selectAll);

  /** The rows of the board. Without a filter or a sort, a new price leaves this as it is. */
  readonly ids = computed(() => {
    const { where, sortComparer } = this.query();
    if (!where && !sortComparer) return this.offers.ids();
    return this.matches().map((offer) => offer.instrument);
  });
  readonly byId = this.offers.byId;
  readonly movers = this.store.selectSignal(topMovers.selectAll);

  readonly total = this.offers.total;
  readonly loadStatus = this.offers.loadStatus;
  readonly loadError = this.offers.loadError;
  readonly connection = this.offers.connection;

  readonly selected = this.offers.selected;
  readonly selectedId = this.offers.selectedId;
  readonly selectedStatus = this.offers.statusById(this.selectedId);
  readonly selectedError = this.offers.loadErrorById(this.selectedId);

  /** The number of pushes in each batch. */
  readonly pushes$ = inject(Actions).pipe(
    ofType(offers.apiActions.pushed),
    map(
      ({ entities, updates, removedIds }) => entities.length + updates.length + removedIds.length,
    ),
  );

  constructor() {
    // A route's providers outlive its screen, and the other screens need no prices.
    this.offers.connect();
    inject(DestroyRef).onDestroy(this.offers.disconnect);
    this.load();
  }

  /** Once is enough: the feed keeps the list current, and catches up after a gap. */
  load(): void {
    if (this.loadStatus() !== 'loaded') void this.offers.load();
  }

  loadSelected(): void {
    const id = this.selectedId();
    if (id !== null) void this.offers.loadOne(id);
  }
}
