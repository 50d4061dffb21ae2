import { ExcuseCaps, takeExcuses } from './excuses';

/** In histories. */
const PROGRESS_INTERVAL = 1000;

const MAX_FAILURES = 20;

/** `test:faults` counts a broken law as a catch, and a crash as none. */
function describeFailure({ message, cause }): string {
  const [line] = message.split('\n');
  return cause?.code === 'ERR_ASSERTION' ? line : `Crash in ${line}`;
}

/**
 * Runs the histories that the command line names. With one history, it prints each step. With
 * `--bail`, it stops at the first that fails. Gives how many it ran.
 */
export async function runSeeds(script, simulate, caps: ExcuseCaps = {}) {
  const args = process.argv.slice(2);
  const maxFailures = args.includes('--bail') ? 1 : MAX_FAILURES;
  const [count = 100_000, first = 0] = args.filter((arg) => arg !== '--bail').map(Number);
  if (!(count > 0) || !Number.isInteger(first)) {
    console.error(`Usage: npm run ${script} [histories] [first seed]`);
    process.exit(2);
  }
  const print = (...step) => console.log(...step.map((part) => JSON.stringify(part)));

  let failed = 0;
  let seed = first;
  for (; seed < first + count && failed < maxFailures; seed++) {
    try {
      await simulate(seed, count === 1 ? print : undefined);
    } catch (error) {
      failed++;
      console.error(count === 1 ? error : describeFailure(error));
    }
    const done = seed - first + 1;
    if (done % PROGRESS_INTERVAL === 0 && done < count) {
      console.log(`${done} of ${count}, ${failed} failed`);
    }
    // Selectors are held weakly, and are let go only between jobs.
    if (seed % 100 === 0) await new Promise(setImmediate);
  }
  const report = takeExcuses(caps, seed - first);
  console.log(report.text);
  // A cap is a rate, which says nothing of a single history.
  const problems = count === 1 ? [] : report.problems;
  for (const problem of problems) console.error(problem);
  console.log(`${seed - first - failed} passed, ${failed} failed`);
  process.exitCode = failed || problems.length ? 1 : 0;
  return seed - first;
}
