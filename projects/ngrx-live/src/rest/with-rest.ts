import { EntityPlugin } from '../feature/plugin';
import { backendPlugin } from '../feature/with-backend';
import { hasPartialUpdates, restBackend } from './rest-backend';
import { RestOptions } from './rest-options';

/**
 * Connects a feature's `actions` to a REST API, through `HttpClient` and its interceptors:
 * `GET` and `POST` on `url`, and `GET`, `PATCH` and `DELETE` on `url/:id`. The values of a scope
 * fill `:name` in the URL.
 *
 * @example
 * withRest('/api/offers', { unwrap: 'data' });
 */
export function withRest<T, Query = unknown>(
  url: string,
  options: RestOptions<T, Query> = {},
): EntityPlugin<T, Query> {
  return backendPlugin(
    {
      create: (context) => restBackend(context, url, options),
      map: options.map,
      ignoresUndefined: hasPartialUpdates(options) && !options.serialize,
      maySendVersions: !!options.prepare,
      sparseReaderFor: options.ɵsparse?.readerFor,
      etagField: options.etagField,
    },
    options,
  );
}
