import { clone } from './model-storage';

const NO_ANSWER = { error: { status: 0 } };

/** Errors that say that the request took no effect. */
const PUT_OFF = [{ status: 401 }, { status: 429 }, { status: 429, retryAfter: 3000 }];

/** Errors that leave it open. */
const UNCLEAR = [0, 0, 0, 500, 503].map((status) => ({ status }));

/** The requests on their way. One goes on to the server though its tab has given it up, or gone. */
export class Network {
  isOnline = true;
  requests = [];
  private count = 0;

  constructor(private world) {}

  send(request) {
    const { operation, args, key, address } = request;
    request.number = ++this.count;
    request.isMadeOffline = !request.tab.isOnline;
    this.world.note(`  request ${request.number}`, address, operation, args, key);
    this.world.ledger.onRequest(request);
    if (this.isOnline) this.requests.push(request);
    else this.answer(request, NO_ANSWER);
  }

  setOnline(isOnline) {
    this.isOnline = isOnline;
    for (const tab of this.world.tabs) {
      tab.post('network', () => {
        tab.isOnline = isOnline;
        if (isOnline && !tab.hasHeardServer) for (const screen of tab.screens) screen.outdate();
        tab.hasHeardServer = false;
        tab.networkChanges$.next(null);
        for (const { feed } of tab.screens) feed.reconnect();
      });
    }
  }

  /** A request reaches the server, or is lost on its way there or back. */
  handle(request) {
    const { random, server, setting, isFaulty } = this.world;
    this.requests = this.requests.filter((other) => other !== request);
    const goesWrong = () => isFaulty && random.chance(setting.faults);
    const isWrite = !!request.edit;
    if (goesWrong()) {
      return this.answer(request, {
        error: random.pick([...UNCLEAR, ...(isWrite ? PUT_OFF : [])]),
      });
    }
    const reply = server.handle(request, { refuses: goesWrong() });
    if (!this.isOnline) return this.answer(request, NO_ANSWER);
    this.answer(request, goesWrong() ? { error: random.pick(UNCLEAR) } : reply);
  }

  /** The network is back for a tab that gets an answer, though the browser has yet to say so. */
  private outrankBrowser(tab) {
    if (tab.isOnline || tab.hasHeardServer) return;
    tab.hasHeardServer = true;
    for (const screen of tab.screens) screen.outdate();
  }

  private answer(request, reply) {
    const { number, tab, subscriber, edit } = request;
    this.world.note(`  reply ${number}`, reply);
    if (edit && reply.error?.status === 500) edit.serverErrors = (edit.serverErrors ?? 0) + 1;
    if (reply.error?.status === 401) edit.wasUnauthorized = true;
    tab.post(`reply ${number}`, () => {
      if (subscriber.closed) return;
      if (reply.moment) this.world.freshness.onReply(request, reply);
      if (reply.moment && edit) edit.answeredAt = reply.moment;
      const isFromServer = !reply.error || reply.error.status === 500;
      if (isFromServer && request.isMadeOffline) this.outrankBrowser(tab);
      if (reply.error) subscriber.error(clone(reply.error));
      else subscriber.next(clone(reply.value));
    });
  }
}
