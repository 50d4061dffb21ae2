import { isObject } from '../adapter/equality';
import { BackendContext, SPARSE } from '../runtime/entity-backend';
import { messageFor } from '../runtime/errors';
import { Exchange } from './links';
import { RestOperation, RestOptions } from './rest-options';
import { describe } from './routes';

const GIVES_MANY: readonly RestOperation[] = [
  'list',
  'search',
  'createMany',
  'updateMany',
  'removeMany',
];

/** The value at a path such as `'result.items'`, or under a name with a dot, as `'@odata.count'`. */
export function valueAt(body: unknown, path: string): unknown {
  if (isObject(body) && Object.hasOwn(body, path)) return body[path];
  return path.split('.').reduce((value, key) => (isObject(value) ? value[key] : undefined), body);
}

/** Takes the records out of a reply, by the option `unwrap`. */
export class Envelope<T> {
  readonly #context: BackendContext<T>;
  readonly #options: RestOptions<T>;

  constructor(context: BackendContext<T>, options: RestOptions<T>) {
    this.#context = context;
    this.#options = options;
  }

  dataIn({ request, response: { body } }: Exchange, operation: RestOperation): unknown {
    const { unwrap } = this.#options;
    if (!unwrap || body === null) return body;
    if (typeof unwrap === 'function') return unwrap(body as never, operation, request);
    const inner = valueAt(body, unwrap);
    if (inner === undefined) return body;
    // Many APIs wrap lists only, and a bare record may well have a field named `data`.
    const hasId = (record: unknown): boolean => this.#context.idInRecord(record) !== null;
    const isBare = !GIVES_MANY.includes(operation) && hasId(body) && !hasId(inner);
    return isBare ? body : inner;
  }

  /** The records of a read, each marked if they are sparse. */
  marked(records: T[], { request, response }: Exchange): T[] {
    if (!this.#options.ɵsparse?.isIn(request, response)) return records;
    return records.map((record) => record && ({ [SPARSE]: record } as T));
  }

  listIn(exchange: Exchange, operation: 'list' | 'search'): T[] {
    const data = this.dataIn(exchange, operation);
    if (Array.isArray(data)) return this.marked(data, exchange);
    // An empty list may come as `null` or as a 204.
    if (data === null) return [];
    const kind = isObject(data) ? 'an object' : JSON.stringify(data)?.slice(0, 40);
    const cure =
      typeof ngDevMode === 'undefined' || ngDevMode
        ? ' Pass `unwrap` to withRest() to pick the list out.'
        : '';
    const text = `got ${kind} from ${describe(exchange.request)}, not an array.${cure}`;
    throw new Error(messageFor(this.#context.name, text));
  }
}
