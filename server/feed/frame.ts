export type Id = string | number;

/** One message of a feed, as clients get it in JSON. */
export type Frame =
  | { type: 'set'; entities: readonly object[] }
  | { type: 'patch'; updates: readonly { id: Id; changes: object }[] }
  | { type: 'remove'; ids: readonly Id[] }
  | { type: 'heartbeat' };

/** The frames of one transaction, already in JSON, and its place in the order of its feed. */
export interface Commit {
  position: number;
  frames: readonly string[];
}
