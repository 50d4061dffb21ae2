import {
  HttpClient,
  HttpContext,
  HttpErrorResponse,
  HttpHeaders,
  HttpRequest,
  HttpResponse,
  HttpResponseBase,
} from '@angular/common/http';
import { DestroyRef, inject, Injector, runInInjectionContext } from '@angular/core';
import { catchError, filter, map, Observable, of, switchMap, throwIfEmpty } from 'rxjs';
import { BackendContext } from '../runtime/entity-backend';
import { errorWith, isNotFound, messageFor } from '../runtime/errors';
import { Freshness } from './freshness';
import { errorOfResponse, isPage } from './http-errors';
import { Exchange } from './links';
import { notIn, toHttpParams } from './params';
import { RestOptions, RestParams, RestRequestInfo } from './rest-options';
import { describe, Route } from './routes';

export interface Content {
  readonly body?: unknown;
  readonly params?: RestParams;
  readonly idempotencyKey?: string;
}

/** Interceptors write to a request's context, so each request has a copy. */
function copyOf(context?: HttpContext): HttpContext {
  const copy = new HttpContext();
  if (context) for (const token of context.keys()) copy.set(token, context.get(token));
  return copy;
}

/** Sends requests through `HttpClient`. It is made in an injection context. */
export class Http<T> {
  readonly #context: BackendContext<T>;
  readonly #options: RestOptions<T>;
  readonly #client = inject(HttpClient);
  readonly #injector = inject(Injector);
  readonly #lifetime = inject(DestroyRef);
  readonly #freshness = new Freshness();

  constructor(context: BackendContext<T>, options: RestOptions<T>) {
    this.#context = context;
    this.#options = options;
  }

  send(route: Route, content: Content, about: RestRequestInfo<T>): Observable<Exchange> {
    this.#context.assertSameUser();
    const plain = this.#requestFor(route, content);
    const fresh = this.#freshness.apply(plain);
    const request = this.#prepare(fresh, about);
    const isInDoubt = (response: HttpResponseBase): boolean =>
      plain.method === 'GET' &&
      this.#freshness.isInDoubt({ request, response }, { wasBypassed: fresh !== plain });
    return this.#replyTo(request).pipe(
      map((response) => (isInDoubt(response) ? null : response)),
      catchError((error: unknown) => {
        if (!(error instanceof HttpErrorResponse)) throw error;
        // A browser keeps a 404 too, and the row may have been created since.
        return of(isNotFound(error) && isInDoubt(error) ? null : this.#recover(request, error));
      }),
      switchMap((response) =>
        response ? of({ request, response }) : this.send(route, content, about),
      ),
    );
  }

  #requestFor(
    { method, url, isLink }: Route,
    { body = null, params, idempotencyKey }: Content,
  ): HttpRequest<unknown> {
    const options = this.#options;
    const standing = this.#valueOf(options.params) ?? {};
    const headers = new HttpHeaders(this.#valueOf(options.headers));
    return new HttpRequest(method, url, body, {
      context: copyOf(options.context),
      withCredentials: options.withCredentials,
      // The header is a structured field, whose text has quotes.
      headers: idempotencyKey ? headers.set('Idempotency-Key', `"${idempotencyKey}"`) : headers,
      params: toHttpParams(isLink ? notIn(url, standing) : { ...standing, ...params }),
      // Replies cross from the rendering server with the feature, and need not do so twice.
      transferCache: false,
    });
  }

  #prepare(request: HttpRequest<unknown>, about: RestRequestInfo<T>): HttpRequest<unknown> {
    const { prepare } = this.#options;
    const prepared = prepare ? this.#call(() => prepare(request, about)) : request;
    if (prepared instanceof HttpRequest) return prepared;
    throw new Error(messageFor(this.#context.name, 'needs `prepare` to return a request.'));
  }

  #replyTo(request: HttpRequest<unknown>): Observable<HttpResponse<unknown>> {
    return this.#client.request<unknown>(request).pipe(
      filter((event) => event instanceof HttpResponse),
      // An interceptor that swallows an error leaves it open whether a write was saved.
      throwIfEmpty(() =>
        errorWith(`an interceptor ended ${describe(request)} without a reply.`, { status: 0 }),
      ),
    );
  }

  /** Some servers confirm a write with the text "OK". A login page confirms nothing. */
  #recover(request: HttpRequest<unknown>, error: HttpErrorResponse): HttpResponse<unknown> {
    const { status, headers, url } = error;
    if (request.method !== 'GET' && status >= 200 && status < 300 && !isPage(error)) {
      return new HttpResponse({ status, headers, url: url ?? undefined });
    }
    throw errorOfResponse(error, {
      name: this.#context.name,
      route: request,
      options: this.#options,
    });
  }

  /** Queued writes outlive a route's injector. They can go on, unless the app's function injects. */
  #call<V>(own: () => V): V {
    return this.#lifetime.destroyed ? own() : runInInjectionContext(this.#injector, own);
  }

  #valueOf<V extends object>(option?: V | (() => V)): V | undefined {
    return typeof option === 'function' ? this.#call(option as () => V) : option;
  }
}
