import type { EntityBackend, EntityError } from 'ngrx-live';
import { Observable } from 'rxjs';

/** The operations of a `TestBackend`. */
export type TestOperation = 'list' | 'get' | 'create' | 'update' | 'remove' | 'search';

type Method<T, O extends TestOperation> = NonNullable<EntityBackend<T>[O]>;
type Answer<T, O extends TestOperation> = Awaited<
  Extract<ReturnType<Method<T, O>>, Promise<unknown>>
>;

/** A request that waits for the test's answer. */
export interface TestRequest<T, O extends TestOperation = TestOperation> {
  readonly operation: O;
  /** The arguments of the back end's method. */
  readonly args: Parameters<Method<T, O>>;
  /** Answers it. The store has changed when this returns. */
  reply(...answer: undefined extends Answer<T, O> ? [Answer<T, O>?] : [Answer<T, O>]): void;
  /** Fails it. Default: with status 500. */
  fail(error?: Partial<EntityError>): void;
}

/** A back end whose requests wait until the test answers them, in any order. */
export interface TestBackend<T> extends EntityBackend<T> {
  /** The requests that were neither answered nor cancelled, oldest first. */
  readonly requests: readonly TestRequest<T>[];
  /** The oldest open request of an operation. It throws if there is none. */
  request<O extends TestOperation>(operation: O): TestRequest<T, O>;
}

/**
 * A back end that a test drives.
 *
 * @example
 * const backend = createTestBackend<Offer>(); // withBackend(() => backend)
 * backend.request('list').reply([euro]);
 */
export function createTestBackend<T>(
  options: Pick<EntityBackend<T>, 'paging'> = {},
): TestBackend<T> {
  const open = new Set<TestRequest<T>>();

  const method =
    (operation: TestOperation) =>
    (...args: unknown[]): Observable<never> =>
      new Observable((subscriber) => {
        const settle = (answer: () => void): void => {
          if (!open.delete(request)) {
            throw new Error(
              `ngrx-live: this ${operation} request was answered or cancelled already.`,
            );
          }
          answer();
        };
        const request = {
          operation,
          args,
          reply: (answer: never) => settle(() => subscriber.next(answer)),
          fail: (error?: Partial<EntityError>) =>
            settle(() =>
              subscriber.error({ message: 'the test refused it.', status: 500, ...error }),
            ),
        } as TestRequest<T>;
        open.add(request);
        return () => open.delete(request);
      });

  return {
    ...options,
    list: method('list'),
    get: method('get'),
    create: method('create'),
    update: method('update'),
    remove: method('remove'),
    search: method('search'),
    get requests() {
      return [...open];
    },
    request<O extends TestOperation>(operation: O) {
      const request = [...open].find((other) => other.operation === operation);
      if (request) return request as unknown as TestRequest<T, O>;
      const others = [...open].map((other) => other.operation).join(', ') || 'none';
      throw new Error(`ngrx-live: no ${operation} request is open. Open requests: ${others}.`);
    },
  };
}
