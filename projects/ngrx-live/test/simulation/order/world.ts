import { Browser } from '../offline/browser';
import { ModelOutbox } from '../offline/model-storage';
import { Tab } from '../offline/tab';
import { Ledger } from './ledger';
import { Line } from './line';
import { ModelServer } from './model-server';
import { Network } from './network';
import { OrderLaws } from './order-laws';
import { Screen } from './screen';
import { Situation } from './situations';

/** One tab at a time, with two features whose rows refer to each other, and their server. */
export class World extends Browser {
  private value = 100;
  situations = new Set<Situation>();
  /** The tag of each id that a row has had. No two rows ever have the same id. */
  tags = new Map<string, string>();
  outbox = new ModelOutbox(this, () => undefined);
  server = new ModelServer(this);
  network = new Network(this);
  ledger = new Ledger(this);
  laws = new OrderLaws(this);
  line = new Line(this);

  get tab() {
    return this.tabs[0];
  }

  /** Whether the tab has done all that it can without the server or the passing of time. */
  get isQuiet() {
    return !this.events({ withServer: false }).length;
  }

  /** Each is higher than the last, so it can order events too. */
  newValue() {
    return ++this.value;
  }

  /** An id from the client, or `undefined` for a feature whose ids the server makes. */
  newId(feature) {
    const value = this.newValue();
    const ids = { uuid: `4f1c9a7e-52b0-4c1d-8e3a-${value}`, slug: `slug-${value}` };
    return ids[this.setting.ids[feature]];
  }

  tagOf(id) {
    return this.tags.get(`${id}`);
  }

  occurred(situation: Situation) {
    this.situations.add(situation);
  }

  open() {
    const tab = new Tab(this, `tab${this.allTabs.length}`, null, {});
    this.tabs.push(tab);
    this.allTabs.push(tab);
    return this.take({ name: 'opens', tab, run: () => tab.start() });
  }

  screensFor(tab) {
    return Object.keys(this.setting.ids).map((name) => new Screen(this, tab, name));
  }

  protected check(tab) {
    for (const screen of tab.screens) this.ledger.readScreen(screen);
    this.line.check(this.network.takeNewWrites());
    for (const screen of tab.screens) screen.component?.check();
  }
}
