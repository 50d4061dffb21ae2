import assert from 'node:assert/strict';

/** Only a load, which shows a status, may end as failed. A refresh is tried until it succeeds. */
export class FailedLoads {
  /** The loads under way: `'the list'`, and ids. */
  private awaited = new Set();

  onAction({ type, id = 'the list', quiet, error }) {
    const [, event] = /\] Load (?:One )?(Started|Succeeded|Failed)$/.exec(type) ?? [];
    if (!event) return;
    if (event === 'Started') return void (quiet || this.awaited.add(`${id}`));
    const wasAwaited = this.awaited.delete(`${id}`);
    // An error with a status is the network's or the server's, and here each of those passes.
    if (event === 'Failed' && error.status !== null) {
      assert(wasAwaited, `law 9: a failed refresh of ${id} is not tried again`);
    }
  }
}

/** The excuse of a row that differs from the server at rest. */
export function failedLoad({ read, feature }, id) {
  const hasFailed = read(feature.selectStatusById(id)) === 'failed';
  return { 'a load of the row has failed, and says so': hasFailed };
}
