import { Subject } from 'rxjs';
import { PLATFORM } from '../../../offline/src/browser-platform';
import { App } from '../app';

/** One tab, from its start until it is closed: a real store, on a model of the browser. */
export class Tab {
  app;
  screens;
  /** A tab that is `stopped` has had no word of it, and keeps its locks. */
  state: 'running' | 'frozen' | 'stopped' | 'closed' = 'running';
  /** What the browser has told it. */
  isOnline;
  /** Whether the server has answered it since the browser said that it is offline. */
  hasHeardServer = false;
  hasBrokenStorage = false;
  /** Whether its first use of the outbox failed, once that has ended. */
  hasStartedBlind;
  firstPlace;
  /** The tasks that wait for it, by their source. Only those of one source keep their order. */
  tasks = new Map();
  /** The random keys that it has taken. The first that a write takes is its own. */
  keys = [];
  messages$ = new Subject();
  networkChanges$ = new Subject();
  awake$ = new Subject();
  hidden$ = new Subject();

  constructor(
    private world,
    public name,
    public user,
    /** The scope on screen, and the tag of its parent. */
    public place,
  ) {
    const { setting } = world;
    this.firstPlace = place;
    this.isOnline = world.network.isOnline;
    this.app = new App(setting);
    this.app.sources.user.set(user);
    this.app.sources.scope.set({ parentId: place.id });
    this.screens = world.screensFor(this);
    this.app.screens = this.screens;
  }

  get isRunning() {
    return this.state === 'running';
  }

  start() {
    this.app.start([{ provide: PLATFORM, useValue: this.createPlatform() }]);
    for (const screen of this.screens) screen.start();
    for (const screen of this.screens) screen.load();
  }

  post(source, run) {
    if (!this.tasks.has(source)) this.tasks.set(source, []);
    this.tasks.get(source).push(run);
  }

  /** It gets no word, and finishes nothing. */
  close() {
    const { world } = this;
    this.state = 'closed';
    world.tabs = world.tabs.filter((tab) => tab !== this);
    for (const part of [world.locks, world.outbox, world.cache]) part.close(this);
  }

  private createPlatform() {
    const { world, messages$, networkChanges$, awake$, hidden$ } = this;
    return {
      outbox: world.outbox.of(this),
      cache: world.cache.of(this),
      locks: { request: this.requestLock },
      messages$,
      networkChanges$,
      awake$,
      hidden$,
      isOnline: () => this.isOnline,
      post: (message) => {
        for (const other of world.tabs) {
          const isLost = world.isFaulty && world.random.chance(world.setting.lostMessages);
          if (other !== this && !isLost) other.post('message', () => other.messages$.next(message));
        }
      },
      randomKey: () => {
        this.keys.push(`${this.name}.${this.keys.length}`);
        return this.keys.at(-1);
      },
    };
  }

  /** A tab hears in a task of its own that it has got a lock, or lost it. */
  private requestLock = (name, options, hold) =>
    new Promise((resolve, reject) => {
      const holdLater = () => new Promise((end) => this.post('lock', () => end(hold())));
      this.world.locks
        .of(this)
        .request(name, options, holdLater)
        .then(resolve, (error) => this.post('lock', () => reject(error)));
    });
}
