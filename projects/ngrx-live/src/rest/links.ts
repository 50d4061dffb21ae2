import type { HttpRequest, HttpResponse, HttpResponseBase } from '@angular/common/http';

/** A request as this library made it, before any interceptor, and its response. */
export interface Exchange<Response extends HttpResponseBase = HttpResponse<unknown>> {
  readonly request: HttpRequest<unknown>;
  readonly response: Response;
}

/** Stands for the page's origin, where a mock tells none. */
const SOME_ORIGIN = 'http://page.invalid';

const isAbsolute = (url: string): boolean => /^([a-z][\w+.-]*:)?\/\//i.test(url);

const pathOf = (url: string): string => new URL(url, SOME_ORIGIN).pathname;

const withoutFinalSlash = (path: string): string => path.replace(/\/$/, '');

const lastSegmentOf = (path: string): string => withoutFinalSlash(path).replace(/.*\//, '');

/** The URL that answered. */
export function finalUrl({ request, response }: Exchange<HttpResponseBase>): URL {
  return new URL(response.url ?? request.url, SOME_ORIGIN);
}

/** The target of `rel="next"` in a `Link` header (RFC 8288). */
export function nextInHeader(header: string | null): string | undefined {
  const links = header?.matchAll(/<([^>]*)>((?:"(?:[^"\\]|\\.)*"|[^,"])*)/g) ?? [];
  for (const [, target, parameters] of links) {
    const [, quoted, bare] = /;\s*rel\s*=\s*(?:"([^"]*)"|([^\s;]+))/i.exec(parameters) ?? [];
    if ((quoted ?? bare)?.toLowerCase().split(/\s+/).includes('next')) return target;
  }
  return undefined;
}

/**
 * The URL to ask for a link in a reply. It is on the API's origin whatever the link says, since the
 * app's credentials go with it, and a server behind a proxy names its inner host. It has the form
 * of the app's own URLs, since an interceptor may put a host or a prefix before those.
 */
export function urlOfLink(exchange: Exchange, link: string): string {
  const { url } = exchange.request;
  const answered = finalUrl(exchange);
  const given = new URL(link, answered);
  const { origin } = isAbsolute(url) ? new URL(url, answered) : answered;
  // The proxy may have taken a prefix off the path as well.
  const lacksPrefix = given.origin !== origin && answered.pathname.endsWith(given.pathname);
  const target = new URL(given.search, origin);
  target.pathname = (lacksPrefix ? answered : given).pathname;
  if (isAbsolute(url)) return origin + target.pathname + target.search;

  // A redirect may have added or dropped a final slash.
  const ownPath = withoutFinalSlash(url.split('?')[0]);
  const pathname = withoutFinalSlash(answered.pathname);
  const prefix = pathname.endsWith(ownPath)
    ? pathname.slice(0, pathname.length - ownPath.length)
    : '';
  const path = target.pathname.startsWith(prefix) ? target.pathname.slice(prefix.length) : null;
  // A path that starts with two slashes, or as a scheme does, would name a host.
  const isPath = path !== null && !/^(\/\/|[a-z][\w+.-]*:)/i.test(path);
  return (isPath ? path : origin + target.pathname) + target.search;
}

/** The id in a link to a row of this collection, such as one with the host behind a proxy. */
export function idInLink({ request }: Exchange, link: string): string | null {
  const segmentsOf = (url: string): string[] => pathOf(url).split('/').filter(Boolean);
  const [collection, id] = segmentsOf(link).slice(-2);
  return id && collection === segmentsOf(request.url).at(-1) ? decodeURIComponent(id) : null;
}

/** Whether another resource answered. An interceptor may change how a path starts, or add `.json`. */
export function ledElsewhere(exchange: Exchange): boolean {
  const asked = lastSegmentOf(pathOf(exchange.request.url));
  return !lastSegmentOf(finalUrl(exchange).pathname).startsWith(asked);
}

/** XHR does not tell, but most redirects show at the end of the path, as in a final slash. */
export function wasRedirected(exchange: Exchange): boolean {
  const { request, response } = exchange;
  const endsInSlash = (path: string): boolean => path.endsWith('/');
  const asked = pathOf(request.url);
  const slashDiffers = endsInSlash(asked) !== endsInSlash(finalUrl(exchange).pathname);
  return response.redirected ?? (asked !== '/' && (slashDiffers || ledElsewhere(exchange)));
}
