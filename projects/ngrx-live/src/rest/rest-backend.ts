import { BackendContext, ListPaging, OwnBackend } from '../runtime/entity-backend';
import { namesIn } from '../runtime/fill-url';
import { Envelope } from './envelope';
import { Requests } from './requests';
import { RestOptions } from './rest-options';
import { Api, get, list, page } from './rest-reads';
import { bulk, create, remove, removeMany, write } from './rest-writes';
import { isBareDelete, replaces, Routes } from './routes';

const PAGING = {
  page: 'page',
  offset: 'page',
  cursor: 'cursor',
  link: 'cursor',
  client: 'client',
} as const;

/** Whether no update sends a whole entity. */
export function hasPartialUpdates<T>(options: RestOptions<T>): boolean {
  return !replaces(options, 'update') && !replaces(options, 'updateMany');
}

function listPagingOf<T>({ pagedList, search }: RestOptions<T>): ListPaging | undefined {
  if (!pagedList || search?.paging === 'client') return undefined;
  const { size = 100, maxPages = 1000 } = pagedList === true ? {} : pagedList;
  return { size, maxPages };
}

/** These have no usual URL, so they exist only where the app names one. */
function optionalOperations<T>(api: Api<T>): OwnBackend<T> {
  const { context, options } = api;
  const { urls = {}, serialize = (changes) => changes } = options;
  const backend: OwnBackend<T> = {};
  if (urls.upsert) {
    backend.upsert = (entity) =>
      write(
        api,
        { operation: 'upsert', id: context.idOf(entity), changes: entity },
        serialize(entity),
      );
  }
  if (urls.createMany) {
    backend.createMany = (entities) =>
      bulk(
        api,
        { operation: 'createMany', ids: entities.flatMap((entity) => context.idIn(entity) ?? []) },
        entities.map((entity) => serialize(entity)),
      );
  }
  if (urls.updateMany) {
    backend.updateMany = (updates) =>
      bulk(
        api,
        { operation: 'updateMany', ids: updates.map(({ id }) => id) },
        updates.map(({ id, changes, entity }) =>
          replaces(options, 'updateMany') ? serialize(entity) : { id, changes: serialize(changes) },
        ),
      );
  }
  if (urls.removeMany) backend.removeMany = (ids) => removeMany(api, ids);
  return backend;
}

/** An interceptor may fill a name. But a scope that fills none has likely been given another one. */
function hintAtUnfilledName<T>({ scope, hint }: BackendContext<T>, base: string): void {
  const [names, own] = [namesIn(base), Object.keys(scope)];
  if (!names.length || !own.length || names.some((name) => own.includes(name))) return;
  hint('scope', `has :${names[0]} in its URL, but its scope has only ${own.join(', ')}.`);
}

/** It answers with records as they came. `options.map` makes entities of them later. */
export function restBackend<T>(
  context: BackendContext<T>,
  base: string,
  options: RestOptions<T>,
): OwnBackend<T> {
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    hintAtUnfilledName(context, base);
    if (isBareDelete(base, options)) {
      const text =
        'sends the ids of removeMany in the body of a DELETE. Many servers ignore that, and delete all rows. Put `:ids` in the URL.';
      context.hint('bare DELETE', text);
    }
  }
  return operationsOf({
    context,
    options,
    routes: new Routes(context, base, options),
    requests: new Requests(context, options),
    envelope: new Envelope(context, options),
  });
}

function operationsOf<T>(api: Api<T>): OwnBackend<T> {
  const { options, requests } = api;
  const { search = {}, serialize = (changes) => changes } = options;
  return {
    paging: PAGING[search.paging ?? 'page'],
    followsLinks: search.paging === 'link',
    listPaging: listPagingOf(options),
    partialUpdates: hasPartialUpdates(options),
    list: () => list(api) as ReturnType<NonNullable<OwnBackend<T>['list']>>,
    listPage: (request) => page(api, 'list', request),
    get: (id) => get(api, id),
    search: (request) => page(api, 'search', request),
    create: (entity) => create(api, entity, serialize(entity)),
    update: (id, changes, entity) =>
      write(
        api,
        { operation: 'update', id, changes, entity },
        serialize(replaces(options, 'update') ? entity : changes),
      ),
    remove: (id) => remove(api, { operation: 'remove', id }),
    sendCommand: ({ operation, id, command, changes, body }) =>
      operation === 'remove'
        ? remove(api, { operation, id, command }, body)
        : write(api, { operation, id, command, changes }, body),
    tagOf: (id) => requests.tags.of(id),
    forAttempt: (attempt) => operationsOf({ ...api, requests: requests.forAttempt(attempt) }),
    ...optionalOperations(api),
  };
}
