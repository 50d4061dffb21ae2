import type { Locator, Page } from 'playwright-core';

export function offerPath(instrument: string): string {
  return `/api/offers/${encodeURIComponent(instrument)}`;
}

export class OffersScreen {
  readonly board: Locator;
  readonly pairs: Locator;
  readonly count: Locator;
  readonly filter: Locator;
  readonly pane: Locator;
  readonly heading: Locator;
  readonly bid: Locator;

  constructor(readonly page: Page) {
    this.board = page.getByRole('listbox', { name: 'Offers' });
    this.pairs = this.board.getByRole('option').locator('b');
    this.count = page.getByText(/\d offers/);
    this.filter = page.getByRole('searchbox', { name: 'Filter offers' });
    this.pane = page.getByRole('region', { name: 'Selected offer' });
    this.heading = this.pane.getByRole('heading');
    this.bid = this.pane.locator('app-price[side=bid]');
  }

  row(instrument: string): Locator {
    return this.board.getByRole('option', { name: instrument });
  }

  bidOf(instrument: string): Locator {
    return this.row(instrument).locator('app-price[side=bid]');
  }

  sortBy(column: string): Promise<void> {
    return this.page.getByRole('group', { name: 'Sort by' }).getByText(column).click();
  }
}
