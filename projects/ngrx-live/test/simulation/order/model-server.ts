/** So few that they are often taken. */
export const NAMES = ['ash', 'birch', 'cedar', 'elm', 'fir', 'oak'];

const refusal = (status, message) => ({ error: { status, message } });

/**
 * A row's `tag` names it through all its ids, its `mark` names its last write, and its `ref` is the
 * id of another row. No two rows of a feature have the same `name`.
 */
export class ModelServer {
  private collections = new Map();

  constructor(private world) {
    for (const feature of Object.keys(world.setting.ids)) {
      this.collections.set(feature, new Map());
      for (const name of NAMES.slice(0, 3)) {
        const mark = world.newValue();
        this.create(feature, { id: world.newId(feature), tag: `row ${mark}`, name, mark });
      }
    }
  }

  rowsOf(feature) {
    return [...this.collections.get(feature).values()];
  }

  has(tag) {
    return [...this.collections.values()].some((rows) => rows.has(tag));
  }

  read({ feature, operation, args }) {
    if (operation === 'get') return this.find(feature, args[0]) ?? null;
    return operation === 'list' ? this.rowsOf(feature) : { entities: this.rowsOf(feature) };
  }

  /** Gives `{ value }` or `{ error }`. */
  write(feature, { operation, id, fields }) {
    const row = this.find(feature, id);
    if (operation === 'create' || (operation === 'upsert' && !row)) {
      return this.create(feature, fields);
    }
    if (!row) return refusal(404, 'no such row');
    if (operation !== 'remove') return this.update(feature, row, fields);
    this.collections.get(feature).delete(row.tag);
    return { value: null };
  }

  private find(feature, id) {
    return this.rowsOf(feature).find((row) => `${row.id}` === `${id}`);
  }

  private create(feature, fields) {
    if (this.has(fields.tag)) return refusal(422, 'the row exists');
    return this.put(feature, { ...fields, id: fields.id ?? this.world.newValue() }, fields);
  }

  private update(feature, row, fields) {
    const isRenamed = fields.name && fields.name !== row.name;
    const hasSlugs = this.world.setting.ids[feature] === 'slug';
    const id = isRenamed && hasSlugs ? this.world.newId(feature) : row.id;
    return this.put(feature, { ...row, ...fields, id }, fields);
  }

  private put(feature, row, { ref }) {
    const { world } = this;
    if (ref && !this.has(world.tagOf(ref))) return refusal(422, 'no such parent');
    if (this.rowsOf(feature).some(({ name, tag }) => name === row.name && tag !== row.tag)) {
      world.occurred('a name was refused as taken');
      return refusal(422, 'the name is taken');
    }
    this.collections.get(feature).set(row.tag, row);
    world.tags.set(`${row.id}`, row.tag);
    return { value: row };
  }
}
