import { Connection } from './client-feed';

// A message does not say which scope it is for. So a feed listens only once the server has confirmed
// that the client has left the last scope whose messages had the same names.

const bySession = new WeakMap<object, Map<string, Promise<boolean>>>();

/** The departures from one set of messages, on one session of a client. */
export class Departures {
  private readonly key: string;

  constructor(
    private readonly connection: Connection,
    names: readonly string[],
  ) {
    this.key = JSON.stringify(names);
  }

  /** Gives whether the client has left all that it was to leave, or nothing if there was none. */
  get outcome(): Promise<boolean> | undefined {
    return this.all.get(this.key);
  }

  add(hasLeft: Promise<boolean>): void {
    const both = Promise.all([this.outcome ?? true, hasLeft]);
    this.all.set(
      this.key,
      both.then((outcomes) => outcomes.every(Boolean)),
    );
  }

  private get all(): Map<string, Promise<boolean>> {
    const session = this.connection.session?.() ?? this.connection;
    const all = bySession.get(session) ?? new Map<string, Promise<boolean>>();
    bySession.set(session, all);
    return all;
  }
}
