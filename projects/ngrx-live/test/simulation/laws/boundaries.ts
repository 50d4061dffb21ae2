import assert from 'node:assert/strict';
import { anyExcuse, excuse } from '../excuses';

// Law 11: nothing crosses a user or a scope. The `Observer` sees to it that each value on screen,
// and each write that is sent, belongs to the collection in question.

const IDS = [1, 2, 3, 4, 5];

/** A request or a connection is opened, for the collection of `observer`. */
export function checkAddress(screen, observer, { operation, args, writes }) {
  assert(observer, 'law 11: something was sent for nobody, or under no scope');
  const servesWrite = writes || (operation === 'get' && observer.editsOf(args[0]).length);
  assert(observer === screen.observer || servesWrite, 'law 11: a scope that was left is read');
}

/** Before the answer to a user who has signed out is delivered. Returns the check for after it. */
export function watchLateAnswer({ app, client, feature, observer }) {
  const excuses = {
    'a late answer comes in the tick of a change': app.isBehind,
    "a late answer ends the next user's write, which waited for its id": observer?.edits.some(
      ({ parent }) => parent,
    ),
  };
  const before = client.read(feature.selectState);
  return () =>
    assert(
      client.read(feature.selectState) === before || anyExcuse(excuses),
      'law 11: a late answer reached the store',
    );
}

export function checkBoundaries(screen) {
  checkNetwork(screen);
  checkRows(screen);
  checkErrors(screen);
}

function checkNetwork({ client: { requests }, feed: { connection }, observer }) {
  if (connection) assert(observer?.isCurrent(connection), 'law 11: the old feed is still open');
  else assert(!observer || observer.awaitsParent(), 'law 11: the feed did not reconnect');
  for (const request of requests.filter(({ writes }) => !writes)) {
    const { operation, observer: asker } = request;
    const mayServeWrite = operation === 'get' && request.servesWrite;
    assert(asker.isCurrent(request) || mayServeWrite, 'law 11: an old read is not cancelled');
  }
}

function checkRows({ client, feature, observer, selectedId }) {
  if (selectedId === null) {
    assert.equal(client.read(feature.selectSelectedId), null, 'law 11: the old selection stays');
  }
  if (!observer) assert(!client.read(feature.selectHasUnsaved), 'law 11: old edits are pending');
  if (observer?.highest.size) return;
  for (const id of client.read(feature.selectIds)) {
    const isOwn =
      observer?.editsOf(id).length ||
      (observer?.resumedIds.includes(id) &&
        excuse('a row is back on screen with the write that it had'));
    assert(isOwn, `law 11: row ${id} shows before any was received`);
  }
}

function checkErrors(screen) {
  const { client, feature, observer } = screen;
  const loadErrors = [
    client.read(feature.selectLoadError),
    client.read(feature.selectSearch()).error,
    ...IDS.map((id) => client.read(feature.selectLoadErrorById(id))),
  ];
  for (const { body } of loadErrors.filter((error) => error?.body)) {
    assert.equal(body, observer?.collection.name, 'law 11: the error of an old read shows');
  }
  for (const id of IDS) {
    const edit = screen.editOf(client.read(feature.selectSaveErrorById(id)));
    assert(!edit || edit.observer === observer, 'law 11: the error of an old write shows');
  }
}
