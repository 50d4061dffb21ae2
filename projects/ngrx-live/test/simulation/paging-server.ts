import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { of, throwError } from 'rxjs';

/** A server that pages its rows in one of the usual ways, and whose rows others keep changing. */
export class PagingServer {
  rows;
  requests = 0;
  /** How many more requests may fail. */
  failures = 0;
  readonly setting;
  private lastId = 0;

  constructor(private random) {
    this.setting = {
      paging: random.pick(['page', 'offset', 'cursor']),
      cap: random.pick([Infinity, 3, 10, 15]),
      tellsTotal: random.chance(0.8),
      /** How it answers for no rows, and for a page past the last. */
      empty: random.pick([[], null, 204]),
      failsPastEnd: random.chance(0.3),
    };
    this.rows = Array.from({ length: random.below(60) }, () => this.newRow()).sort(byRank);
  }

  /** Rows are only added or only deleted: numbered pages cannot show both at once. */
  change() {
    const { random } = this;
    const adds = random.chance(0.5);
    for (let count = 1 + random.below(4); count > 0; count--) {
      if (adds) this.rows = [...this.rows, this.newRow()].sort(byRank);
      else this.rows = this.rows.filter((_, index, all) => index !== (count * 7) % all.length);
    }
  }

  /** Changes each row, and none of their places. */
  editAll() {
    this.rows = this.rows.map((row) => ({ ...row, isEdited: true }));
  }

  handle({ params }) {
    const { paging, cap, tellsTotal, empty, failsPastEnd } = this.setting;
    this.requests++;
    if (this.failures && this.random.chance(0.4)) {
      this.failures--;
      return throwError(() => new HttpErrorResponse({ status: 503 }));
    }
    const size = Math.min(cap, Number(params.get('size')));
    const start = {
      page: () => (Number(params.get('page')) - 1) * size,
      offset: () => Number(params.get('offset')),
      cursor: () =>
        this.rows.filter(({ rank }) => rank <= Number(params.get('cursor') ?? -1)).length,
    }[paging]();
    const data = this.rows.slice(start, start + size);
    if (!data.length && start > 0 && failsPastEnd && paging !== 'cursor') {
      return throwError(() => new HttpErrorResponse({ status: 404 }));
    }
    if (!this.rows.length && empty === 204) return of(new HttpResponse({ status: 204 }));
    const hasNext = paging === 'cursor' && start + size < this.rows.length;
    const body = {
      data: data.length || empty === 204 ? data : empty,
      ...(tellsTotal && { total: this.rows.length }),
      ...(hasNext && { nextCursor: `${data.at(-1).rank}` }),
    };
    return of(new HttpResponse({ body }));
  }

  private newRow() {
    return { id: ++this.lastId, rank: this.random.next() };
  }
}

const byRank = (a, b) => a.rank - b.rank;
