import { map, Observable } from 'rxjs';
import {
  BackendContext,
  BackendSearchReply,
  BackendSearchRequest,
  PartialList,
} from '../runtime/entity-backend';
import { EntityId } from '../table/table';
import { Envelope } from './envelope';
import { withoutBypass } from './freshness';
import { Exchange, urlOfLink } from './links';
import { pagingIn, searchParams, signsOfPaging } from './paging';
import { Requests } from './requests';
import { RestOptions } from './rest-options';
import { Routes } from './routes';

/** What the reads and the writes of a REST back end work with. */
export interface Api<T> {
  readonly context: BackendContext<T>;
  readonly options: RestOptions<T>;
  readonly routes: Routes<T>;
  readonly requests: Requests<T>;
  readonly envelope: Envelope<T>;
}

export function list<T>({
  options,
  routes,
  requests,
  envelope,
}: Api<T>): Observable<T[] | PartialList> {
  return requests.send(routes.of('list'), { operation: 'list' }).pipe(
    map((exchange) => {
      const records = envelope.listIn(exchange, 'list');
      if (options.pagedList === false) return records;
      const { total, hasNext } = signsOfPaging(options.search ?? {}, exchange.response);
      const isPartial = hasNext || (total !== null && total > records.length);
      return isPartial ? { isPartial, records, total } : records;
    }),
  );
}

export function rowIn<T>({ envelope }: Api<T>, exchange: Exchange): T | null {
  const data = envelope.dataIn(exchange, 'get');
  // Servers that find a row by a filter answer with a list.
  return (Array.isArray(data) && data.length <= 1 ? (data[0] ?? null) : data) as T | null;
}

export function get<T>(api: Api<T>, id: EntityId): Observable<T | null> {
  return api.requests
    .send(api.routes.of('get', id), { operation: 'get', id })
    .pipe(map((exchange) => api.envelope.marked([rowIn(api, exchange) as T], exchange)[0]));
}

/** One page of the list, or of a search. */
export function page<T>(
  api: Api<T>,
  operation: 'list' | 'search',
  request: BackendSearchRequest,
): Observable<BackendSearchReply<T>> {
  const { search = {} } = api.options;
  return askForPage(api, operation, request).pipe(
    map((exchange) => {
      const entities = api.envelope.listIn(exchange, operation);
      const paging = pagingIn(search, exchange.response);
      if (search.paging !== 'link' || paging.nextCursor === undefined)
        return { entities, ...paging };
      const next = urlOfLink(exchange, `${paging.nextCursor}`);
      return { entities, ...paging, nextCursor: withoutBypass(next, exchange.request) };
    }),
  );
}

function askForPage<T>(
  { options: { search = {} }, routes, requests }: Api<T>,
  operation: 'list' | 'search',
  request: BackendSearchRequest,
): Observable<Exchange> {
  if (search.paging === 'link' && request.cursor != null) {
    return requests.send({ method: 'GET', url: `${request.cursor}`, isLink: true }, { operation });
  }
  const { route, query } = routes.ofQuery(operation, request.query);
  const params = searchParams(search, { ...request, query });
  return requests.send(
    route,
    { operation },
    route.method === 'GET' ? { params } : { body: params },
  );
}
