import assert from 'node:assert/strict';
import { clone } from '../offline/model-storage';

const NO_ANSWER = { error: { status: 0 } };
const SERVER_ERROR = { error: { status: 500 } };
const FORBIDDEN = { error: { status: 403 } };

const create = (fields) => ({ operation: 'create', id: fields.id, fields });
const update = (id, fields) => ({ operation: 'update', id, fields });
const remove = (id) => ({ operation: 'remove', id, fields: {} });

/** For each operation of a back end that writes, the items of a call. */
const ITEMS = {
  create: (entity) => [create(entity)],
  upsert: (entity) => [{ ...create(entity), operation: 'upsert' }],
  update: (id, changes) => [update(id, changes)],
  remove: (id) => [remove(id)],
  createMany: (entities) => entities.map(create),
  updateMany: (updates) => updates.map(({ id, changes }) => update(id, changes)),
  removeMany: (ids) => ids.map(remove),
};

const asBulkItem = ({ value, error }) => (error ? Object.assign(new Error(), error) : clone(value));

/** The requests on their way. The server takes them in any order. */
export class Network {
  /** The browser knows of this, and not of `isServerUp`. */
  isOnline = true;
  isServerUp = true;
  /** Whether requests have stopped failing by chance. */
  isGood = false;
  hasLostAnswers = false;
  requests = [];
  /** The requests whose answers the tab has yet to get. */
  unanswered = new Set<{ operation; items? }>();
  private newWrites = [];
  private replies = new Map();

  constructor(private world) {}

  send(request) {
    const { world } = this;
    const { feature, operation, args, key } = request;
    request.number = world.newValue();
    request.items = ITEMS[operation]?.(...args);
    world.note(`  request ${request.number}`, feature, operation, args, key);
    if (request.items) {
      world.ledger.identify(request);
      world.laws.checkRequest(request);
      world.ledger.onSent(request);
      this.newWrites.push(request);
    }
    this.unanswered.add(request);
    this.requests.push(request);
  }

  /** The requests with writes that were made since the last call. */
  takeNewWrites() {
    return this.newWrites.splice(0);
  }

  /** A request reaches the server, or is lost on its way there or back. */
  handle(request) {
    const { random, server, isFaulty } = this.world;
    this.requests = this.requests.filter((other) => other !== request);
    if (!this.isOnline || !this.isServerUp) return this.answer(request, NO_ANSWER);
    if (!request.items) return this.answer(request, { value: server.read(request) });
    if (isFaulty && request.items.some(({ write }) => write.isPoison)) {
      return this.answer(request, SERVER_ERROR);
    }
    if (this.goesWrong()) return this.answer(request, random.pick([NO_ANSWER, SERVER_ERROR]));
    const results = this.write(request);
    this.answer(request, this.goesWrong() ? NO_ANSWER : { results });
  }

  /** What a closed tab has sent arrives now or never. */
  cutOff() {
    for (const request of this.requests) if (this.world.random.chance(0.5)) this.handle(request);
    this.requests = [];
    this.hasLostAnswers ||= this.unanswered.size > 0;
    this.unanswered.clear();
  }

  private goesWrong() {
    const { random, setting } = this.world;
    return !this.isGood && random.chance(setting.faults);
  }

  private write({ feature, operation, items, key }) {
    const { server, ledger } = this.world;
    const body = JSON.stringify([operation, items.map(({ id, fields }) => [id, fields])]);
    const earlier = this.replies.get(key);
    if (earlier) {
      assert.equal(body, earlier.body, 'law 14: a key was used for two different requests');
      if (items.length > 1) this.world.occurred('a bulk was repeated under its key');
      return earlier.results;
    }
    const results = items.map((item) => {
      const result = this.goesWrong() ? FORBIDDEN : server.write(feature, item);
      ledger.onHandled(item, result);
      return result;
    });
    if (key) this.replies.set(key, { body, results });
    return results;
  }

  private answer(request, reply) {
    const { number, operation, tab, subscriber, items } = request;
    this.world.note(`  reply ${number}`, reply);
    this.hasLostAnswers ||= reply === NO_ANSWER;
    tab.post(`reply ${number}`, () => {
      this.unanswered.delete(request);
      if (!items) this.world.ledger.onRead(request, reply);
      items?.forEach((item, n) => this.world.ledger.onAnswer(item, reply.results?.[n] ?? reply));
      if (reply.results && operation.endsWith('Many')) {
        return subscriber.next(reply.results.map(asBulkItem));
      }
      const { value, error } = reply.results?.[0] ?? reply;
      if (error) subscriber.error(clone(error));
      else subscriber.next(clone(value));
    });
  }
}
