import assert from 'node:assert/strict';
import { anyExcuse, assertEqualUnless } from '../excuses';
import { DETAIL, summaryOf } from '../records';
import { conflictExcuses, noteClashes, noteFailure } from './conflicts';
import { failedLoad } from './failed-load';
import { isOrphan } from './temporary-ids';

/**
 * Checks laws 7 to 10 for one client, as one user in one scope. It sees what a user sees, and what
 * goes over the network.
 */
export class Observer {
  /** The user's edits that have had no answer, in order. */
  edits = [];
  /** When a row was last heard of, and when each of its fields or its existence was. */
  heard = new Map();
  time = 0;
  /** When the collection last came on screen, or `null` while another is there. */
  shownSince = 0;
  versions = new Map();
  /** The highest version of each row that has reached the client. */
  highest = new Map();
  /** Whether its user has signed out since. */
  hasEnded = false;
  /** The rows that came back on screen with their pending edits. */
  resumedIds = [];
  /** The create whose temporary id the scope mentions. */
  parent;
  /** Every value that the user has written. */
  written = new Set();
  checked;

  constructor(
    private client,
    public collection,
    private setting,
  ) {}

  /** The collection comes on screen, empty but for its pending edits. */
  show(parent) {
    this.parent = parent;
    this.resumedIds = this.edits.map(({ id }) => id);
    for (const known of [this.heard, this.versions, this.highest]) known.clear();
    this.shownSince = ++this.time;
  }

  hide() {
    this.shownSince = null;
  }

  /** Its user signs out. Only the writes in flight go on. */
  end() {
    this.hide();
    this.hasEnded = true;
    for (const edit of this.edits) if (!edit.sent) edit.outcome = 'refused';
    this.edits = this.edits.filter((edit) => edit.sent);
  }

  /** Whether a request or a connection was opened for what is on screen now. */
  isCurrent = ({ began }) => this.shownSince !== null && began > this.shownSince;

  editsOf = (id) => this.edits.filter((edit) => edit.id === Number(id));

  hear(id, ...what) {
    for (const key of [id, ...what.map((each) => `${id} ${each}`)])
      this.heard.set(`${key}`, ++this.time);
  }
  since = (request, key) => (this.heard.get(`${key}`) ?? 0) > request.began;

  saw = (record) => {
    const { id, version = 0 } = record;
    this.highest.set(id, Math.max(version, this.highest.get(id) ?? 0));
    noteClashes(this.editsOf(id), record);
  };

  awaitsParent = () => !!this.parent && this.parent.outcome !== 'saved';

  onEdit(edit) {
    edit.knownVersion = this.highest.get(edit.id) ?? 0;
    for (const value of Object.values(edit.changes)) this.written.add(value);
    this.edits.push(edit);
  }

  onRequest(request) {
    request.began = ++this.time;
    for (const write of request.writes ?? []) {
      const { operation, id, changes, command } = write;
      const edit =
        id === undefined ? this.edits.find((e) => e.changes.a === changes.a) : this.editsOf(id)[0];
      assert(edit, `laws 7 and 11: this user has no write of row ${id} to send to this scope`);
      assert(!edit.sent, `law 7: the writes of row ${id} travel one at a time`);
      assert(
        operation === edit.operation &&
          command === edit.command &&
          this.setting.fields.every((field) => changes[field] === edit.changes[field]),
        'law 7: writes go in order',
      );
      edit.sent = true;
      edit.isUnreadable = false;
      write.edit = edit;
    }
  }

  /** Before a push is delivered. Returns the check for after its frame. */
  onPush(event) {
    if (event.type === 'stale') return null;
    const items =
      event.entities?.map((row) => ({ id: row.id, changes: row })) ??
      event.updates ??
      event.ids.map((id) => ({ id }));
    const [{ id, changes }] = items;
    this.hear(id, ...Object.keys(changes ?? {}));
    // With versions, a late record is rightly ignored, and says nothing of what exists now.
    const isLate = this.setting.versioned && changes?.version <= (this.highest.get(id) ?? 0);
    if (event.type === 'set') this.hear(id, 'pushed', ...(isLate ? [] : ['created']));
    if (changes) this.saw({ id, ...changes });
    if (event.type === 'remove') {
      this.hear(id, 'deleted');
      this.versions.delete(Number(id));
    }
    return () => {
      const row = this.client.row(id);
      if (!changes) return;
      const pending = this.editsOf(id).filter((edit) => edit.optimistic);
      if (!row) {
        // A patch makes no row, and a pending delete hides one.
        const isDue = event.type === 'set' && !pending.some((edit) => edit.operation === 'remove');
        const isExcused = () =>
          anyExcuse({ 'a pushed record is older than its delete': this.setting.versioned });
        return assert(!isDue || isExcused(), 'law 7: a pushed record does not show');
      }
      for (const field of this.setting.fields.filter((name) => name in changes)) {
        if (pending.some((edit) => field in edit.changes)) continue;
        assertEqualUnless(row[field], changes[field], 'law 7: a pending edit never delays a push', {
          'a push is older than its row': this.setting.versioned && row.version > changes.version,
        });
      }
    };
  }

  /** Before the reply to a read is delivered. Returns the check for after it. */
  onRead(request, reply) {
    const { client, setting } = this;
    const { operation, args } = request;
    const rows = (operation === 'search' ? reply?.entities : reply && [reply].flat()) ?? [];
    rows.forEach(this.saw);
    const [logged, open] = [client.app.log.length, new Set(client.requests)];
    const before = new Map(client.read(client.feature.selectAll).map((row) => [row.id, row]));
    const covered =
      operation === 'list' ? [...before.keys()] : operation === 'get' ? [Number(args[0])] : [];
    const ids = new Set([...rows.map((row) => row.id), ...covered]);

    return () => {
      const actions = client.app.log.slice(logged);
      // A search past the end goes on to the last page, and still dates from its start.
      if (!actions.length && operation === 'search') {
        for (const next of client.requests) if (!open.has(next)) next.began = request.began;
      }
      // The read that a write makes of its row is news too.
      if (actions.some(({ type }) => type.endsWith('Save Row Read'))) {
        this.heard.set(`${args[0]}`, Math.max(request.began, this.heard.get(`${args[0]}`) ?? 0));
      }
      if (request.answer.error) return;
      if (!actions.some(({ type }) => /(Load|Load One|Search) Succeeded$/.test(type))) {
        const isExcused = anyExcuse({
          'a reply is for a write, which reads its row': request.servesWrite,
          'a reply is a page past the end': operation === 'search' && !rows.length,
        });
        return assert(isExcused, 'law 10: a reply has not ended its read');
      }

      for (const id of ids) {
        const isCreating = this.editsOf(id).some((edit) => edit.operation === 'create');
        const [old, now, sent] = [
          before.get(id),
          client.row(id),
          rows.find((row) => row.id === id),
        ];
        const turns = old ? ['created', 'pushed'] : ['deleted'];
        if (turns.some((turn) => this.since(request, `${id} ${turn}`))) {
          assertEqualUnless(!!now, !!old, `law 8: a reply undid the create or delete of ${id}`, {
            'a reply removes a row whose record was pushed late':
              old && !this.since(request, `${id} created`),
          });
        }
        for (const field of setting.fields) {
          if (old?.[field] && now && this.since(request, `${id} ${field}`)) {
            assertEqualUnless(
              now[field],
              old[field],
              `law 8: a reply undid field ${field} of ${id}`,
              {
                'a reply outranks a pushed field by its version': setting.versioned,
                'a reply changes a field of a row that is being created': isCreating,
              },
            );
          }
        }
        const shown = operation === 'get' ? now : summaryOf(now);
        assertEqualUnless(shown, sent ?? null, 'law 8: the rest of a reply applies', {
          'a reply differs from a row with pending edits': this.editsOf(id).length,
          'a reply differs from a row with later news':
            this.since(request, id) || this.since(request, 'all'),
          'a reply is older than its row': setting.versioned && old?.version > sent?.version,
        });
      }
      for (const id of operation === 'list' ? ['all'] : ids) {
        this.heard.set(`${id}`, Math.max(request.began, this.heard.get(`${id}`) ?? 0));
      }
    };
  }

  /** The library gives a write up, though no answer of the server has ended it. */
  onGivenUp(edit) {
    const isNext = edit.operation === 'update' && this.editsOf(edit.id)[0] === edit;
    // An update that needs the whole row fetches it first, and ends there if that fails.
    const hasCause = anyExcuse({
      'a write is given up with its parent': isOrphan(edit),
      'an update is given up as its row cannot be read': isNext && edit.isUnreadable,
      ...(isNext && conflictExcuses(edit, this.setting)),
    });
    assert(!edit.sent && hasCause, 'a write was refused without cause');
    this.onAnswer(edit, { refused: true, row: null });
  }

  /** Before the answer to one write is delivered. */
  onAnswer(edit, { refused, row }) {
    const ended = [edit];
    if (refused && edit.operation === 'create') {
      const ofRow = this.editsOf(edit.id);
      for (const behind of ofRow.slice(ofRow.indexOf(edit) + 1)) {
        if (behind.operation === 'create') break;
        ended.push(behind);
      }
    }
    for (const each of ended) each.outcome = refused ? 'refused' : 'saved';
    this.edits = this.edits.filter((other) => !ended.includes(other));
    if (refused) return noteFailure(edit, this.editsOf(edit.id));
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
    const { client, collection, setting } = this;
    const { feature } = client;
    const state = client.read(feature.selectState);
    if (this.checked?.state === state && this.checked.edits === this.edits.length) return;
    this.checked = { state, edits: this.edits.length };
    const ids = client.read(feature.selectAll).map((row) => row.id);

    assert.equal(client.read(feature.selectHasUnsaved), this.edits.length > 0, 'law 7: unsaved');
    for (const id of new Set([...ids, ...this.edits.map((edit) => edit.id)])) {
      const row = client.row(id);
      const edits = this.editsOf(id).filter((edit) => edit.optimistic);
      const turn = edits.findLastIndex((edit) => edit.operation !== 'update');
      if (turn >= 0)
        assert.equal(!!row, edits[turn].operation === 'create', `law 7: row ${id} shows`);
      if (!row) continue;
      for (const field of setting.fields) {
        const last = edits.slice(turn + 1).findLast((edit) => field in edit.changes);
        const isReal =
          (field === DETAIL && !(DETAIL in row)) ||
          collection.lastHad(row, field) ||
          edits.some((edit) => edit.changes[field] === row[field]);
        if (last) assert.equal(row[field], last.changes[field], 'law 7: a pending edit shows');
        else
          assert(
            isReal,
            `laws 7, 11, 12: ${field} of row ${id} is neither confirmed here nor pending`,
          );
      }
      if (setting.versioned && row.version) {
        assert(row.version >= (this.versions.get(id) ?? 0), `law 8: the version of ${id} fell`);
        if (!edits.length) this.versions.set(id, row.version);
      }
    }
    for (const id of this.versions.keys()) if (!client.row(id)) this.versions.delete(id);
  }

  /** The laws that hold once the network is back and quiet. */
  checkAtRest({ holdsList, singles, lastQuery, feed }) {
    const { client, collection } = this;
    const { feature } = client;
    const byId = (x, y) => x.id - y.id;
    const result = client.read(feature.selectSearch());
    // A feed by id keeps only the watched rows current.
    const unwatched = { 'a feed by id leaves other rows behind': feed.isById };
    if (holdsList) {
      const [all, truth] = [client.read(feature.selectAll), collection.list()].map((rows) =>
        rows.map(summaryOf).sort(byId),
      );
      assertEqualUnless(all, truth, 'law 9: the list', unwatched);
    }
    for (const id of [...singles, ...result.entities.map((row) => row.id)]) {
      assert.notEqual(client.read(feature.selectStatusById(id)), 'loading', 'law 10');
      const [shown, truth] = [client.row(id), collection.get(id)].map(summaryOf);
      assertEqualUnless(shown, truth, `law 9: row ${id}`, {
        ...unwatched,
        ...failedLoad(client, id),
      });
    }
    assert.notEqual(client.read(feature.selectLoadStatus), 'loading', 'law 10');
    assert.notEqual(result.status, 'loading', 'law 10');
    assert.equal(result.query, lastQuery);
    const strangers = result.entities.filter((row) => row.id % 2 !== Number(lastQuery));
    assertEqualUnless(strangers, [], 'the latest search shows', {
      'a search has failed, and the last results stay': result.status === 'failed',
    });
  }
}
