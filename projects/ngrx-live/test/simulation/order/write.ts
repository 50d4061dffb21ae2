export const isTemporary = (id) => Number(id) < 0;

/** A shorter id may stand in a child's changes by chance, so its refusal does not refuse the child. */
export const isUnmistakable = (id) => isTemporary(id) || `${id}`.length >= 16;

/** One write of the user's or of an undo, and what has come of it. */
export class Write {
  feature;
  operation;
  id;
  fields;
  /** The tag of its row, and that of the row which its `ref` names. */
  tag;
  parentTag;
  /** The open create of that row, when this was made. */
  parent?: Write;
  /** Whether it is a create, or an upsert of a new row. */
  isCreate;
  /** When it was made, and when its action was. Like all its moments, these are from `newValue`. */
  number;
  action;
  /** Whether it must share a request with the like writes of its action. */
  isInBulk;
  isInverse;
  /** The name that its row gives up by it. */
  frees;
  /** Whether the server fails on it. */
  isPoison = false;
  /** When its `delay` ends, by the clock. */
  dueAt;
  tab;

  /** As the app sees it. An `'ended'` one was saved or given up. */
  status: 'open' | 'refused' | 'ended' = 'open';
  isUncertain = false;
  /** Its key in the outbox, and the route that last listed it. */
  key?: string;
  listedBy;
  retriedAt = 0;
  wasRefused = false;
  /** Whether the user has discarded it, or asked for an undo that may have meant it. */
  mayBeGivenUp = false;

  /** The number of its last request. */
  sentAt = 0;
  isInFlight = false;
  /** Whether its last request has followed a refusal at once, to try a correction. */
  isResent = false;
  /** The last answer that the tab got: `{ value }` or `{ error }`. */
  answer;
  /** Server errors, and tries without an answer after which a read got one. */
  ownFailures = 0;
  /** The tries without an answer that no read has followed. */
  unexplainedFailures = 0;
  /** Whether a try has ended without telling the tab if it took effect. */
  hadUnclearTry = false;
  /** Whether an answer has given cause to refuse it. */
  hasFailed = false;
  /** Whether the server has taken a request for it, and whether it has its values by any request. */
  hasArrived = false;
  isTaken = false;
  /** The later updates whose values the last request of this create had. */
  carried: Write[] = [];

  constructor(facts: Partial<Write>) {
    Object.assign(this, facts);
  }

  /** An upsert makes its row if the create before it is refused. */
  get mayCreate() {
    return this.isCreate || this.operation === 'upsert';
  }

  /** Whether the tab has heard that the server took it or refused it. */
  get hasVerdict() {
    return !!this.answer && ![0, 500].includes(this.answer.error?.status);
  }

  get isRefusedByServer() {
    return this.hasVerdict && !!this.answer.error;
  }

  /** A retried write may keep its place, or take this one, behind those that were made by then. */
  get latestPlace() {
    return Math.max(this.number, this.retriedAt);
  }

  /** Whether this is the later of two writes, whichever place a retry gives them. */
  follows(other: Write) {
    return other.number < this.number && other.latestPlace <= this.latestPlace;
  }

  /** Whether this must not be sent before another has ended. */
  needs(other: Write) {
    return other === this.parent || (other.tag === this.tag && this.follows(other));
  }

  /** Whether this has passed another by being sent. A bulk may hold a child beside its parent. */
  hasPassed(other: Write, since = 0) {
    const isMate = other === this.parent && other.action === this.action && !isTemporary(other.id);
    return this.sentAt > since && this.needs(other) && !isMate;
  }

  /** Whether the library has cause to keep this back for another. */
  mayWaitFor(other: Write) {
    if (other.isCreate && other.tag === this.parentTag) return other.number < this.latestPlace;
    const place = this.isCreate ? this.number : this.latestPlace;
    return other.tag === this.tag && other !== this && other.number < place;
  }

  toString() {
    return `the ${this.operation} #${this.number} of ${this.tag}`;
  }
}
