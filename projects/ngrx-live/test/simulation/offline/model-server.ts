import { Backlog } from '../backlog';

export const USERS = ['ann', 'bob'];

/** The ids of the parents whose scopes are always there. */
export const FIRST_PARENTS = [1, 2];

/** Whose collection it is. The two parents that a repeated create makes have one home. */
export const homeAt = (address) => address.split('@')[0];

/**
 * Every row has a `home`, which names its owner, and a `tag`, which names its create. Each value
 * is written once, so a request shows which write it carries.
 */
export class ModelServer {
  /** By id, also of the rows that are gone. */
  tags = new Map<number, string>(FIRST_PARENTS.map((id) => [id, `first ${id}`]));
  /** The tags of the rows that were deleted. */
  removed = new Set();
  private collections = new Map();
  private replies = new Map();
  private lastId = 10;

  constructor(private world) {}

  addressOf({ feature, user, scope }) {
    const parent = scope ? `${this.tags.get(Number(scope.parentId))}@${scope.parentId}` : '';
    return [feature, user, parent].join('/');
  }

  collection(address) {
    if (!this.collections.has(address)) {
      const backlog = new Backlog(address, this.world.setting.backlog);
      this.collections.set(address, { rows: new Map(), backlog });
      for (let n = 0; n < 2; n++) this.create({ address }, this.world.newRow(homeAt(address)));
    }
    return this.collections.get(address);
  }

  /**
   * Gives `{ value, moment }` or `{ error }`. With `refuses`, it finds fault with a write that is new
   * to it.
   */
  handle(request, { refuses }) {
    const { operation, args, address, key } = request;
    const { rows } = this.collection(address);
    if (operation === 'list') return this.reply([...rows.values()]);
    if (operation === 'get') return this.reply(rows.get(Number(args[0])) ?? null);
    const body = JSON.stringify([operation, args]);
    const earlier = this.replies.get(key);
    if (earlier && earlier.body !== body) this.world.ledger.onReusedKey(request);
    if (earlier) return earlier.reply;
    const reply = refuses ? { error: { status: 400 } } : this.write(request);
    this.world.ledger.onVerdict(request, reply);
    if (key) this.replies.set(key, { body, reply });
    return reply;
  }

  // The `origin` of a change has the collection's `address`, and the `edit` if a tab has sent it.

  create(origin, fields) {
    const row = { ...fields, id: ++this.lastId, version: 1 };
    this.tags.set(row.id, row.tag);
    return this.put(origin, row);
  }

  update(origin, row, changes) {
    return this.put(origin, { ...row, ...changes, version: row.version + 1 });
  }

  remove(origin, { id, tag }) {
    this.removed.add(tag);
    this.collection(origin.address).rows.delete(id);
    this.tell(origin, id, { type: 'remove', ids: [id] });
  }

  private reply(value) {
    return { value, moment: this.world.nextMoment() };
  }

  private write(request) {
    const { operation, args, address } = request;
    if (operation === 'create') return this.reply(this.create(request, args[0]));
    const row = this.collection(address).rows.get(Number(args[0]));
    if (!row) return { ...this.reply(null), error: { status: 404 } };
    if (operation === 'remove') return this.reply(this.remove(request, row));
    if (operation === 'command') return this.reply(this.update(request, row, args[2]));
    const isOld = this.world.setting.checksVersions && args[2].version !== row.version;
    return isOld ? { error: { status: 409 } } : this.reply(this.update(request, row, args[1]));
  }

  private put(origin, row) {
    this.collection(origin.address).rows.set(row.id, row);
    this.tell(origin, row.id, { type: 'set', entities: [row] });
    return row;
  }

  private tell({ address, edit }, id, event) {
    const { setting, freshness, tabs } = this.world;
    freshness.onChange(address, id, edit);
    const told = setting.backlog ? this.collection(address).backlog.add(event) : event;
    for (const tab of tabs) for (const { feed } of tab.screens) feed.offer(address, told);
  }
}
