import assert from 'node:assert/strict';
import { excuse } from '../excuses';

/** Checks how the promises of a collection end: laws 10, 11 and 13. */
export class PromiseObserver {
  private open = 0;

  constructor(
    private app,
    private server,
    private setting,
  ) {}

  watchWrite(promise, edits) {
    const onSaved = (result) => {
      for (const edit of edits) {
        const taken = this.server.taken.get(edit);
        assert(taken, 'law 13: a write resolved that the server did not take');
        assert.equal(
          this.server.collectionOf({ name: edit.name, ...taken }).name,
          edit.observer.collection.name,
          'law 11: a write was saved as another user, or in another scope',
        );
      }
      this.checkOrigin(result, edits[0].observer);
    };
    const onRefused = () =>
      assert(
        edits.every(({ outcome }) => outcome) && edits.some(({ outcome }) => outcome === 'refused'),
        'law 13: a write rejected that was saved, or is still under way',
      );
    this.watch(promise, onSaved, onRefused);
  }

  /** `observer` is that of the collection that was asked for, if there was one yet. */
  watchLoad(promise, observer) {
    this.watch(promise, (result) =>
      observer
        ? this.checkOrigin(result, observer)
        : excuse('a load resolves that began with no user or scope'),
    );
  }

  checkAtRest() {
    assert.equal(this.open, 0, 'law 10: a promise never ended');
  }

  private checkOrigin(result, observer) {
    for (const row of [result ?? []].flat()) {
      for (const field of this.setting.fields.filter((name) => name in row)) {
        const isOwn = observer.collection.lastHad(row, field) || observer.written.has(row[field]);
        assert(isOwn, 'law 11: a promise resolved to a row of another collection');
      }
    }
  }

  private watch(promise, onResolved, onRejected = () => undefined as void) {
    const end = (check) => (value) => {
      this.open--;
      this.app.guard(() => check(value));
    };
    this.open++;
    promise.then(end(onResolved), end(onRejected));
  }
}
