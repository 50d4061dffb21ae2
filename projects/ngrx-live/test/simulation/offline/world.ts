import assert from 'node:assert/strict';
import { setImmediate as promisesSettled } from 'node:timers/promises';
import { ModelLocks } from '../../model-locks';
import { excuse } from '../excuses';
import { Clock } from './clock';
import { Freshness } from './freshness';
import { Ledger } from './ledger';
import { FIRST_PARENTS, ModelServer, USERS } from './model-server';
import { ModelCache, ModelOutbox } from './model-storage';
import { Network } from './network';
import { Tab } from './tab';

/** All that the steps of one history act on: a browser with its tabs, and a server. */
export class World {
  tabs = [];
  /** Those that were closed too. */
  allTabs = [];
  clock = new Clock();
  locks = new ModelLocks();
  ledger = new Ledger(this);
  freshness = new Freshness(this);
  outbox = new ModelOutbox(this, (record) => this.ledger.onStored(record));
  cache = new ModelCache(this);
  server = new ModelServer(this);
  network = new Network(this);
  /** Whether requests may fail and messages be lost. */
  isFaulty = true;
  private value = 100;
  private moment = 0;
  private excused = new Set();

  constructor(
    public setting,
    public random,
    private trace,
  ) {}

  note(...what) {
    this.trace?.(...what);
  }

  noteAction({ type, ...rest }) {
    this.trace?.(`    ${type}`, rest);
  }

  /** Counts an excuse once for each write or row, however often a law looks at that. */
  excuse(name, subject) {
    const use = `${name}: ${subject}`;
    if (this.excused.has(use)) return true;
    this.excused.add(use);
    this.note('  excused', use);
    return excuse(name);
  }

  /** Orders events, many of which happen in one millisecond of the clock. */
  nextMoment = () => ++this.moment;

  newValue = () => ++this.value;

  newRow = (home) => ({ home, tag: `row ${this.newValue()}`, a: 0, b: 0, ref: null });

  firstPlace(id = FIRST_PARENTS[0]) {
    return { id, tag: this.server.tags.get(id) };
  }

  open(user = USERS[0], place = this.firstPlace()) {
    const tab = new Tab(this, `tab${this.allTabs.length}`, user, place);
    this.tabs.push(tab);
    this.allTabs.push(tab);
    return this.take({ name: `opens for ${user} in ${place.tag}`, tab, run: () => tab.start() });
  }

  /** Runs one task, which involves at most one tab, and checks the laws. */
  async take({ name, tab = null, run }) {
    this.trace?.(`${this.clock.now - 1e12} ${tab?.name ?? 'world'}: ${name}`);
    this.clock.owner = tab;
    run();
    await promisesSettled();
    if (!tab?.isRunning) return;
    if (tab.app.isBehind) {
      tab.app.runEffects();
      await promisesSettled();
    }
    tab.app.throwErrors();
    for (const screen of tab.screens) this.ledger.check(screen);
  }

  /** All that could happen next without the user, or the passing of time. */
  events({ withServer = true } = {}) {
    const events = [this.outbox.nextEvent(), this.cache.nextEvent()].filter(Boolean);
    for (const tab of this.tabs) {
      if (!tab.isRunning) continue;
      for (const [name, tasks] of tab.tasks) {
        const run = () => {
          if (tasks.length === 1) tab.tasks.delete(name);
          tasks.shift()();
        };
        events.push({ name, tab, run });
      }
    }
    for (const request of withServer ? this.network.requests : []) {
      events.push({ name: 'server', tab: null, run: () => this.network.handle(request) });
    }
    return events;
  }

  /** Lets up to `most` events happen, in a seeded order. */
  async proceed(most, options?) {
    for (let n = 0; n < most; n++) {
      const event = this.random.pick(this.events(options));
      if (!event) return;
      await this.take(event);
    }
    assert(most <= 1000, 'law 9: the tabs never went quiet');
  }

  settle(options?) {
    return this.proceed(5000, options);
  }

  /** Fires the next timer, if it is due by then. */
  async tick(until = Infinity) {
    const timer = this.clock.next();
    if (!timer || timer.due > until) return false;
    await this.take({ name: 'timer', tab: timer.tab, run: () => this.clock.fire(timer) });
    return true;
  }
}
