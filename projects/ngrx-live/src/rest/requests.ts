import { Observable, tap } from 'rxjs';
import { Attempt, BackendContext } from '../runtime/entity-backend';
import { EntityId } from '../table/table';
import { EntityTags } from './entity-tags';
import { Content, Http } from './http';
import { Exchange } from './links';
import { RestOptions, RestRequestInfo } from './rest-options';
import { Route } from './routes';

/** What a request is about, as far as its caller knows. */
export type Subject<T> = Pick<RestRequestInfo<T>, 'operation'> &
  Partial<Pick<RestRequestInfo<T>, 'command' | 'id' | 'ids' | 'changes' | 'entity'>>;

/** Sends requests, and keeps what `prepare` is told of them. It is made in an injection context. */
export class Requests<T> {
  readonly #context: BackendContext<T>;
  readonly #options: RestOptions<T>;
  readonly #http: Http<T>;
  readonly #attempt?: Attempt<T>;

  constructor(
    context: BackendContext<T>,
    options: RestOptions<T>,
    http = new Http(context, options),
    readonly tags = new EntityTags(),
    attempt?: Attempt<T>,
  ) {
    this.#context = context;
    this.#options = options;
    this.#http = http;
    this.#attempt = attempt;
  }

  /** These requests, so that a write goes just as it did before. */
  forAttempt(attempt: Attempt<T>): Requests<T> {
    return new Requests(this.#context, this.#options, this.#http, this.tags, attempt);
  }

  send(route: Route, subject: Subject<T>, content: Content = {}): Observable<Exchange> {
    const { id = null, operation } = subject;
    const began = this.tags.now();
    // A create may be followed by a read of its `Location`.
    const attempt = operation === 'get' ? undefined : this.#attempt;
    const keyed = { ...content, idempotencyKey: attempt?.key };
    return this.#http.send(route, keyed, this.#infoOf(subject, attempt)).pipe(
      tap((exchange) => {
        if (id === null) return;
        if (operation === 'remove') this.tags.forget(id);
        else if (!subject.command)
          this.noteTag(id, exchange, operation === 'get' ? began : undefined);
      }),
    );
  }

  /** Only `prepare` has a use for tags. That of a 202 is not the row's. */
  noteTag(id: EntityId, { response }: Exchange, asOf = this.tags.now()): void {
    if (this.#options.prepare && response.status !== 202) this.tags.note(id, response, asOf);
  }

  #infoOf(subject: Subject<T>, attempt?: Attempt<T>): RestRequestInfo<T> {
    const { operation, command = null, id = null, changes = null } = subject;
    const { scope } = this.#context;
    const row =
      id === null
        ? null
        : (attempt ?? { confirmed: this.#context.confirmed(id), etag: this.tags.of(id) });
    return {
      operation,
      command,
      id,
      ids: subject.ids ?? (id === null ? [] : [id]),
      changes,
      entity: row?.confirmed ?? subject.entity ?? null,
      ...(subject.ids && { entities: subject.ids.map(this.#context.confirmed) }),
      etag: row?.etag ?? null,
      scope,
    };
  }
}
