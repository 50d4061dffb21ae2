import { MAX_DELAY } from '../runtime/timers';

/** An event of a `text/event-stream`. */
export interface StreamEvent {
  readonly name: string;
  readonly data: string;
}

/** Reads one `text/event-stream`, as the HTML standard's section on server-sent events says. */
export class EventStream {
  /** The wait before a reconnect that the server has asked for, in ms. */
  delay?: number;

  readonly #decoder = new TextDecoder();
  #unfinishedLine = '';
  #endedWithReturn = false;
  #name = '';
  #data: string[] = [];
  /** It counts only once its event is complete. */
  #nextId: string;

  constructor(public lastId: string) {
    this.#nextId = lastId;
  }

  /** The events that these bytes complete. */
  *read(bytes: Uint8Array): Iterable<StreamEvent> {
    const text = this.#decoder.decode(bytes, { stream: true });
    if (!text) return;
    // The two characters of one line ending may come apart.
    const lines = text.slice(this.#endedWithReturn && text[0] === '\n' ? 1 : 0).split(/\r\n?|\n/);
    this.#endedWithReturn = text.endsWith('\r');
    lines[0] = this.#unfinishedLine + lines[0];
    this.#unfinishedLine = lines.pop() as string;
    for (const line of lines) {
      if (line) this.#readField(line);
      else yield* this.#endEvent();
    }
  }

  #readField(line: string): void {
    const colon = line.indexOf(':');
    const field = colon < 0 ? line : line.slice(0, colon);
    const value = colon < 0 ? '' : line.slice(colon + (line[colon + 1] === ' ' ? 2 : 1));
    if (field === 'data') this.#data.push(value);
    else if (field === 'event') this.#name = value;
    else if (field === 'id' && !value.includes('\0')) this.#nextId = value;
    else if (field === 'retry' && /^\d+$/.test(value)) this.delay = Math.min(+value, MAX_DELAY);
  }

  #endEvent(): StreamEvent[] {
    const name = this.#name;
    const data = this.#data;
    this.lastId = this.#nextId;
    this.#name = '';
    this.#data = [];
    return data.length ? [{ name: name || 'message', data: data.join('\n') }] : [];
  }
}
