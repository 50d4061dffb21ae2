import { isDeepStrictEqual } from 'node:util';

function entryOf(map, key, create) {
  if (!map.has(key)) map.set(key, create());
  return map.get(key);
}

/** Whether the outbox has stored a verdict since the change, and so has told every tab of it. */
const isTold = ({ edit, moment }) => edit?.endedAt > moment;

/**
 * Law 9 at rest. With a feed, a screen equals the server. Without one, it must have read each row
 * again that it had cause to think stale, and may lack only a change that came after that cause.
 */
export class Freshness {
  /** By address, and then by id. */
  private changes = new Map();
  private visits = new Map();

  constructor(private world) {}

  /** It has a new owner, and so only what was stored, or the network is back. */
  onListOutdated(screen) {
    this.visitOf(screen).outdatedAt = this.world.nextMoment();
  }

  onChange(address, id, edit) {
    entryOf(this.changesAt(address), id, () => []).push({ edit, moment: this.world.nextMoment() });
  }

  /** The reply to a write tells its row as well as a read does. */
  onReply({ screen, address, operation, args }, { value, moment }) {
    const { reads } = this.visitOf(screen);
    const what = `${address} ${operation === 'list' ? 'list' : (value?.id ?? args[0])}`;
    reads.set(what, Math.max(reads.get(what) ?? 0, moment));
  }

  /** Gives what is wrong with the rows of a screen that has no pending edit, or `null`. */
  complaint(screen) {
    const { address, tab, rows } = screen;
    const { hasFeed } = this.world.setting;
    const { reads, outdatedAt } = this.visitOf(screen);
    const listReadAt = reads.get(`${address} list`) ?? 0;
    if (!hasFeed && listReadAt < outdatedAt)
      return `law 9: ${tab.name} never reads ${address} again`;

    const real = this.world.server.collection(address).rows;
    const shown = new Map(rows.map((row) => [row.id, row]));
    const changes = this.changesAt(address);
    for (const id of new Set([...shown.keys(), ...changes.keys()])) {
      const all = changes.get(id) ?? [];
      const staleAt = all.findLast(isTold)?.moment ?? 0;
      const readAt = Math.max(listReadAt, reads.get(`${address} ${id}`) ?? 0);
      if (!hasFeed && readAt < staleAt) return `law 9: ${tab.name} never reads row ${id} again`;
      if (isDeepStrictEqual(shown.get(id), real.get(id))) continue;
      const last = all.at(-1);
      const isUntold = !hasFeed && last?.moment > Math.max(staleAt, outdatedAt);
      if (isUntold && this.world.excuse(whyUntold(last), id)) continue;
      const both = [shown, real].map((each) => JSON.stringify(each.get(id))).join('\n');
      return `law 9: ${tab.name} differs from the server in row ${id}\n${both}`;
    }
    return null;
  }

  private changesAt(address) {
    return entryOf(this.changes, address, () => new Map());
  }

  private visitOf(screen) {
    return entryOf(this.visits, screen, () => ({ reads: new Map(), outdatedAt: 0 }));
  }
}

function whyUntold({ edit }) {
  if (!edit) return 'behind: another client wrote, and there is no feed';
  return edit.endedAt
    ? 'behind: a request landed after its write had ended'
    : 'behind: a write was sent that storage never had';
}
