import { FetchBackend, HttpBackend, HttpRequest, HttpResponseBase } from '@angular/common/http';
import { inject } from '@angular/core';
import { Exchange, finalUrl } from './links';

/** Whether a browser may answer the same request from its cache, unasked (RFC 9111, 4.2). */
function mayBeReused({ headers }: HttpResponseBase): boolean {
  const control = headers.get('Cache-Control') ?? '';
  // `no-cache="set-cookie"` is about that header alone.
  if (/no-cache(?!=)|no-store/i.test(control)) return false;
  if (/stale-while-revalidate/i.test(control)) return true;
  if (/max-age=0\b/i.test(control)) return false;
  const expires = headers.get('Expires');
  if (/max-age/i.test(control)) return true;
  return expires === null ? headers.has('Last-Modified') : Date.parse(expires) > Date.now();
}

/**
 * A link may repeat the parameter that got its request past the cache. One more would be added for
 * each page, and no two links would be equal, so a loop would not show.
 */
export function withoutBypass(link: string, { params }: HttpRequest<unknown>): string {
  const start = link.indexOf('?') + 1;
  if (!start || !params.has('_')) return link;
  const pairs = link.slice(start).split('&');
  const kept = pairs.filter((pair) => pair !== `_=${params.get('_')}`);
  return kept.length ? link.slice(0, start) + kept.join('&') : link.slice(0, start - 1);
}

/**
 * Sees to it that the server answers each read. An old list from the browser's cache would undo
 * pushes and writes. It is made in an injection context.
 */
export class Freshness {
  readonly #usesFetch = inject(HttpBackend, { optional: true }) instanceof FetchBackend;
  /** How XHR gets past the cache, once a reply has shown that it must. */
  #bypass: 'header' | 'parameter' | null = null;
  #serial = 0;

  apply(request: HttpRequest<unknown>): HttpRequest<unknown> {
    if (request.method !== 'GET') return request;
    if (this.#usesFetch) return request.cache ? request : request.clone({ cache: 'no-cache' });
    if (this.#bypass === 'header')
      return request.clone({ setHeaders: { 'Cache-Control': 'no-cache' } });
    if (this.#bypass === null) return request;
    return request.clone({ setParams: { _: `${Date.now()}${this.#serial++}` } });
  }

  /** Learns from the reply to a read. Returns whether it may have come from the cache. */
  isInDoubt(sent: Exchange<HttpResponseBase>, { wasBypassed }: { wasBypassed: boolean }): boolean {
    const { location } = globalThis;
    const isPlainRead = sent.request.method === 'GET' && !wasBypassed && !this.#usesFetch;
    if (!isPlainRead || !location || !mayBeReused(sent.response)) return false;
    // On another origin the header would need a CORS preflight, which the server may refuse.
    this.#bypass = finalUrl(sent).origin === location.origin ? 'header' : 'parameter';
    return true;
  }
}
