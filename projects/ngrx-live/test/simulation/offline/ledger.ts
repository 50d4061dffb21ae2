import assert from 'node:assert/strict';

const TEMPORARY_ID = /-\d{16}/;

export const hasVerdict = (status) => ['saved', 'discarded', 'refused'].includes(status);

/** Why a write may have taken effect as often as it has, or `null`. */
function whyTwice({ operation, effects, repeatedTries, wasRetried, serverErrors = 0 }, key) {
  if (key) {
    const hasNewKey = wasRetried && effects <= 1 + serverErrors / 2;
    return hasNewKey ? 'twice: the user retried a write that had got two server errors' : null;
  }
  if (operation === 'update') return 'twice: an update without a key';
  const isAskedFor = effects <= 1 + repeatedTries.size;
  return isAskedFor ? 'twice: the user had an uncertain write repeated' : null;
}

/** What the user has written, what has become of it, and the laws about that. */
export class Ledger {
  edits = [];
  private updatesElsewhere = [];
  private byMark = new Map();
  private byKey = new Map();
  private hasStorageFailed = false;

  constructor(private world) {}

  withMark = (mark) => this.byMark.get(mark);

  withKey = (key) => this.byKey.get(key);

  // What the user does

  add(screen, edit) {
    const { tab, home, isScoped } = screen;
    this.world.note('  edit', home, edit);
    const listed = new Set(screen.waiting.map(({ key }) => key));
    const earlier = new Map(
      this.edits
        .filter(({ tag }) => tag === edit.tag)
        .map((other) => [other, this.whyUnordered(edit, other, { tab, listed })]),
    );
    const parents = [edit.tag, edit.parentTag, isScoped && tab.place.tag].flatMap(
      (tag) => this.byMark.get(tag) ?? [],
    );
    Object.assign(edit, {
      tab,
      home,
      user: tab.user,
      earlier,
      parents,
      effects: 0,
      repeatedTries: new Set(),
    });
    this.edits.push(edit);
    this.byMark.set(edit.mark, edit);
  }

  follow(edit, key, promise) {
    edit.key = key;
    if (key) this.byKey.set(key, edit);
    const resolved = () => {
      edit.hasEnded = true;
      edit.tab.app.guard(() => this.hold(edit, edit.isTaken, 'is reported as saved, and is not'));
    };
    promise.then(resolved, () => (edit.hasEnded = true));
  }

  command(screen, name, { key, status, tries }) {
    const edit = this.byKey.get(key);
    this.world.note(`  ${name}`, key);
    edit[name === 'retry' ? 'wasRetried' : 'isDiscarded'] = true;
    // Only a user who is shown that a write may have arrived can ask for it to take effect again.
    if (name === 'retry' && status === 'uncertain') edit.repeatedTries.add(tries);
    void screen.offline[name](key);
  }

  /** A page that is told that it is left stores even what it has not listed yet. */
  onLeft(tab) {
    if (this.hasStorageFailed || tab.hasBrokenStorage) return;
    for (const edit of this.edits) if (edit.tab === tab && edit.key) edit.isAccepted = true;
  }

  // What the browser and the server do

  onStorageFailure(tab) {
    tab.hasStartedBlind ??= true;
    this.hasStorageFailed = true;
  }

  onStored({ key, status, ...entry }) {
    const { revision, order, round, tries, attempts, error } = entry;
    this.world.note('  stored', key, status, { revision, order, round, tries, attempts, error });
    const edit = this.byKey.get(key);
    if (!edit) return;
    if (status !== edit.storedStatus && hasVerdict(status)) {
      // A save ends with its reply. An earlier try may land between that and this.
      edit.endedAt = (status === 'saved' && edit.answeredAt) || this.world.nextMoment();
    }
    edit.storedStatus = status;
    edit.order = order;
    edit.realId = entry.result?.id;
    if (status === 'refused' || round > 0) edit.wasRefused = true;
  }

  /** A tab undoes a refused write before the outbox lists that. The reason is checked at rest. */
  onUndone(errors) {
    for (const { changes } of errors) {
      const edit = this.byMark.get(changes.a ?? changes.b);
      if (edit) edit.wasRefused = true;
    }
  }

  onUpdateElsewhere(tag, changes) {
    this.updatesElsewhere.push({ tag, changes });
  }

  onRequest(request) {
    const { operation, args, scope, home, tab } = request;
    assert(!TEMPORARY_ID.test(JSON.stringify([args, scope])), 'law 13: a temporary id is sent');
    assert(tab.user, 'law 11: a request is made for nobody');
    if (operation === 'list' || operation === 'get') return;
    const { tags } = this.world.server;
    const changes = { create: args[0], update: args[1], command: args[2] }[operation];
    const tag = operation === 'create' ? changes.tag : tags.get(Number(args[0]));
    const mark = { create: tag, remove: `no ${tag}` }[operation] ?? changes.a ?? changes.b;
    const edit = (request.edit = this.byMark.get(mark));
    assert(edit, 'law 14: a write is sent that nobody made');
    this.hold(edit, tab.isOnline || tab.hasHeardServer, 'is sent while offline');
    this.hold(edit, edit.home === home, 'is sent for another user or scope');
    this.hold(edit, edit.tag === tag, 'is sent for another row');
    // A create that was refused goes again with the values of its row's updates.
    const setsParent = (other) =>
      other.tag === tag && other.operation === 'update' && other.parentTag != null;
    const isCorrected = operation === 'create' && edit.hasRefusal;
    const sources = [edit, ...(isCorrected ? this.edits.filter(setsParent) : [])];
    const parentTag = tags.get(Number(changes?.ref));
    const hasParent = changes?.ref == null || sources.some((each) => each.parentTag === parentTag);
    this.hold(edit, hasParent, 'names another parent');
    this.checkOrder(edit);
    edit.wasSent = true;
  }

  onVerdict({ edit, key }, { error }) {
    if (error?.status === 404 && edit.operation === 'remove') edit.isTaken = true;
    else if (error) edit.hasRefusal = true;
    if (error) return;
    edit.isTaken = true;
    if (++edit.effects === 1) return;
    this.hold(edit, this.excuse(edit, whyTwice(edit, key)), 'has taken effect twice unasked');
  }

  onReusedKey({ edit }) {
    this.hold(edit, false, 'is sent under one key with two bodies');
  }

  // The checks

  /** After each step. */
  check(screen) {
    const { state, home, tab } = screen;
    if (screen.checked === state) return;
    screen.checked = state;
    for (const row of screen.rows) {
      const homes = [row.home, this.byMark.get(row.a)?.home, this.byMark.get(row.b)?.home];
      const isAtHome = homes.every((other) => !other || other === home);
      assert(isAtHome, 'law 11: a row of another user or scope shows');
    }
    for (const { key, status } of [...screen.waiting, ...screen.refused]) {
      const edit = this.byKey.get(key);
      this.hold(edit, edit.user === tab.user, 'is listed for another user');
      if (status === 'refused') edit.wasRefused = true;
      else if (screen.isDurable) edit.isAccepted = true;
    }
  }

  /** Once nothing of this user's waits. `refused` has the keys that are listed so. */
  checkAtRest(user, refused) {
    for (const edit of this.edits.filter((each) => each.user === user)) {
      // One without a key was refused at once, and never reached the outbox.
      if (!edit.key || refused.has(edit.key)) {
        const reason = edit.hasRefusal || this.excuse(edit, this.whyRefusedUnasked(edit));
        this.hold(edit, reason, 'is refused for no reason');
      } else {
        const isAccountedFor = edit.isTaken || this.mayBeDropped(edit);
        this.hold(edit, isAccountedFor, 'is lost');
      }
    }
  }

  /** Why a tab may be without the real id of a create, or `null` if it must have it. */
  whyNoRealId(create, tab) {
    if (create.wasRefused || this.isGivenUp(create)) return 'its parent was refused or given up';
    if (this.isLostWithTab(create)) return 'its parent was lost with its tab';
    const isForgotten = create.storedStatus && !this.world.outbox.records.has(create.key);
    if (isForgotten) return 'the outbox has forgotten its parent';
    const isUnknown = tab.hasStartedBlind && create.tag === tab.firstPlace.tag;
    return isUnknown ? 'its tab started in a new scope without storage' : null;
  }

  /** A list may bring a new row before its create is answered. Until then, the tab sees two rows. */
  private isSameRow(edit, other, listed) {
    const create = this.byMark.get(edit.tag);
    const isLinked = !listed.has(create?.key) && create?.realId === edit.id;
    const hasTemporaryId = ({ id }) => !(id > 0);
    return hasTemporaryId(other) ? hasTemporaryId(edit) || isLinked : other.id === edit.id;
  }

  /** Why a new edit need not travel behind an earlier one of its row, or `null` if it must. */
  private whyUnordered(edit, other, { tab, listed }) {
    if (!this.isSameRow(edit, other, listed)) return 'out of order: the row showed under two ids';
    const isKnown = other.tab === tab || listed.has(other.key);
    return isKnown ? null : "out of order: the tab did not list another tab's write";
  }

  /** Order is judged as requests leave. No client can keep the network from holding one back. */
  private checkOrder(edit) {
    for (const [other, reason] of edit.earlier) {
      const hasEnded = other.isTaken || other.hasRefusal || other.wasRefused;
      const isOutOfTheWay = hasEnded || this.mayBeDropped(other) || this.excuse(edit, reason);
      this.hold(edit, isOutOfTheWay, `overtakes ${other.key}`);
    }
    for (const later of this.edits.filter((other) => other.wasSent && other.earlier.has(edit))) {
      const reason =
        later.earlier.get(edit) ||
        (edit.wasRefused && edit.wasRetried && 'out of order: a refused write was retried');
      this.hold(edit, this.excuse(later, reason), `is sent after ${later.key}`);
    }
  }

  private mayBeDropped(edit) {
    if (edit.isDiscarded) return true;
    const reason =
      (this.isLostWithTab(edit) && 'dropped: its tab was closed before it was durable') ||
      (this.isSuperseded(edit) && 'dropped: it was refused, and written anew') ||
      (this.isGivenUp(edit) && 'dropped: its parent was given up');
    return this.excuse(edit, reason);
  }

  private isLostWithTab({ isAccepted, storedStatus, tab }) {
    return !isAccepted && !storedStatus && tab.state === 'closed';
  }

  /** By the user: itself, with its parent, or by writing anew what was refused. */
  private isGivenUp(edit) {
    const hasLostParent = edit.parents.some((parent) => this.isGivenUp(parent));
    return edit.isDiscarded || hasLostParent || this.isSuperseded(edit);
  }

  private isSuperseded(edit) {
    const covers = (other) =>
      other.tag === edit.tag &&
      other.operation === edit.operation &&
      Object.keys(edit.changes ?? {}).every((name) => name in other.changes);
    return edit.wasRefused && this.edits.slice(this.edits.indexOf(edit) + 1).some(covers);
  }

  /** Why the library may refuse a write that the server has not, or `null`. */
  private whyRefusedUnasked(edit) {
    const cause = edit.parents.map((parent) => this.whyNoRealId(parent, edit.tab)).find(Boolean);
    if (cause) return `refused: ${cause}`;
    if (edit.operation === 'create') return null;
    if (edit.operation === 'remove') return this.whyDeleteGaveWay(edit);
    if (this.world.server.removed.has(edit.tag)) return 'refused: its row is gone';
    const { onConflict, versioned } = this.world.setting;
    const clashes = (other) =>
      other !== edit &&
      other.tag === edit.tag &&
      ['a', 'b', 'ref'].some((name) => name in edit.changes && name in other.changes);
    const updates = this.edits.filter(
      ({ effects, operation, changes }) => effects && changes && operation !== 'create',
    );
    const hasClash =
      (onConflict || versioned) && [...updates, ...this.updatesElsewhere].some(clashes);
    return hasClash ? 'refused: another write has changed its field' : null;
  }

  private whyDeleteGaveWay(edit) {
    const isOthers = (other) => other.tag === edit.tag && other.tab !== edit.tab && other.changes;
    const taken = [...this.edits.filter(({ effects }) => effects), ...this.updatesElsewhere];
    const hasClash = this.world.setting.onConflict && taken.some(isOthers);
    return hasClash ? 'refused: another has edited the row that it deletes' : null;
  }

  private excuse(edit, reason) {
    return !!reason && this.world.excuse(reason, edit.key);
  }

  private hold(edit, isTrue, breach) {
    if (!isTrue) assert.fail(`law 14: ${edit.operation} ${edit.key} ${breach}`);
  }
}
