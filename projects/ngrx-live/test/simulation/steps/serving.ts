import { checkNothingOverwritten } from '../laws/conflicts';

const LOST = { status: 0, message: 'lost' };
const BROKEN = { status: 500, message: 'broken' };
// Not a 500, after which the row is read again: that would mend a write that was undone wrongly.
const REFUSED = { status: 422, message: 'refused' };

/** The server handles one request. The request or its answer may be lost. */
export function handle(world, { client }) {
  const { random, faulty } = world;
  const request = random.pick(client.requests.filter(({ answer }) => !answer));
  if (!request) return;
  request.answer = faulty && random.chance(0.04) ? { error: LOST } : answerTo(world, request);
  if (faulty && random.chance(0.06)) request.answer = { error: LOST };
  world.note(
    'handle',
    request.user,
    request.scope,
    request.operation,
    request.args,
    request.answer,
  );
}

/** One read gets no answer, as may be while the network comes back. */
export function loseRead({ random, note }, { client }) {
  const request = random.pick(client.requests.filter(({ answer, writes }) => !answer && !writes));
  if (!request) return;
  note('lose', request.operation, request.args);
  request.answer = { error: LOST };
}

/** Someone who is none of the apps changes the collection on screen. */
export function changeElsewhere({ random, newField, newFields, note }, { observer }) {
  if (!observer) return;
  const { collection } = observer;
  const id = 1 + random.below(5);
  if (!collection.get(id)) collection.create({ id, ...newFields() });
  else if (random.chance(0.25)) collection.remove(id);
  else collection.update(id, newField());
  note('elsewhere', id, collection.get(id));
}

/** The server answers a read, and someone changes one of its rows before the answer arrives. */
export function overtake(world, screen) {
  const { random, newField, note } = world;
  handle(world, screen);
  const isAnsweredRead = ({ writes, answer }) => !writes && answer?.value;
  const request = random.pick(screen.client.requests.filter(isAnsweredRead));
  if (!request) return;
  const { value } = request.answer;
  const { collection } = request.observer;
  const row = random.pick([value.entities ?? value].flat().filter(({ id }) => collection.get(id)));
  if (row) note('elsewhere', row.id, collection.update(row.id, newField()));
}

function answerTo({ random, faulty, server, setting }, request) {
  const collection = server.collectionOf(request);
  const attempt = (run) => {
    try {
      if (faulty && random.chance(0.12)) {
        throw request.writes && (setting.plain || random.chance(0.7)) ? REFUSED : BROKEN;
      }
      return { value: run() };
    } catch (error) {
      if (error instanceof Error) throw error;
      return { error: { ...error, body: collection.name } };
    }
  };
  const save = (write) =>
    attempt(() => {
      const old = collection.get(write.id);
      const row = server.save(request, write);
      checkNothingOverwritten(write.edit, old, setting);
      return row;
    });

  if (!request.writes) return attempt(() => server.find(request));
  const items = request.writes.map(save);
  return request.operation.endsWith('Many') ? { items } : items[0];
}
