import { Closing, Link, LinkEvents } from './connection';
import { EventStream } from './event-stream';
import { EventSourceFeedOptions } from './feed-options';

const EVENT_STREAM = 'text/event-stream';

/** A header holds bytes, and the standard wants those of UTF-8. */
function asHeader(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

/** Why a reply is no stream to read, or `null` if it is one. */
function objectionTo({ status, headers }: Response): Closing | null {
  const type = headers.get('content-type') ?? 'no type';
  if (status === 204) return { isFinal: true };
  if (status >= 500) return {};
  if (status !== 200) return { refusal: `answered with status ${status}` };
  if (type.toLowerCase().startsWith(EVENT_STREAM)) return null;
  return { refusal: `answered with ${type}, not ${EVENT_STREAM}` };
}

/**
 * Server-sent events over `fetch`. An `EventSource` does not tell a 204 from a 502, and sends
 * `Last-Event-ID` only in its own retries, which have no back-off and keep a stale token.
 */
export class EventStreamTransport {
  readonly #options: Pick<EventSourceFeedOptions<unknown>, 'events' | 'withCredentials'>;
  #lastId: string;
  #delay?: number;

  constructor(
    options: Pick<EventSourceFeedOptions<unknown>, 'events' | 'withCredentials'>,
    lastId: string,
  ) {
    this.#options = options;
    this.#lastId = lastId;
  }

  open(url: string, events: LinkEvents): Link {
    if (!/^https?:/.test(url)) throw new Error(`the scheme of ${url} is neither http nor https.`);
    const aborter = new AbortController();
    void this.#request(url, aborter.signal)
      .then((response) => objectionTo(response) ?? this.#read(response, events))
      .catch((): Closing => ({}))
      .then((closing) => events.close({ ...closing, delay: this.#delay }));
    return { close: () => aborter.abort() };
  }

  #request(url: string, signal: AbortSignal): Promise<Response> {
    const credentials = this.#options.withCredentials ? 'include' : 'same-origin';
    const send = (headers = {}): Promise<Response> =>
      fetch(url, {
        headers: { accept: EVENT_STREAM, ...headers },
        cache: 'no-store',
        credentials,
        signal,
      });
    if (!this.#lastId) return send();
    const resuming = send({ 'last-event-id': asHeader(this.#lastId) });
    if (new URL(url).origin === globalThis.location?.origin) return resuming;
    // The header takes a preflight, which a server that was written for `EventSource` may refuse.
    return resuming.catch(() => send());
  }

  async #read({ body }: Response, events: LinkEvents): Promise<Closing> {
    const { events: names = ['message'] } = this.#options;
    const reader = (body as ReadableStream<Uint8Array>).getReader();
    const stream = new EventStream(this.#lastId);
    events.open();
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      // A comment is a sign of life too.
      events.frame('');
      for (const { name, data } of stream.read(chunk.value)) {
        if (names.includes(name)) events.frame(data, stream.lastId);
      }
      this.#lastId = stream.lastId;
      this.#delay = stream.delay ?? this.#delay;
    }
    return {};
  }
}
