import assert from 'node:assert/strict';
import { createIndex, createView } from 'ngrx-live';

export const FIELDS = ['a', 'b'];
const isWrite = ({ operation }) => !['list', 'get', 'search'].includes(operation);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const where = (row) => row.b % 2 === 0;
const sortComparer = (x, y) => (x.b % 3) - (y.b % 3);

/** Checks the laws for one client. It sees what a user sees, and what goes over the network. */
export class Observer {
  /** The user's edits that have had no answer, in order. */
  edits = [];
  /** When a row was last heard of, and when each of its fields or its existence was. */
  heard = new Map();
  time = 0;
  versions = new Map();
  /** The highest version of each row that has reached the client. */
  highest = new Map();
  old;
  checked;

  constructor(
    private client,
    private server,
    private setting,
  ) {
    this.view = createView(client.feature, { where, sortComparer, limit: 3 });
    this.index = createIndex(client.feature, (row: never) => row['a'] % 3);
  }
  view;
  index;

  editsOf = (id) => this.edits.filter((edit) => edit.id === Number(id));

  hear(id, ...what) {
    for (const key of [id, ...what.map((each) => `${id} ${each}`)])
      this.heard.set(`${key}`, ++this.time);
  }
  since = (request, key) => (this.heard.get(`${key}`) ?? 0) > request.began;

  saw = ({ id, version }) => this.highest.set(id, Math.max(version, this.highest.get(id) ?? 0));

  onRequest(request) {
    request.began = ++this.time;
    if (!isWrite(request)) return;
    const [first, second] = request.args;
    const items = request.operation.endsWith('Many')
      ? first
      : [request.operation === 'update' ? { id: first, changes: second } : first];
    request.edits = items.map((item) => {
      const id = typeof item === 'object' ? item.id : item;
      const edit =
        id === undefined ? this.edits.find((e) => e.changes.a === item.a) : this.editsOf(id)[0];
      assert(edit && !edit.sent, `law 7: the writes of row ${id} travel one at a time`);
      if (typeof item === 'object') {
        for (const field of FIELDS) {
          assert.equal(
            (item.changes ?? item)[field],
            edit.changes[field],
            'law 7: writes go in order',
          );
        }
      }
      edit.sent = true;
      return edit;
    });
  }

  /** Before a push is delivered. Returns the check for after its frame. */
  onPush(event) {
    const items =
      event.entities?.map((row) => ({ id: row.id, changes: row })) ??
      event.updates ??
      event.ids.map((id) => ({ id }));
    const [{ id, changes }] = items;
    this.hear(id, ...Object.keys(changes ?? {}));
    // With versions, a late record is rightly ignored, and says nothing of what exists now.
    const isLate = this.setting.versioned && changes?.version <= (this.highest.get(id) ?? 0);
    if (event.type === 'set' && !isLate) this.hear(id, 'created');
    if (changes) this.saw({ id, ...changes });
    if (event.type === 'remove') {
      this.hear(id, 'deleted');
      this.versions.delete(Number(id));
    }
    return () => {
      const row = this.client.row(id);
      if (!row || !changes || (this.setting.versioned && row.version > changes.version)) return;
      for (const field of FIELDS.filter((name) => name in changes)) {
        if (this.editsOf(id).some((edit) => field in edit.changes)) continue;
        assert.equal(row[field], changes[field], 'law 7: a pending edit never delays a push');
      }
    };
  }

  /** Before the reply to a read is delivered. Returns the check for after it. */
  onRead(request, reply) {
    const { client, setting } = this;
    const { operation, args } = request;
    const rows = (operation === 'search' ? reply?.entities : reply && [reply].flat()) ?? [];
    rows.forEach(this.saw);
    const [logged, open] = [client.log.length, new Set(client.requests)];
    const before = new Map(client.read(client.feature.selectAll).map((row) => [row.id, row]));
    const covered =
      operation === 'list' ? [...before.keys()] : operation === 'get' ? [Number(args[0])] : [];
    const ids = new Set([...rows.map((row) => row.id), ...covered]);

    // An update of a row that is not loaded fetches it first, and ends there if that fails.
    client.onAction = ({ type }) => {
      client.onAction = undefined;
      if (!type.endsWith('Save Failed')) return;
      const [edit] = this.editsOf(args[0]);
      assert(operation === 'get' && !reply && !edit.sent, 'an update was refused without cause');
      this.onAnswer(edit, { refused: true, row: null });
    };

    return () => {
      const actions = client.log.slice(logged);
      client.onAction = undefined;
      // A search past the end goes on to the last page, and still dates from its start.
      if (!actions.length && operation === 'search') {
        for (const next of client.requests) if (!open.has(next)) next.began = request.began;
      }
      if (!actions.some(({ type }) => /(Load|Load One|Search) Succeeded$/.test(type))) return;

      for (const id of ids) {
        if (this.editsOf(id).some((edit) => edit.operation === 'create')) continue;
        const [old, now, sent] = [
          before.get(id),
          client.row(id),
          rows.find((row) => row.id === id),
        ];
        if (this.since(request, `${id} ${old ? 'created' : 'deleted'}`)) {
          assert.equal(!!now, !!old, `law 8: a reply undid the create or delete of ${id}`);
        }
        for (const field of FIELDS) {
          if (!setting.versioned && old && now && this.since(request, `${id} ${field}`)) {
            assert.equal(now[field], old[field], `law 8: a reply undid field ${field} of ${id}`);
          }
        }
        if (setting.versioned && old?.version > sent?.version) continue;
        if (!this.since(request, id) && !this.since(request, 'all') && !this.editsOf(id).length) {
          assert.deepEqual(now, sent ?? null, 'law 8: the rest of a reply applies');
        }
      }
      for (const id of operation === 'list' ? ['all'] : ids) {
        this.heard.set(`${id}`, Math.max(request.began, this.heard.get(`${id}`) ?? 0));
      }
    };
  }

  /** Before the answer to one write is delivered. */
  onAnswer(edit, { refused, row }) {
    this.edits = this.edits.filter((other) => other !== edit);
    if (refused && edit.operation === 'create') {
      for (const behind of this.editsOf(edit.id)) {
        if (behind.operation === 'create') break;
        this.edits = this.edits.filter((other) => other !== behind);
      }
    }
    if (refused) return;
    if (row) this.saw(row);
    if (row && row.id !== edit.id) {
      // They line up behind any edits of the row that a push had already brought.
      const followers = this.editsOf(edit.id);
      this.edits = [...this.edits.filter((other) => !followers.includes(other)), ...followers];
      for (const follower of followers) follower.id = row.id;
    }
    if (edit.operation === 'update') this.hear(edit.id, ...Object.keys(edit.changes));
    else this.hear(row?.id ?? edit.id, row ? 'created' : 'deleted');
  }

  /** The laws that hold at every moment. */
  check() {
    const { client, server, setting } = this;
    const { feature } = client;
    if (this.checked?.root === client.root && this.checked.edits === this.edits.length) return;
    this.checked = { root: client.root, edits: this.edits.length };
    const state = client.read(feature.selectState);
    const all = client.read(feature.selectAll);

    if (this.time % 8 === 0) this.old ??= { state, json: JSON.stringify(state) };

    const ids = all.map((row) => row.id);
    assert(same(state.ids, ids), 'law 3: ids match the entities');
    assert(
      same(Object.keys(state.entities).sort(), ids.map(String).sort()),
      'law 3: one row per id',
    );
    if (setting.sorted)
      assert(
        all.every((row, i) => !i || all[i - 1].a % 4 <= row.a % 4),
        'sorted',
      );

    const matches = all.filter(where).sort(sortComparer);
    assert(same(client.read(this.view.selectAll), matches.slice(0, 3)), 'law 6: view');
    assert.equal(client.read(this.view.selectTotal), matches.length, 'law 6: total');
    const filed = all.filter((row) => row.a % 3 === 1);
    assert(same(client.read(this.index.selectAll(1)), filed), 'law 6: index');

    assert.equal(client.read(feature.selectHasUnsaved), this.edits.length > 0, 'law 7: unsaved');
    for (const id of new Set([...ids, ...this.edits.map((edit) => edit.id)])) {
      const row = client.row(id);
      const edits = this.editsOf(id).filter((edit) => edit.optimistic);
      const turn = edits.findLastIndex((edit) => edit.operation !== 'update');
      if (turn >= 0)
        assert.equal(!!row, edits[turn].operation === 'create', `law 7: row ${id} shows`);
      if (!row) continue;
      for (const field of FIELDS) {
        const last = edits.slice(turn + 1).findLast((edit) => field in edit.changes);
        const isReal =
          server.history.has(`${id} ${field} ${row[field]}`) ||
          edits.some((edit) => edit.changes[field] === row[field]);
        if (last) assert.equal(row[field], last.changes[field], 'law 7: a pending edit shows');
        else
          assert(isReal, `law 7: row ${id} shows a ${field} that is neither confirmed nor pending`);
      }
      if (setting.versioned && !edits.length && row.version) {
        assert(row.version >= (this.versions.get(id) ?? 0), `law 8: the version of ${id} fell`);
        this.versions.set(id, row.version);
      }
    }
    for (const id of this.versions.keys()) if (!client.row(id)) this.versions.delete(id);
    assert.deepEqual(client.errors, []);
  }

  /** The laws that hold once the network is back and quiet. */
  checkAtRest({ holdsList, singles, lastQuery }) {
    const { client, server } = this;
    const { feature } = client;
    const byId = (x, y) => x.id - y.id;
    const result = client.read(feature.selectSearch());
    if (holdsList) {
      const all = [...client.read(feature.selectAll)];
      assert.deepEqual(all.sort(byId), server.list().sort(byId), 'law 9');
    }
    for (const id of [...singles, ...result.entities.map((row) => row.id)]) {
      assert.notEqual(client.read(feature.selectStatusById(id)), 'loading', 'law 10');
      if (client.read(feature.selectStatusById(id)) === 'failed') continue;
      assert.deepEqual(client.row(id), server.get(id), `law 9: row ${id}`);
    }
    assert.notEqual(client.read(feature.selectLoadStatus), 'loading', 'law 10');
    assert.notEqual(result.status, 'loading', 'law 10');
    assert.equal(result.query, lastQuery);
    if (result.status === 'loaded') {
      assert(
        result.entities.every((row) => row.id % 2 === Number(lastQuery)),
        'the latest search shows',
      );
    }

    if (this.old)
      assert.equal(JSON.stringify(this.old.state), this.old.json, 'law 1: old states stay');
    const replayed = client.log.reduce(
      (state, action) => feature.reducer(state, action),
      undefined,
    );
    assert(
      same(replayed, client.read(feature.selectState)),
      'law 2: a replay gives the same state',
    );
  }
}
