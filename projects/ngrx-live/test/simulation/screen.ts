import assert from 'node:assert/strict';
import { runInInjectionContext } from '@angular/core';
import { injectCollection, provideEntityFeature, withScope, withUser } from 'ngrx-live';
import { Client } from './client';
import { checkAddress, checkBoundaries } from './laws/boundaries';
import { judgeConflict, noteExpectations } from './laws/conflicts';
import { FailedLoads } from './laws/failed-load';
import { Observer } from './laws/observer';
import {
  checkDetails,
  checkSelectedDetails,
  checkWholeUpdate,
  noteRemovedDetails,
} from './laws/parts';
import { checkVerdicts, StaleRows } from './laws/progress';
import { PromiseObserver } from './laws/promises';
import { SliceObserver } from './laws/slice-observer';
import { checkNoTemporaryId, checkRealId } from './laws/temporary-ids';
import { checkWatchedAtRest } from './laws/watched-ids';
import { ModelFeed } from './model-feed';

/** One feature in one app: what its user has asked of it, and the observers that watch it. */
export class Screen {
  client;
  feed;
  setting;
  promises;
  staleRows = new StaleRows(this);
  /** That of the collection on screen. There is none for nobody, or without a scope. */
  observer = null;
  holdsList = false;
  lastQuery = '';
  singles = new Set();
  /** An id, or the create whose temporary id was selected. */
  selectedId = null;
  /** The components that call `injectEntities`. */
  watchers = [];
  /** The rows that have shown their details. */
  detailed = new Map();
  /** Every edit that was made here. */
  edits = [];
  private sliceObserver;
  private failedLoads = new FailedLoads();
  /** By collection, for the user who is signed in. */
  private observers = new Map();
  private unnumbered = [];
  private injected;
  private checked;

  constructor(
    private world,
    public app,
    public feature,
    public scoped,
  ) {
    this.setting = world.setting;
    this.client = new Client(app, feature, this);
    this.feed = new ModelFeed(this, world.server);
    this.sliceObserver = new SliceObserver(this.client, world.setting);
    this.promises = new PromiseObserver(app, world.server, world.setting);
    this.show();
  }

  providers() {
    const { app, setting, scoped, feed } = this;
    const judge = (versions) => app.guard(() => judgeConflict(this, versions, this.world.random));
    const onConflict = { merge: 'merge', function: judge }[setting.onConflict];
    const plugins = this.client.plugins(setting, { scoped, onConflict, feed });
    if (scoped) plugins.unshift(withScope(() => app.sources.scope.source));
    if (setting.users && setting.users !== 'reset') {
      plugins.unshift(withUser(() => app.sources.user.source));
    }
    return provideEntityFeature(this.feature, ...plugins);
  }

  get methods() {
    const inject = () => injectCollection(this.feature);
    return (this.injected ??= runInInjectionContext(this.app.injector, inject));
  }

  editOf = (outcome) => outcome && this.edits.find(({ editId }) => editId === outcome.editId);

  // What the user does

  /** The app has another user. What nobody asked for is asked again at sign-in. */
  onUser({ keepsReads }) {
    for (const observer of this.observers.values()) observer.end();
    this.observers.clear();
    if (!keepsReads) Object.assign(this, { holdsList: false, lastQuery: '' });
    this.show();
  }

  /** The app has another scope, or the same one under its real id. */
  onScope() {
    if (!this.scoped || this.observerAt(this.realScope()) === this.observer) return;
    this.observer?.hide();
    this.show();
  }

  /** Tells the observers of the edits that `dispatch` is about to make. */
  write(edits, dispatch) {
    const { observer, client, feature } = this;
    for (const edit of edits) {
      Object.assign(edit, { name: feature.name, observer, place: this.scoped && this.app.place });
      if (!observer) {
        edit.outcome = 'refused';
        continue;
      }
      const row = this.app.isBehind ? null : client.row(edit.id);
      noteExpectations(edit, row, observer.editsOf(edit.id));
      observer.onEdit(edit);
    }
    this.edits.push(...edits);
    this.unnumbered = [...edits];
    return dispatch();
  }

  // What the library does

  onRequest(request) {
    const observer = this.open(request);
    observer.onRequest(request);
    request.servesWrite = !request.writes && observer.editsOf(request.args[0]).length > 0;
    for (const write of request.writes ?? []) {
      checkRealId(write);
      if (write.entity && this.setting.wholeUpdates) checkWholeUpdate(write, this.setting);
    }
  }

  onConnect(connection) {
    connection.began = ++this.open(connection).time;
  }

  onGap(connection) {
    if (connection.observer.isCurrent(connection)) this.staleRows.mark('a gap in the feed');
  }

  onAction(action) {
    const { type, edits, results, errors, removedIds } = action;
    if (!type.startsWith(`[${this.feature.name}`)) return;
    this.failedLoads.onAction(action);
    if (type.endsWith('Save Queued')) {
      for (const { editId, id } of edits.filter((edit) => !this.editOf(edit))) {
        const edit = Object.assign(this.unnumbered.shift(), { editId });
        edit.id ??= edit.temporaryId = Number(id);
      }
    }
    if (type.endsWith('Pushed')) noteRemovedDetails(this, removedIds);
    if (type.endsWith('Save Succeeded')) results.forEach((each) => this.onReport(each, 'saved'));
    if (type.endsWith('Save Failed')) errors.forEach((each) => this.onReport(each, 'refused'));
  }

  // The checks

  check() {
    const { client, feature, observer } = this;
    this.sliceObserver.check();
    observer?.check();
    this.staleRows.forgetHidden();
    const now = [client.read(feature.selectState), observer, this.feed.connection];
    if (now.every((each, index) => each === this.checked?.[index])) return;
    this.checked = now;
    if (this.setting.users || this.scoped) checkBoundaries(this);
    if (this.setting.details) checkDetails(this);
  }

  checkAtRest() {
    checkVerdicts(this);
    this.staleRows.checkAtRest();
    this.observer.checkAtRest(this);
    if (this.setting.watches) checkWatchedAtRest(this);
    this.sliceObserver.checkAtRest();
    this.promises.checkAtRest();
    if (this.setting.details) checkSelectedDetails(this);
  }

  private onReport(report, outcome) {
    const edit = this.editOf(report);
    assert(edit, 'law 13: a write is reported that was never queued');
    if (!edit.observer)
      return assert.equal(outcome, 'refused', 'law 11: a write is saved for nobody');
    assert(!edit.isReported, 'law 10: a write has two verdicts');
    edit.isReported = true;
    assert(!edit.observer.hasEnded, 'law 11: the write of an earlier user is reported');
    if (outcome === 'refused' && !edit.outcome) edit.observer.onGivenUp(edit);
    assert.equal(outcome, edit.outcome, 'law 13: a write is reported as the server judged it');
  }

  private open(channel) {
    checkNoTemporaryId(channel);
    channel.observer = this.observerAt(channel.scope);
    checkAddress(this, channel.observer, channel);
    return channel.observer;
  }

  private show() {
    // What was selected for nobody, or without a scope, is meant for the one to come.
    if (this.observer) this.selectedId = null;
    this.observer = this.observerAt(this.realScope());
    this.observer?.show(this.scoped && this.app.place.parent);
    this.singles.clear();
    this.staleRows.clear();
    this.detailed.clear();
  }

  private realScope() {
    const { scope, parent } = this.app.place;
    return this.scoped ? (parent ? { parentId: parent.realId } : scope) : null;
  }

  private observerAt(scope) {
    const { user } = this.app;
    if (user === null || (this.scoped && !scope)) return null;
    const collection = this.world.server.collectionOf({ name: this.feature.name, user, scope });
    if (!this.observers.has(collection)) {
      this.observers.set(collection, new Observer(this.client, collection, this.setting));
    }
    return this.observers.get(collection);
  }
}
