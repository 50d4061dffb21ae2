// npm run simulate [histories] [first seed]. With one history, it prints each step.
import '@angular/compiler';
import { simulate } from './simulate';

const [count = 100_000, first = 0] = process.argv.slice(2).map(Number);
if (!(count > 0) || !Number.isInteger(first)) {
  console.error('Usage: npm run simulate [histories] [first seed]');
  process.exit(2);
}
const print = (...step) => console.log(...step.map((part) => JSON.stringify(part)));

let failed = 0;
let seed = first;
for (; seed < first + count && failed < 20; seed++) {
  try {
    simulate(seed, count === 1 ? print : undefined);
  } catch (error) {
    failed++;
    console.error(count === 1 ? error : error.message.split('\n')[0]);
  }
  // Selectors are held weakly, and are let go only between jobs.
  if (seed % 100 === 0) await new Promise(setImmediate);
}
console.log(`${seed - first - failed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
