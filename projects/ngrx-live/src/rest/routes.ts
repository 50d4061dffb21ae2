import { isObject } from '../adapter/equality';
import { BackendContext, Scope } from '../runtime/entity-backend';
import { messageFor } from '../runtime/errors';
import { fillUrl, isDotSegment, namesIn } from '../runtime/fill-url';
import { EntityId } from '../table/table';
import { RestOperation, RestOptions } from './rest-options';

export interface Route {
  readonly method: string;
  readonly url: string;
  /** Whether the server gave the URL, with all its parameters. */
  readonly isLink?: boolean;
}

type RouteName = RestOperation | 'command';

/** Names a request in an error. The query is left out, as it may hold a key. */
export function describe({ method, url }: Route): string {
  return `${method} ${url.split('?')[0]}`;
}

function defaultMethod<T>({ updateMethod = 'PATCH' }: RestOptions<T>, name: RouteName): string {
  switch (name) {
    case 'create':
    case 'createMany':
    case 'command':
      return 'POST';
    case 'upsert':
      return 'PUT';
    case 'update':
    case 'updateMany':
      return updateMethod;
    case 'remove':
    case 'removeMany':
      return 'DELETE';
    default:
      return 'GET';
  }
}

/** An entry of `urls` may start with a method, as in `'POST /api/offers/:id/delete'`. */
function template<T>(options: RestOptions<T>, name: RouteName, fallback: string): Route {
  const { urls = {} } = options;
  const text = (name === 'search' ? (urls.search ?? urls.list) : urls[name]) ?? fallback;
  const method = /^([A-Z]+) /.exec(text)?.[1];
  return method
    ? { method, url: text.slice(method.length + 1) }
    : { method: defaultMethod(options, name), url: text };
}

/** Whether an operation's body replaces the entity, so that it must be whole. */
export function replaces<T>(options: RestOptions<T>, operation: RestOperation): boolean {
  return template(options, operation, '').method === 'PUT';
}

/** Puts the feature's URL in place of a leading `:url`. Its query stays at the end. */
function withBase(url: string, base: string): string {
  if (!/^:url\b/.test(url)) return url;
  const [, path, query] = /^([^?]*?)\/*(?:\?(.*))?$/.exec(base) ?? [];
  const joined = path + url.slice(':url'.length);
  return query ? `${joined}${joined.includes('?') ? '&' : '?'}${query}` : joined;
}

function adviceFor(placeholder: string): string {
  return typeof ngDevMode === 'undefined' || ngDevMode
    ? ` Use \`urls\` with "?id=${placeholder}".`
    : '';
}

/** As a whole parameter, `:ids` repeats it. Elsewhere the ids are joined by commas. */
function withIds(feature: string, url: string, ids: readonly EntityId[]): string {
  const texts = ids.map(encodeURIComponent);
  const joined = (): string => {
    // Most servers decode before they split, so even an escaped comma would name other rows.
    const unfit = ids.find((id) => `${id}`.includes(','));
    if (unfit === undefined) return texts.join();
    const text = `cannot join the id "${unfit}" to others by commas.${adviceFor(':ids')}`;
    throw new Error(messageFor(feature, text));
  };
  return url
    .replace(/([^?&]+=):ids(?=&|$)/g, (_, name) => texts.map((id) => name + id).join('&'))
    .replace(/:ids\b/g, joined);
}

/** Whether a bulk delete goes to the collection's own URL, with its ids in the body alone. */
export function isBareDelete<T>(base: string, options: RestOptions<T>): boolean {
  if (!options.urls?.removeMany) return false;
  const route = template(options, 'removeMany', base);
  const url = withBase(route.url, base);
  const pathOf = (text: string): string => text.replace(/\/*(\?.*)?$/, '');
  return route.method === 'DELETE' && pathOf(url) === pathOf(base) && !/:ids\b/.test(url);
}

/** The method and URL of each operation. */
export class Routes<T> {
  readonly #context: BackendContext<T>;
  readonly #base: string;
  readonly #options: RestOptions<T>;

  constructor(context: BackendContext<T>, base: string, options: RestOptions<T>) {
    this.#context = context;
    this.#base = base;
    this.#options = options;
  }

  of(operation: RestOperation, id?: EntityId): Route {
    return this.#inScope(
      id === undefined ? this.#template(operation) : this.#ofRow(operation, id, '/:id'),
    );
  }

  ofCommand(id: EntityId, command: string): Route {
    const { method, url } = this.#ofRow('command', id, '/:id/:command');
    return this.#inScope({ method, url: fillUrl(url, { command }) });
  }

  /** A query's fields fill `:name` in the URL. The `query` that is returned has the others. */
  ofQuery(operation: 'list' | 'search', query: unknown): { route: Route; query: unknown } {
    const route = this.of(operation);
    const names = namesIn(route.url);
    const fields = isObject(query) ? Object.entries(query) : [];
    const inUrl = fields.filter(([name, value]) => names.includes(name) && value != null);
    const url = fillUrl(route.url, Object.fromEntries(inUrl) as Scope);
    // An interceptor may fill a name of the feature's own URL.
    const lacking = namesIn(url).find((name) => !namesIn(this.#base).includes(name));
    if (lacking && operation === 'search' && this.#options.urls?.search) {
      throw new Error(`its query has no "${lacking}" for \`urls.search\`.`);
    }
    const others = fields.filter((field) => !inUrl.includes(field));
    return { route: { ...route, url }, query: inUrl.length ? Object.fromEntries(others) : query };
  }

  ofBulk(operation: RestOperation, ids: readonly EntityId[]): Route {
    const { method, url } = this.of(operation);
    const dots = ids.find(isDotSegment);
    if (dots !== undefined && url.split('?')[0].includes('/:ids')) throw this.#dotError(dots);
    return { method, url: withIds(this.#context.name, url, ids) };
  }

  takesIds(operation: RestOperation): boolean {
    return /:ids\b/.test(this.#template(operation).url);
  }

  #template(name: RouteName, fallback = this.#base, base = this.#base): Route {
    const { method, url } = template(this.#options, name, fallback);
    return { method, url: withBase(url, base) };
  }

  #ofRow(name: RouteName, id: EntityId, path: string): Route {
    // The scope goes in first, as one of its values may be called `id` too.
    const base = fillUrl(this.#base, this.#context.scope);
    const { method, url } = this.#template(name, base.replace(/\/*(\?|#|$)/, `${path}$1`), base);
    if (isDotSegment(id) && url.split('?')[0].includes('/:id')) throw this.#dotError(id);
    return { method, url: url.replace(/:id\b/g, () => encodeURIComponent(id)) };
  }

  #dotError(id: EntityId): Error {
    const text = `cannot put the id "${id}" in a URL's path.${adviceFor(':id')}`;
    return new Error(messageFor(this.#context.name, text));
  }

  #inScope({ method, url }: Route): Route {
    return { method, url: fillUrl(url, this.#context.scope) };
  }
}
