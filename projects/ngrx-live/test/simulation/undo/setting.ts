import { DETAIL } from '../records';

/** What the app and the server of one history are like. */
export function chooseSetting(random, { calm }) {
  const details = random.chance(0.5);
  const wholeUpdates = random.chance(0.4);
  const checksVersions = random.chance(0.3);
  return {
    /** Whether there is no other client, no failed request, and no change of user or scope. */
    calm,
    /** Who gives a new row its id. */
    idsBy: random.pick(['server', 'server', 'app']),
    fields: details ? ['a', 'b', DETAIL] : ['a', 'b'],
    details,
    versioned: random.chance(0.5),
    sorted: random.chance(0.5),
    bulk: random.chance(0.5),
    frozen: random.chance(0.1),
    wholePushes: random.pick([0, 0.5, 1]),
    wholeUpdates,
    partialUpdates: !wholeUpdates,
    checksVersions,
    /** With `'mine'` a function lets each of the user's writes win. */
    onConflict: random.pick([null, 'merge', 'mine']),
    shortReplies: random.chance(0.3),
    commands: random.chance(0.4),
    /** Whether there are projects too, which a task may name in `projectId`. */
    related: random.chance(0.5),
    users: calm ? null : random.pick([null, null, 'signal', 'observable']),
    scopes: calm ? null : random.pick([null, null, 'signal', 'observable']),
  };
}
