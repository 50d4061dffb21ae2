/** The truth. Every value that is written is unique, so a value tells which write it came from. */
export class ModelServer {
  rows = new Map();
  version = 0;
  nextId = 100;
  /** Each value that a field has ever had, as `id field value`. */
  history = new Set();
  listeners = [];

  constructor(private pushesWhole) {}

  list = () => [...this.rows.values()];
  get = (id) => this.rows.get(Number(id)) ?? null;

  create(entity) {
    const id = entity.id ?? this.nextId++;
    if (this.rows.has(id)) throw { status: 409, message: 'exists' };
    const row = this.store({ ...entity, id });
    this.push({ type: 'set', entities: [row] });
    return row;
  }

  update(id, changes) {
    if (!this.get(id)) throw { status: 404, message: 'no such row' };
    const row = this.store({ ...this.get(id), ...changes });
    const update = { id: row.id, changes: { ...changes, version: row.version } };
    this.push(
      this.pushesWhole() ? { type: 'set', entities: [row] } : { type: 'patch', updates: [update] },
    );
    return row;
  }

  remove(id) {
    if (!this.rows.delete(Number(id))) throw { status: 404, message: 'no such row' };
    this.push({ type: 'remove', ids: [id] });
    return null;
  }

  search({ query, page }) {
    const all = this.list().filter((row) => row.id % 2 === Number(query));
    const start = page.index * page.size;
    return { entities: all.slice(start, start + page.size), total: all.length };
  }

  private store(fields) {
    const row = { ...fields, version: ++this.version };
    this.rows.set(row.id, row);
    for (const [field, value] of Object.entries(row))
      this.history.add(`${row.id} ${field} ${value}`);
    return row;
  }

  private push(event) {
    for (const listener of this.listeners) listener(event);
  }
}
