import { runInInjectionContext } from '@angular/core';
import { injectHistory } from 'ngrx-live/undo';
import { App } from '../app';
import { featureFor } from '../setting';
import { ArchivingServer } from './archiving-server';
import { Ledger } from './ledger';
import { Progress } from './progress';
import { Screen } from './screen';

/** One app with a history, and its server. The other client writes straight to the server. */
export class World {
  app;
  screens;
  server;
  ledger;
  history;
  progress = new Progress(this);
  /** Whether requests may fail, and the other client write. */
  faulty;
  /** Each undo and redo, with its outcome once it has one. */
  calls = [];
  /** `'undo'` or `'redo'`, while that call runs. */
  calling = null;

  constructor(
    public setting,
    public random,
    public clock,
    public note,
  ) {
    this.ledger = new Ledger(setting);
    this.server = new ArchivingServer(setting, random, this.newFields, (collection, id, event) => {
      for (const { feed } of this.screens) feed.offer(collection, id, event);
    });
    this.server.tellsVersions = setting.calm && setting.checksVersions;
    const app = (this.app = new App(setting));
    app.screens.push(new Screen(this, app, featureFor('tasks', setting), !!setting.scopes));
    if (setting.related) {
      app.screens.push(new Screen(this, app, featureFor('projects', setting), false));
    }
    this.screens = app.screens;
  }

  start() {
    this.app.start();
    runInInjectionContext(this.app.injector, () => {
      for (const screen of this.screens) screen.start();
      this.history = injectHistory(...this.screens.map(({ feature }) => feature));
    });
    for (const { methods } of this.screens) methods.load();
  }

  newField = () => ({ [this.random.pick(this.setting.fields)]: this.ledger.newValue() });

  newFields = () =>
    Object.fromEntries(
      ['key', ...this.setting.fields].map((field) => [field, this.ledger.newValue()]),
    );
}
