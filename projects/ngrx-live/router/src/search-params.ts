import type { ParamMap } from '@angular/router';
import type { Page, SearchQuery } from 'ngrx-live';

/** Query parameters, where `null` stands for one that is left out. */
export type SearchParams = Record<string, string | string[] | null>;

type Fields = Record<string, unknown>;

export const PAGE_PARAMS: readonly string[] = ['page', 'size'];
export const SORT_PARAMS: readonly string[] = ['sort', 'order'];

/** Keeps a row's offset a safe integer for any server. */
const MAX_PAGE = 10_000_000;

/** Turns a search into query parameters and back. Default values stay out of the URL. */
export class SearchParamsCodec {
  readonly #defaultQuery: SearchQuery;
  readonly #pageSize: number;
  readonly #maxPageSize: number;
  readonly #defaults: Fields;

  constructor(defaultQuery: SearchQuery, pageSize: number, maxPageSize: number) {
    this.#defaultQuery = defaultQuery;
    this.#pageSize = pageSize;
    this.#maxPageSize = maxPageSize;
    this.#defaults = { sort: '', order: '', ...fieldsOf(defaultQuery) };
  }

  encode(query: SearchQuery, page: Page | null): SearchParams {
    const fields = fieldsOf(query);
    const params: SearchParams = {};
    for (const [name, fallback] of Object.entries(this.#defaults)) {
      const text = toText(fields[name]);
      params[name] = `${text}` === `${toText(fallback)}` ? null : text;
    }
    params['page'] = page?.index ? `${page.index + 1}` : null;
    params['size'] = page && page.size !== this.#pageSize ? `${page.size}` : null;
    return params;
  }

  decode(params: ParamMap): { query: SearchQuery; page: Page } {
    const fields: Fields = { ...fieldsOf(this.#defaultQuery) };
    for (const [name, fallback] of Object.entries(this.#defaults)) {
      if (params.has(name)) fields[name] = fromText(params.getAll(name), fallback);
    }
    if (fields['order'] && !isSortOrder(`${fields['order']}`)) fields['order'] = 'asc';
    const isText = typeof this.#defaultQuery === 'string' && !fields['sort'];
    return {
      query: isText ? `${fields['q']}` : fields,
      page: {
        index: parseCount(params.get('page'), { fallback: 1, max: MAX_PAGE }) - 1,
        size: parseCount(params.get('size'), { fallback: this.#pageSize, max: this.#maxPageSize }),
      },
    };
  }

  /** The parameters of a URL that are ours, as they stand there. */
  read(params: ParamMap): SearchParams {
    const names = [...Object.keys(this.#defaults), ...PAGE_PARAMS];
    return Object.fromEntries(
      names.map((name) => [name, params.has(name) ? params.getAll(name) : null]),
    );
  }
}

export function changedParams(a: SearchParams, b: SearchParams): string[] {
  const text = (value: SearchParams[string]): string => JSON.stringify([value].flat());
  return Object.keys(a).filter((name) => text(a[name]) !== text(b[name]));
}

function fieldsOf(query: SearchQuery): Fields {
  return typeof query === 'string' ? { q: query } : (query as Fields);
}

function toText(value: unknown): string | string[] {
  if (Array.isArray(value)) return value.length ? value.map(String) : '';
  return `${value ?? ''}`;
}

/** A parameter takes the type of its default value. */
function fromText(texts: string[], fallback: unknown): unknown {
  const [text] = texts;
  if (Array.isArray(fallback)) return texts.filter(Boolean);
  if (typeof fallback === 'boolean') return text === 'true';
  if (typeof fallback === 'number')
    return text && Number.isFinite(Number(text)) ? Number(text) : fallback;
  return text;
}

function isSortOrder(text: string): boolean {
  return text === 'asc' || text === 'desc';
}

function isPositiveInteger(text: string): boolean {
  return /^\d+$/.test(text) && Number(text) > 0;
}

function parseCount(
  text: string | null,
  { fallback, max }: { fallback: number; max: number },
): number {
  return text && isPositiveInteger(text) ? Math.min(Number(text), max) : fallback;
}
