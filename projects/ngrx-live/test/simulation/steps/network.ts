import { excuse } from '../excuses';
import { watchLateAnswer } from '../laws/boundaries';
import { survivesConflict } from '../laws/conflicts';
import { watchPage } from '../laws/parts';
import { isGone } from '../model-server';

/** One answer reaches the client. */
export function deliver(world, screen) {
  const { client, feed } = screen;
  const request = world.random.pick(client.requests.filter(({ answer }) => answer));
  if (!request) return;
  // The library does this too. Here it lets the observer see what the reply alone changes.
  if (feed.connection?.observer.isCurrent(feed.connection)) feed.endFrame();
  // The frame may have had the request sent anew.
  if (!client.requests.includes(request)) return;
  const check = request.observer.hasEnded && watchLateAnswer(screen);
  if (request.writes) deliverVerdicts(world, screen, request);
  else deliverRecords(world, screen, request);
  if (check) check();
}

/** One push reaches the client. With versions it may come twice, or overtake others. */
export function push({ random, setting, faulty, note }, { feed, staleRows }) {
  const { pushes, connection } = feed;
  if (!pushes.length) return;
  // A position stands for all that came before it, so a server that gives them keeps the order.
  const isUnordered = setting.versioned && faulty && !setting.backlog;
  let at = isUnordered && random.chance(0.25) ? random.below(pushes.length) : 0;
  // A delete carries no version, so it is neither overtaken nor repeated.
  if (pushes.slice(0, at).some(({ type }) => type === 'remove')) at = 0;
  const [event] = pushes.splice(at, 1);
  if (isUnordered && event.type !== 'remove' && random.chance(0.2)) {
    pushes.splice(random.below(pushes.length + 1), 0, event);
  }
  const endsFrame = random.chance(0.6);
  note('push', event, endsFrame);
  const isCurrent = connection.observer.isCurrent(connection);
  if (isCurrent && event.type === 'stale') staleRows.mark('a stale event', event.ids);
  const check = isCurrent && connection.observer.onPush(event);
  connection.subscriber.next(event);
  if (endsFrame) feed.endFrame();
  if (check && endsFrame) check();
  else if (check) excuse('a push waits for its frame');
}

/** The feed drops or comes back, or time passes. */
export function disturb(world, screen) {
  if (world.random.chance(0.7)) return toggle(world, screen);
  world.note('wait');
  world.clock.tick(world.random.pick([50, 1000]));
}

export function toggle({ note }, { feed }) {
  note(feed.connected ? 'disconnect' : 'reconnect');
  feed.setConnected(!feed.connected);
}

function deliverRecords({ note, setting }, screen, request) {
  const { answer, subscriber, operation, args, observer } = request;
  note('deliver', operation, args, answer);
  const checks = [];
  if (observer.isCurrent(request)) {
    screen.staleRows.onRead(request);
    checks.push(observer.onRead(request, answer.value));
    if (operation === 'search') checks.push(watchPage(screen));
  } else if (operation === 'get' && answer.value) {
    observer.saw(answer.value);
  }
  const [waiting] = operation === 'get' && !answer.value ? observer.editsOf(args[0]) : [];
  if (waiting) waiting.isUnreadable = true;
  if (answer.error) subscriber.error(answer.error);
  else subscriber.next(answer.value);
  // The writes of a bulk request are judged once all their rows have been read.
  if (waiting && !setting.bulk) waiting.isUnreadable = false;
  for (const check of checks) check();
}

function deliverVerdicts({ server, setting, note }, screen, request) {
  const { answer, subscriber, writes, operation, args, observer } = request;
  const replies = writes.map((write, index) => {
    const { value, error } = answer.items?.[index] ?? answer;
    const reply = server.replyTo(write, value);
    const isUnknown = error?.status === 0 || error?.status === 500;
    if (isUnknown && observer === screen.observer) {
      screen.staleRows.mark('a write whose outcome is unknown', [write.edit.id]);
    }
    if (!(error?.status === 409 && survivesConflict(write.edit, setting))) {
      observer.onAnswer(write.edit, { refused: !!error && !isGone(write, error), row: value });
    }
    return error ? Object.assign(new Error(error.message), error) : reply;
  });
  note('deliver', operation, args.slice(0, 2), replies);
  if (answer.error) subscriber.error(answer.error);
  else subscriber.next(answer.items ? replies : replies[0]);
}
