import { CAUSES } from './progress';

/** The server takes a request. */
export function handle(world, screen) {
  const { random, server, faulty, note } = world;
  const request = random.pick(screen.client.requests.filter(({ answer }) => !answer));
  if (!request) return;
  request.answer = request.writes ? saveAll(world, request) : { value: server.find(request) };
  if (faulty && random.chance(0.05)) {
    request.answer = { error: { status: 0, message: 'lost' } };
    world.ledger.onLostReply(request);
    noteAgainstRows(world, request, CAUSES.failure);
  }
  note('handle', screen.feature.name, request.operation, request.args, request.answer);
}

function noteAgainstRows({ server, ledger, progress }, request, cause) {
  const { operation, args, writes } = request;
  if (writes) for (const { edit } of writes) progress.interfere(cause, edit.key);
  if (operation !== 'get') return;
  const key = ledger.keyOf(server.collectionOf(request), { id: args[0] });
  if (key) progress.interfere(cause, key);
}

/**
 * A push that comes after its write's reply is a fault if no version tells its age: it then passes for
 * someone else's change. The push of a delete has none.
 */
function wouldOvertake({ writes, answer }, { feed, setting }) {
  const tellsAge = setting.versioned && [answer.value].flat().every((row) => row?.version);
  return !!writes && feed.pushes.some(({ type }) => !tellsAge || type === 'remove');
}

function saveAll(world, request) {
  const answers = request.writes.map((sent) => save(world, request, sent));
  for (const [at, { edit }] of request.writes.entries()) {
    if (answers[at].error) world.progress.interfere(CAUSES.failure, edit.key);
  }
  if (!request.operation.endsWith('Many')) return answers[0];
  return {
    value: answers.map(({ value, error }) => (error ? Object.assign(new Error(), error) : value)),
  };
}

function save({ random, server, ledger, faulty }, request, sent) {
  if (faulty && random.chance(0.08)) return { error: { status: 403, message: 'refused' } };
  const collection = server.collectionOf(request);
  const old = collection.get(sent.id);
  let row;
  try {
    row = server.save(request, sent);
  } catch (error) {
    if (error instanceof Error) throw error;
    return { error };
  }
  ledger.onSaved(collection, sent, old, row);
  const value = server.replyTo(sent, row);
  ledger.onReply(sent, value);
  return { value };
}

/** An answer reaches the app. */
export function deliver(world, screen) {
  const { random, setting, note } = world;
  const request = random.pick(screen.client.requests.filter(({ answer }) => answer));
  if (!request) return;
  const { subscriber, answer } = request;
  while (setting.calm && wouldOvertake(request, screen)) push(world, screen);
  if (wouldOvertake(request, screen)) noteAgainstRows(world, request, CAUSES.lateEcho);
  note('deliver', screen.feature.name, request.operation, request.args);
  if (answer.error) return subscriber.error(answer.error);
  subscriber.next(answer.value);
  subscriber.complete();
}

/** The oldest push reaches the app, where it may wait for a frame. */
export function push({ random, ledger, note }, { feed, feature }) {
  const event = feed.pushes.shift();
  if (!event) return;
  note('push', feature.name, event);
  const { subscriber, observer } = feed.connection;
  ledger.onPush(observer.collection, event);
  subscriber.next(event);
  if (random.chance(0.7)) feed.endFrame();
}

export function toggleFeed({ note }, { feed, feature }) {
  note(feed.connected ? 'disconnect' : 'connect', feature.name);
  feed.setConnected(!feed.connected);
}

/** The other client creates, changes or deletes a row. */
export function changeElsewhere(world, screen) {
  const { random, ledger, progress, newField, newFields, note } = world;
  const { collection } = screen;
  const row = random.pick(collection.list());
  if (!row || random.chance(0.1)) {
    return note('they create', collection.create({ id: collection.reserveId(), ...newFields() }));
  }
  if (random.chance(0.2)) {
    note('they delete', collection.name, row.id);
    ledger.onTheirDelete(collection, row);
    progress.interfere(CAUSES.theirs, row.key);
    return collection.remove(row.id);
  }
  const changes = newField();
  note('they update', collection.name, row.id, changes);
  ledger.onTheirChange(changes);
  progress.interfere(CAUSES.theirs, row.key, Object.keys(changes));
  collection.update(row.id, changes);
}

export function wait({ clock, note }) {
  note('wait');
  clock.tick(3000);
}
