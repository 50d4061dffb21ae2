import { HttpClient, HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { inject, Injector, runInInjectionContext } from '@angular/core';
import { catchError, Observable, of, throwIfEmpty } from 'rxjs';
import { messageFor } from '../feature/config';
import { errorWith } from '../providers/errors';
import { EntityId } from '../table/table';
import { RestOperation, RestOptions, RestParams } from './rest-options';

export interface Route {
  readonly method: string;
  readonly url: string;
}

export type Send = (
  route: Route,
  body?: unknown,
  params?: RestParams,
) => Observable<HttpResponse<unknown>>;

const ID = /:id\b/g;

export function routeFor<T>(
  name: string,
  base: string,
  { urls, updateMethod = 'PATCH' }: RestOptions<T>,
  operation: RestOperation,
  id?: EntityId,
): Route {
  const methods: Partial<Record<RestOperation, string>> = {
    create: 'POST',
    createMany: 'POST',
    upsert: 'PUT',
    update: updateMethod,
    updateMany: updateMethod,
    remove: 'DELETE',
    removeMany: 'DELETE',
  };
  const fallback = id === undefined ? base : base.replace(/\/*(\?|#|$)/, '/:id$1');
  const given = urls?.[operation] ?? (operation === 'search' ? urls?.list : undefined) ?? fallback;
  const [, method = methods[operation] ?? 'GET', url] = /^(?:([A-Z]+) )?(.*)/.exec(given) ?? [];
  if (id === undefined) return { method, url };

  // No encoding keeps a browser from reading these as "this folder" and "the one above".
  if (/^\.{0,2}$/.test(`${id}`) && url.split('?')[0].includes('/:id')) {
    throw new Error(
      messageFor(name, `cannot put the id "${id}" in a URL's path. Use \`urls\` with "?id=:id".`),
    );
  }
  return { method, url: url.replace(ID, () => encodeURIComponent(id)) };
}

/** Names a request in an error. The query is left out, as it may hold a key. */
export const describe = ({ method, url }: Route): string => `${method} ${url.split('?')[0]}`;

/** `withFetch()` does not keep a body that it could not parse, so the header has to tell. */
function isPage({ error, headers }: HttpErrorResponse): boolean {
  const text = error?.text;
  return typeof text === 'string'
    ? /^\s*</.test(text)
    : !!headers.get('Content-Type')?.includes('html');
}

function causeOf(response: HttpErrorResponse): string {
  const { status } = response;
  if (!status) return 'no answer (the server is unreachable, or CORS blocks it)';
  if (status >= 300) return `status ${status}`;
  return isPage(response) ? 'an HTML page, not JSON,' : 'a body that is not JSON';
}

export function injectSend<T>(name: string, options: RestOptions<T>): Send {
  const http = inject(HttpClient);
  const injector = inject(Injector);
  const { context, withCredentials } = options;
  const valueOf = <V extends object>(option?: V | (() => V)): V | undefined =>
    typeof option === 'function' ? runInInjectionContext(injector, option as () => V) : option;

  return (route, body, params) => {
    const entries = Object.entries({ ...valueOf(options.params), ...params });
    return http
      .request(route.method, route.url, {
        body,
        context,
        withCredentials,
        headers: valueOf(options.headers),
        params: Object.fromEntries(entries.filter(([, value]) => value != null)) as never,
        observe: 'response',
        // Replies cross from the rendering server with the feature, and need not do so twice.
        transferCache: false,
      })
      .pipe(
        // An interceptor that swallows an error must not make a refused write look saved.
        throwIfEmpty(() => new Error(`an interceptor ended ${describe(route)} without a reply.`)),
        catchError((error: unknown) => {
          if (!(error instanceof HttpErrorResponse)) throw error;
          const { status, headers } = error;
          // Some servers confirm a write with the text "OK". A login page confirms nothing.
          if (route.method !== 'GET' && status >= 200 && status < 300 && !isPage(error)) {
            return of(new HttpResponse({ status, headers }));
          }
          throw errorWith(messageFor(name, `got ${causeOf(error)} from ${describe(route)}.`), {
            status,
            body: status >= 300 ? error.error : error.error?.text,
          });
        }),
      );
  };
}
