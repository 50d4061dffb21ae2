import type { HttpResponse } from '@angular/common/http';
import { catchError, map, Observable, of, switchMap } from 'rxjs';
import { isObject } from '../adapter/equality';
import { attempt, Config, messageFor } from '../feature/config';
import { errorWith } from '../providers/errors';
import { EntityPlugin } from '../providers/plugin';
import { EntityId } from '../table/table';
import { BackendSearchRequest, EntityBackend } from './entity-backend';
import { createParser, Parser } from './parser';
import { RestOperation, RestOptions, RestParams, RestSearchOptions } from './rest-options';
import { describe, injectSend, Route, routeFor } from './rest-request';
import { backendPlugin } from './with-backend';

/**
 * Connects a feature's `actions` to a REST API, through `HttpClient` and its interceptors:
 * `GET` and `POST` on `url`, and `GET`, `PATCH` and `DELETE` on `url/:id`.
 *
 * @example
 * withRest('/api/offers', { unwrap: 'data' });
 */
export function withRest<T>(url: string, options: RestOptions<T> = {}): EntityPlugin<T> {
  const parse = createParser(options.map);
  return backendPlugin((config) => restBackend(config, url, options, parse), options, parse);
}

function at(body: unknown, path: string): unknown {
  return path.split('.').reduce((value, key) => (isObject(value) ? value[key] : undefined), body);
}

function searchParams(
  { paging, names, toParams, firstPage = 1 }: RestSearchOptions,
  { query, page, cursor }: BackendSearchRequest,
): RestParams {
  let position: object = { cursor };
  if (page && paging === 'offset') position = { offset: page.index * page.size };
  else if (page && paging !== 'cursor') position = { page: page.index + firstPage };
  const rename = (params: object, skip: string[] = []): [string, unknown][] =>
    Object.entries(params).map(([key, value]) => [
      names && Object.hasOwn(names, key) && !skip.includes(key) ? names[key] : key,
      value,
    ]);
  const entries = [
    // A filter may well be called `size`. Renaming the paging parameter then makes room for it.
    ...rename(toParams?.(query) ?? (isObject(query) ? query : { q: query }), [
      'page',
      'offset',
      'cursor',
      'size',
    ]),
    ...rename({ ...position, size: page?.size }),
  ];
  return Object.fromEntries(
    entries.filter(([, value]) => value !== '' && value != null),
  ) as RestParams;
}

/** It answers with records as they came. `options.map` makes entities of them later. */
function restBackend<T>(
  { name, idIn, idOf }: Config<T>,
  base: string,
  options: RestOptions<T>,
  parse: Parser<T>,
): EntityBackend<T> {
  const { urls = {}, unwrap, search = {}, serialize = (changes) => changes } = options;
  const send = injectSend(name, options);
  const route = (operation: RestOperation, id?: EntityId): Route =>
    routeFor(name, base, options, operation, id);
  const hasId = (record: unknown): boolean => idIn(attempt(() => parse(record, true))) !== null;

  function dataIn({ body }: HttpResponse<unknown>, operation: RestOperation): unknown {
    if (!unwrap || body === null) return body;
    if (typeof unwrap === 'function') return unwrap(body as never, operation);
    // Many APIs wrap lists only, and a bare record may well have a field named `data`.
    const inner = at(body, unwrap);
    if (inner === undefined) return body;
    const isBare = !/list|search|Many/.test(operation) && hasId(body) && !hasId(inner);
    return isBare ? body : inner;
  }

  function listIn(response: HttpResponse<unknown>, operation: 'list' | 'search'): T[] {
    const data = dataIn(response, operation);
    if (Array.isArray(data)) return data;
    const kind = isObject(data) ? 'an object' : JSON.stringify(data)?.slice(0, 40);
    const cure = 'Pass `unwrap` to withRest() to pick the list out.';
    throw new Error(
      messageFor(name, `got ${kind} from ${describe(route(operation))}, not an array. ${cure}`),
    );
  }

  const call = (operation: RestOperation, id?: EntityId, body?: unknown): Observable<T> =>
    send(route(operation, id), body).pipe(map((response) => dataIn(response, operation) as T));

  const isWhole = (operation: RestOperation): boolean => route(operation, 0).method === 'PUT';

  const bulk = (operation: RestOperation, items: readonly unknown[]): Observable<(T | Error)[]> =>
    call(operation, undefined, items).pipe(
      map((replies) =>
        (Array.isArray(replies) ? replies : []).map((reply) => {
          if (!(reply?.status >= 400 && 'error' in reply)) return reply;
          const cause = `${describe(route(operation))} refused it with status ${reply.status}.`;
          return errorWith(cause, { status: reply.status, body: reply.error });
        }),
      ),
    );

  const optional: EntityBackend<T> = {
    upsert: (entity) => call('upsert', idOf(entity), serialize(entity)),
    createMany: (entities) =>
      bulk(
        'createMany',
        entities.map((entity) => serialize(entity)),
      ),
    updateMany: (updates) =>
      bulk(
        'updateMany',
        updates.map(({ id, changes, entity }) =>
          isWhole('updateMany') ? serialize(entity) : { id, changes: serialize(changes) },
        ),
      ),
    removeMany: (ids) => bulk('removeMany', ids),
  };

  return {
    ...Object.fromEntries(Object.entries(optional).filter(([key]) => urls[key as RestOperation])),
    paging: search.paging === 'offset' ? 'page' : search.paging,

    list: () => send(route('list')).pipe(map((response) => listIn(response, 'list'))),
    get: (id) => call('get', id),
    update: (id, changes, entity) =>
      call('update', id, serialize(isWhole('update') ? entity : changes)),
    remove: (id) => send(route('remove', id)),

    create: (entity) =>
      send(route('create'), serialize(entity)).pipe(
        switchMap((response) => {
          const record = dataIn(response, 'create') as T;
          // Some APIs tell the new id only in this header.
          const id = /([^/?]+)\/?(\?|$)/.exec(response.headers.get('Location') ?? '')?.[1];
          if (!id || hasId(record) || idIn(entity) !== null) return of(record);
          return call('get', decodeURIComponent(id)).pipe(catchError(() => of(record)));
        }),
      ),

    search(request) {
      const target = route('search');
      const params = searchParams(search, request);
      const reply$ =
        target.method === 'GET' ? send(target, undefined, params) : send(target, params);
      return reply$.pipe(
        map((response) => {
          const pick = (from: NonNullable<RestSearchOptions['total']>): unknown =>
            typeof from === 'string' ? at(response.body, from) : from(response);
          const header = search.total ? null : response.headers.get('X-Total-Count');
          const total = parseInt(`${header ?? pick(search.total ?? 'total')}`);
          const nextCursor = pick(search.nextCursor ?? 'nextCursor');
          return {
            entities: listIn(response, 'search'),
            ...(total >= 0 && { total }),
            ...(nextCursor != null && nextCursor !== '' && { nextCursor }),
          };
        }),
      );
    },
  };
}
