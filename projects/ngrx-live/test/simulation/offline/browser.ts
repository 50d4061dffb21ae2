import assert from 'node:assert/strict';
import { setImmediate as promisesSettled } from 'node:timers/promises';
import { ModelLocks } from '../../model-locks';
import { createRandom } from '../random';
import { Clock } from './clock';
import { ModelCache } from './model-storage';

/** A browser with its tabs, whose events happen one at a time in a seeded order. */
export abstract class Browser {
  tabs = [];
  /** Those that were closed too. */
  allTabs = [];
  clock = new Clock();
  locks = new ModelLocks();
  cache = new ModelCache(this);
  /** Whether requests may fail and messages be lost. */
  isFaulty = true;
  abstract outbox;
  abstract network;

  constructor(
    public setting,
    public random,
    private trace,
  ) {}

  /** The features of a new tab. */
  abstract screensFor(tab);

  /** Checks the laws, after each task of a tab. */
  protected abstract check(tab);

  /** Runs one history on the fake clock, and rejects if a law breaks. */
  async run(seed, history) {
    const uninstall = this.clock.install();
    const { random: realRandom } = Math;
    Math.random = createRandom(~seed).next;
    // Its checks would take a third of the time.
    const { ngDevMode } = globalThis;
    if (!this.setting.frozen) globalThis.ngDevMode = false as never;
    try {
      this.note(this.setting);
      await history(this);
    } catch (error) {
      // What failed inside the library came first, and is the cause of anything else.
      const cause = this.allTabs.flatMap(({ app }) => app.errors)[0] ?? error;
      throw new Error(`History ${seed}: ${cause.message}`, { cause });
    } finally {
      Math.random = realRandom;
      globalThis.ngDevMode = ngDevMode;
      uninstall();
    }
  }

  note(...what) {
    this.trace?.(...what);
  }

  noteAction({ type, ...rest }) {
    this.trace?.(`    ${type}`, rest);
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
    this.check(tab);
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
