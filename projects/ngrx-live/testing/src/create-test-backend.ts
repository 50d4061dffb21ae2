import type { EntityBackend, EntityError, Scope } from 'ngrx-live';
import { Observable } from 'rxjs';
import { currentScope } from './current-scope';

/** The operations of a `TestBackend`, apart from commands. */
export type TestOperation = 'list' | 'get' | 'create' | 'update' | 'remove' | 'search';

type TestCall = TestOperation | 'command';

/** A request that waits for the test's answer. */
export interface TestRequest<T, O extends TestOperation | 'command' = TestOperation> {
  readonly operation: O;
  /** The arguments of the back end's method. */
  readonly args: Parameters<NonNullable<EntityBackend<T>[O]>>;
  /** The scope that it was sent under, if it came through `inScope()`. Otherwise it is empty. */
  readonly scope: Scope;
  /** The key of a write under `withOffline({ idempotent: true })`. */
  readonly idempotencyKey?: string;
  /** Answers it. The store has changed when this returns. */
  reply(
    ...answer: [
      Awaited<Extract<ReturnType<NonNullable<EntityBackend<T>[O]>>, Promise<unknown>>>,
    ] extends [infer Answer]
      ? undefined extends Answer
        ? [Answer?]
        : [Answer]
      : never
  ): void;
  /** Fails it. Default: with status 500, after which a write has its row read again. */
  fail(error?: Partial<EntityError>): void;
}

/** A back end whose requests wait until the test answers them, in any order. */
export interface TestBackend<T> extends EntityBackend<T> {
  /** The requests that were neither answered nor cancelled, oldest first. Commands are apart. */
  readonly requests: readonly TestRequest<T>[];
  /** The commands that were not answered, oldest first. */
  readonly commands: readonly TestRequest<T, 'command'>[];
  /** The oldest open command. It throws if there is none. */
  request(operation: 'command'): TestRequest<T, 'command'>;
  /** The oldest open request of an operation. It throws if there is none. */
  request<O extends TestOperation>(operation: O): TestRequest<T, O>;
  /** This back end, so that its requests tell their scope: `withBackend(() => backend.inScope())`. */
  inScope(): EntityBackend<T>;
}

type OpenRequests<T> = Set<TestRequest<T, TestCall>>;

/** Keeps a request among the `open` ones until it is answered or cancelled. */
function awaitAnswer<T>(
  open: OpenRequests<T>,
  call: { operation: TestCall; args: unknown[]; scope: Scope; idempotencyKey?: string },
): Observable<never> {
  return new Observable((subscriber) => {
    const settle = (answer: () => void): void => {
      if (!open.delete(request)) {
        throw new Error(
          `ngrx-live: this ${call.operation} request was answered or cancelled already.`,
        );
      }
      answer();
    };
    const request = {
      ...call,
      reply: (answer: never) => settle(() => subscriber.next(answer)),
      fail: (error?: Partial<EntityError>) =>
        settle(() => subscriber.error({ message: 'the test refused it.', status: 500, ...error })),
    } as TestRequest<T, TestCall>;
    open.add(request);
    return () => open.delete(request);
  });
}

function methodsIn<T>(scope: Scope, open: OpenRequests<T>, key?: string): EntityBackend<T> {
  const method =
    (operation: TestCall) =>
    (...args: unknown[]) =>
      awaitAnswer(open, { operation, args, scope, ...(key && { idempotencyKey: key }) });
  return {
    list: method('list'),
    get: method('get'),
    create: method('create'),
    update: method('update'),
    remove: method('remove'),
    search: method('search'),
    command: method('command'),
    withIdempotencyKey: (given) => methodsIn(scope, open, given),
  };
}

/**
 * A back end that a test drives.
 *
 * @example
 * const backend = createTestBackend<Offer>(); // withBackend(() => backend)
 * backend.request('list').reply([euro]);
 */
export function createTestBackend<T>(
  options: Pick<EntityBackend<T>, 'paging' | 'partialUpdates'> = {},
): TestBackend<T> {
  const open: OpenRequests<T> = new Set();
  const isCommand = ({ operation }: TestRequest<T, TestCall>): boolean => operation === 'command';
  return {
    ...options,
    ...methodsIn({}, open),
    inScope: () => ({ ...options, ...methodsIn(currentScope(), open) }),
    get requests() {
      return [...open].filter((request) => !isCommand(request)) as TestRequest<T>[];
    },
    get commands() {
      return [...open].filter(isCommand) as TestRequest<T, 'command'>[];
    },
    request<O extends TestCall>(operation: O) {
      const request = [...open].find((other) => other.operation === operation);
      if (request) return request as unknown as TestRequest<T, O>;
      const others = [...open].map((other) => other.operation).join(', ') || 'none';
      throw new Error(`ngrx-live: no ${operation} request is open. Open requests: ${others}.`);
    },
  };
}
