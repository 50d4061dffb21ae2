import { Component } from '@angular/core';
import { injectCollection } from 'ngrx-live';
import { notes } from './notes.state';
import { offers } from './offers/offers.state';

@Component({
  selector: 'app-rendered-page',
  template: `
    <div id="data">
      <p id="offer">{{ offers.selected()?.name ?? 'No offer' }}</p>
      <p id="note">{{ notes.selected()?.text ?? 'No note' }}</p>
      <p id="total">{{ offers.total() + notes.total() }}</p>
    </div>
    <p id="connection">{{ offers.connection() }}</p>
  `,
})
export class RenderedPage {
  protected readonly notes = injectCollection(notes);
  protected readonly offers = injectCollection(offers);
}
