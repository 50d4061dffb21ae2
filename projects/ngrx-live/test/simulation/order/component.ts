import assert from 'node:assert/strict';
import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import { injectEntities } from 'ngrx-live';
import { connectForm } from 'ngrx-live/forms';

/** Holds one row in each way that an app can, by the id that the row had when it came on show. */
export class Component {
  private injector;
  private holders;
  /** The names of the holders that have had the row. */
  private filled = new Set();

  constructor(
    private world,
    private screen,
    public row,
  ) {
    const { feature, collection, route } = screen;
    this.injector = createEnvironmentInjector([], route);
    runInInjectionContext(this.injector, () => {
      const entities = injectEntities(feature, () => [row.id]);
      const form = connectForm(
        new FormGroup({ name: new FormControl('') }) as never,
        feature,
        row.id,
      );
      const result = collection.searchResult();
      this.holders = {
        'the selection': () => [collection.selected()],
        'a result set': () => result().entities,
        injectEntities: entities,
        'a form': () => [form.entity()],
      };
    });
    collection.select(row.id);
    collection.search();
  }

  destroy() {
    this.injector.destroy();
    this.screen.component = null;
  }

  /** Whatever held a row holds it under its new id. */
  check() {
    const { world, screen, row } = this;
    const { ledger } = world;
    if (!world.isQuiet || ledger.open.some(({ tag }) => tag === row.tag)) return;
    const id = ledger.currentId(row.id);
    // The row is gone, or has an id that no reply has told.
    if (!screen.collection.byId(id)()) return this.destroy();
    for (const [name, rowsOf] of Object.entries<() => { id }[]>(this.holders)) {
      const isHeld = rowsOf().some((each) => `${each?.id}` === id);
      if (isHeld) this.filled.add(name);
      // A search has only what the server had, and an undo does not put a deleted row back in it.
      const isExempt = name === 'a result set' && (!this.filled.has(name) || this.wasDeleted());
      assert(isHeld || isExempt, `${name} has lost ${row.tag}, whose id is now ${id}`);
    }
    if (id.startsWith('slug') && id !== row.id) world.occurred('a component followed a new id');
  }

  private wasDeleted() {
    const writes = this.world.ledger.ofRow(this.row.tag);
    return writes.some(({ operation }) => operation === 'remove');
  }
}
