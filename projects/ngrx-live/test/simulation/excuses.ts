import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';

// An excuse is a place where a law lets pass what it would otherwise blame. A fault can hide behind
// one, so each is counted, and a run fails if one is used more often than its simulation declares.

/** For each excuse of a simulation, how often it may be used in 1,000 histories. */
export type ExcuseCaps = Readonly<Record<string, number>>;

export interface ExcuseReport {
  /** A line for each excuse, with its count. */
  readonly text: string;
  /** A sentence for each excuse that is over its cap, or has none. */
  readonly problems: string[];
}

const counts = new Map<string, number>();

/** Records one use. It returns `true`, so that it can end a condition: `isLate && excuse('…')`. */
export function excuse(name: string): true {
  counts.set(name, (counts.get(name) ?? 0) + 1);
  return true;
}

/** Uses the first of some excuses whose condition holds. Gives whether there was one. */
export function anyExcuse(conditions: Readonly<Record<string, unknown>>): boolean {
  const name = Object.keys(conditions).find((each) => conditions[each]);
  return name !== undefined && excuse(name);
}

/** Like `assert.deepEqual`. An excuse is used, and so counted, only where the two differ. */
export function assertEqualUnless(
  actual: unknown,
  expected: unknown,
  law: string,
  conditions: Readonly<Record<string, unknown>>,
): void {
  assert(isDeepStrictEqual(actual, expected) || anyExcuse(conditions), law);
}

/** A short run strays further from the rate than a long one, so it gets three deviations of room. */
function allowance(cap: number, histories: number): number {
  const expected = (cap * histories) / 1000;
  return Math.ceil(expected + 3 * Math.sqrt(expected));
}

/** Holds the excuses that so many histories have used to their caps, and starts a new count. */
export function takeExcuses(caps: ExcuseCaps, histories: number): ExcuseReport {
  const lines = [`Excuses in ${histories} histories (used, allowed):`];
  const problems: string[] = [];
  for (const name of new Set([...Object.keys(caps), ...counts.keys()])) {
    const used = counts.get(name) ?? 0;
    const isDeclared = Object.hasOwn(caps, name);
    const allowed = isDeclared ? allowance(caps[name], histories) : 0;
    lines.push(`${String(used).padStart(7)} ${String(allowed).padStart(7)}  ${name}`);
    if (!isDeclared) problems.push(`The excuse "${name}" is not declared.`);
    else if (used > allowed) {
      problems.push(`The excuse "${name}" was used ${used} times, and its cap is ${allowed}.`);
    }
  }
  counts.clear();
  return { text: lines.length > 1 ? lines.join('\n') : 'No excuses.', problems };
}

/** For a spec: runs the seeds from 0, prints the excuses, and rejects if a law or a cap breaks. */
export async function checkHistories(
  simulate: (seed: number) => unknown,
  caps: ExcuseCaps,
  histories: number,
): Promise<void> {
  counts.clear();
  for (let seed = 0; seed < histories; seed++) await simulate(seed);
  const { text, problems } = takeExcuses(caps, histories);
  // Jest would wrap `console.log` in a stack trace.
  process.stdout.write(`${text}\n`);
  if (problems.length) throw new Error(problems.join('\n'));
}
