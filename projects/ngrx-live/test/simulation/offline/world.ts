import { excuse } from '../excuses';
import { Browser } from './browser';
import { Freshness } from './freshness';
import { Ledger } from './ledger';
import { FIRST_PARENTS, ModelServer, USERS } from './model-server';
import { ModelOutbox } from './model-storage';
import { Network } from './network';
import { Screen } from './screen';
import { Tab } from './tab';

/** All that the steps of one history act on: a browser with its tabs, and a server. */
export class World extends Browser {
  ledger = new Ledger(this);
  freshness = new Freshness(this);
  outbox = new ModelOutbox(this, (record) => this.ledger.onStored(record));
  server = new ModelServer(this);
  network = new Network(this);
  private value = 100;
  private moment = 0;
  private excused = new Set();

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

  screensFor(tab) {
    const screens = [new Screen(this, tab, 'rows', !!this.setting.scopes)];
    if (this.setting.related) screens.push(new Screen(this, tab, 'parents', false));
    return screens;
  }

  protected check(tab) {
    for (const screen of tab.screens) this.ledger.check(screen);
  }
}
