// A law proves nothing if no history puts it to the test. So each situation that the laws are about
// is counted, and a run fails if one never occurs.

const SITUATIONS = [
  'a write waited for an earlier one of its row',
  'a route was reopened with a write in flight and one queued',
  'a child waited for a parent with a temporary id',
  'a child waited for a parent with an id from the client',
  'a child waited for an upsert',
  'a child was refused with its parent',
  'a child was retried with its parent',
  'a bulk waited for one of its rows',
  'a bulk went from the outbox after a reload',
  'a bulk was repeated under its key',
  'a bulk had two writes of one row',
  'a write in line waited for one of another feature',
  'a write in line took a name that an earlier one had freed',
  'a write passed one that was uncertain',
  'a write passed one that was delayed',
  'a write passed one that kept failing',
  'a name was refused as taken',
  'a refused create was sent again with its updates',
  'a queued write followed a new id',
  'a component followed a new id',
  'an undo went through the outbox',
  'an undo took back a delayed write from the outbox',
  'an upsert went through the outbox',
] as const;

export type Situation = (typeof SITUATIONS)[number];

const counts = new Map<Situation, number>();

/** Counts the situations of one history. */
export function countSituations(situations: ReadonlySet<Situation>): void {
  for (const name of situations) counts.set(name, (counts.get(name) ?? 0) + 1);
}

/** Tells in how many histories each has occurred, and starts a new count. */
export function takeSituations(): { text: string; problems: string[] } {
  const lines = SITUATIONS.map((name) => `${String(counts.get(name) ?? 0).padStart(7)}  ${name}`);
  const missing = SITUATIONS.filter((name) => !counts.has(name));
  counts.clear();
  return {
    text: ['Histories in which:', ...lines].join('\n'),
    problems: missing.map((name) => `The situation "${name}" never occurred.`),
  };
}
