import assert from 'node:assert/strict';
import { injectCollection, provideEntityFeature, withScope, withUser } from 'ngrx-live';
import { confirmedIn, injectEngine, isUnsent, latest } from 'ngrx-live/internal';
import { Client } from '../client';
import { FailedLoads } from '../laws/failed-load';
import { checkNoTemporaryId } from '../laws/temporary-ids';
import { ModelFeed } from '../model-feed';
import { DETAIL } from '../records';

/** One feature of the app, and each edit that the user or their history has made to it. */
export class Screen {
  client;
  feed;
  setting;
  methods;
  edits = [];
  /** When its user or scope last changed. */
  since = 0;
  /** The details that have come in a patch. */
  private patched = new Set();
  private failedLoads = new FailedLoads();

  constructor(
    private world,
    public app,
    public feature,
    public scoped,
  ) {
    this.setting = world.setting;
    this.client = new Client(app, feature, this);
    this.feed = new ModelFeed(this, world.server);
  }

  /** The server's collection for what is on screen. */
  get collection() {
    return this.world.server.collectionOf(this.client.sender(this.scoped && this.app.place.scope));
  }

  providers() {
    const { app, setting, scoped, feed } = this;
    const mineWins = ({ base, mine }) =>
      Object.fromEntries(Object.entries(mine).filter(([field, value]) => value !== base[field]));
    const onConflict = { merge: 'merge', mine: mineWins }[setting.onConflict];
    const plugins = this.client.plugins(setting, { scoped, onConflict, feed });
    if (scoped) plugins.unshift(withScope(() => app.sources.scope.source));
    if (setting.users) plugins.unshift(withUser(() => app.sources.user.source));
    return provideEntityFeature(this.feature, ...plugins);
  }

  /** Call it in an injection context. */
  start() {
    this.methods = injectCollection(this.feature);
    // A request does not say whose it is, and the actions of a scope that was left reach no store.
    injectEngine(this.feature).addPart({
      accept: (writes, action) => {
        for (const write of writes) this.app.guard(() => this.onEdit(write, action));
        return writes;
      },
      resolved: (write, outcome) => this.onEnd(write, outcome),
    });
  }

  onAction(action) {
    const { type, entities, updates } = action;
    if (type.startsWith(`[${this.feature.name}`)) this.failedLoads.onAction(action);
    this.noteFirstDetails();
    if (type !== this.feature.apiActions.pushed.type) return;
    const patches = updates.map(({ changes }) => changes);
    for (const patch of patches) this.patched.add(patch[DETAIL]);
    const state = this.client.read(this.feature.selectState);
    // A patch cannot enter a row that is gone, nor any push one that has a higher version.
    const isTooOld = (id, { version }) =>
      this.setting.versioned && version < confirmedIn(state, id)?.version;
    this.world.ledger.onFrame([
      ...entities.filter((entity) => !isTooOld(entity.id, entity)),
      ...updates
        .filter(({ id, changes }) => confirmedIn(state, id) && !isTooOld(id, changes))
        .map(({ changes }) => changes),
    ]);
  }

  /**
   * The first details that the store sees of a row are no change as far as it can know, unless a
   * patch brings them. So a redo may replace those that came after its write was taken back.
   */
  private noteFirstDetails() {
    for (const edit of this.edits.filter(({ lacksDetails }) => lacksDetails)) {
      const { context, write } = edit;
      const value = confirmedIn(context.binding.state, write.id)?.[DETAIL];
      if (value === undefined) continue;
      edit.lacksDetails = false;
      if (!this.patched.has(value)) this.world.ledger.onFirstDetails(edit, value);
    }
  }

  onConnect(connection) {
    connection.observer = { collection: this.world.server.collectionOf(connection) };
  }

  onGap() {
    this.world.note('  gap', this.feature.name);
  }

  onRequest(request) {
    checkNoTemporaryId(request);
    this.noteFirstDetails();
    const { ledger, server, clock } = this.world;
    const collection = server.collectionOf(request);
    for (const sent of request.writes ?? []) {
      const edit = this.editOf(sent, collection);
      assert(edit, 'a write is sent that has ended, or was made for another user or scope');
      assert(clock.now >= edit.notBefore, 'a write is sent before its delay is over');
      edit.wasSent = true;
      sent.edit = edit;
      sent.at = ledger.tick();
      sent.confirmed = confirmedIn(edit.context.binding.state, sent.id);
    }
  }

  private editOf({ operation, id, changes, command }, collection) {
    const isOpen = (edit) =>
      !edit.outcome && edit.collection === collection && !isUnsent(edit.write);
    const isIt = ({ write, context }) =>
      operation === 'create'
        ? write.operation === 'create' && write.changes.key === changes.key
        : `${context.engine.temporaryIds.revise(write.id)}` === `${id}`;
    const isTravelling = (edit) =>
      this.client.requests.some(({ writes }) => writes?.some((sent) => sent.edit === edit));
    return this.edits.find(
      (edit) => isOpen(edit) && isIt(edit) && edit.write.command === command && !isTravelling(edit),
    );
  }

  private onEdit(write, action) {
    const { context } = write;
    const { ledger, server, clock, calling } = this.world;
    const isInverse = 'ɵreplay' in action;
    const collection = server.collectionOf(this.client.sender(context.binding.owner.scope));
    const edit = {
      context,
      get write() {
        return latest(write);
      },
      collection,
      isInverse,
      /** Not known for an undo or a redo that had to wait. */
      side: isInverse ? calling : null,
      key: ledger.keyOf(collection, write),
      madeAt: ledger.tick(),
      notBefore: clock.now + (action.delay ?? 0),
      wasSent: false,
      outcome: null,
      lacksDetails: false,
    };
    this.world.note(
      '  edit',
      this.feature.name,
      write.command ?? write.operation,
      write.id,
      write.changes,
    );
    if (isInverse) {
      const isItsStep = (old) => !old.isInverse && old.key === edit.key && old.madeAt > this.since;
      assert(this.edits.some(isItsStep), 'a step has outlived its user or scope');
    }
    this.edits.push(edit);
  }

  private onEnd(write, outcome) {
    const edit = this.edits.find((other) => other.write.key === write.key);
    if (!edit) return;
    edit.outcome = outcome;
    const row = outcome.cancelled && confirmedIn(write.context.binding.state, write.id);
    edit.lacksDetails = this.setting.details && !!row && !(DETAIL in row);
    this.world.note('  end', write.operation, write.id, outcome.message ?? 'saved');
    this.app.guard(() => this.world.ledger.onEnd(edit));
  }
}
