import type { HttpRequest, HttpResponse } from '@angular/common/http';
import { at, itemsOf } from './json';
import { paramsIn } from './query';

// Most filters of django-filter read only the last of a repeated parameter. One that is declared
// for several choices reads them all, and the lookups `in` and `range` split one at its commas.

const SPLITS_AT_COMMAS = /__(in|range)$/;

function listsIn(url: string): [name: string, values: string[]][] {
  const params = paramsIn(url);
  return [...new Set(params.keys())]
    .map((name): [string, string[]] => [name, params.getAll(name)])
    .filter(([, values]) => values.length > 1);
}

function joined(name: string, values: readonly string[]): string {
  const unfit = values.find((value) => value.includes(','));
  if (unfit === undefined) return values.join();
  throw new Error(`django-filter would split "${unfit}" at its comma, in ${name}.`);
}

export function withJoinedLists(request: HttpRequest<unknown>): HttpRequest<unknown> {
  return listsIn(`?${request.params}`)
    .filter(([name]) => SPLITS_AT_COMMAS.test(name))
    .reduce(
      (sent, [name, values]) => sent.clone({ setParams: { [name]: joined(name, values) } }),
      request,
    );
}

/** Only a row with another value than the last shows that the server has read the whole list. */
export function hintAtLostValues({ url, body }: HttpResponse<unknown>, settled: Set<string>): void {
  for (const [name, values] of listsIn(url ?? '')) {
    if (settled.has(name)) continue;
    settled.add(name);
    const found = itemsOf(at(body, 'results') ?? body).map((record) => `${at(record, name)}`);
    if (values.slice(0, -1).some((value) => found.includes(value))) continue;
    console.warn(
      `ngrx-live: ${url?.split('?')[0]} may have read only the last value of "${name}", as django-filter ` +
        `does by default. Search by ${name}__in and allow that lookup, or use a MultipleChoiceFilter.`,
    );
  }
}
