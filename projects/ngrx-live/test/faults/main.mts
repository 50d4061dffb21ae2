// Plants each fault in turn, and fails unless a check notices. Arguments select faults by a part of
// their line in the output, as in `npm run test:faults "law 8:" undo`.
import { FAULTS } from './all-faults';
import { Check, Fault, plant } from './fault';
import { runCheck } from './run-check.mts';

const titleOf = ({ law, name }: Fault): string => (law ? `law ${law}: ${name}` : name);
const nameOf = (check: Check): string =>
  'spec' in check ? `${check.spec} "${check.test}"` : `${check.simulation} (${check.histories})`;

/** A check that fails anyway would seem to catch every fault. */
async function passesUnplanted(check: Check): Promise<boolean> {
  const { outcome, detail } = await runCheck(check);
  if (outcome !== 'passed') console.log(`FAILS WITH NO FAULT  ${nameOf(check)}\n  ${detail}`);
  return outcome === 'passed';
}

async function isCaught(fault: Fault): Promise<boolean> {
  const tell = (verdict: string, detail: string): void =>
    console.log(`${verdict.padEnd(8)}  ${titleOf(fault)}\n${''.padEnd(10)}${detail}`);
  try {
    const { check } = fault;
    const { outcome, detail } = await runCheck(check, plant(fault));
    const verdict = { failed: 'caught', passed: 'SURVIVED', broken: 'BROKEN' }[outcome];
    tell(verdict, `${'spec' in check ? check.spec : check.simulation}: ${detail || 'passed'}`);
    return outcome === 'failed';
  } catch (error) {
    tell('OUTDATED', (error as Error).message);
    return false;
  }
}

const words = process.argv.slice(2);
const unknown = words.find((word) => !FAULTS.some((fault) => titleOf(fault).includes(word)));
if (unknown) {
  console.error(`No fault has "${unknown}" in its name:\n${FAULTS.map(titleOf).join('\n')}`);
  process.exit(2);
}
const faults = FAULTS.filter(
  (fault) => !words.length || words.some((word) => titleOf(fault).includes(word)),
);

let caught = 0;
for (const fault of faults) if (await isCaught(fault)) caught++;

const checks = new Map(faults.map(({ check }) => [nameOf(check), check]));
let sound = 0;
for (const check of checks.values()) if (await passesUnplanted(check)) sound++;

console.log(`${caught} of ${faults.length} faults were caught.`);
console.log(`${sound} of ${checks.size} checks pass with no fault planted.`);
process.exitCode = caught === faults.length && sound === checks.size ? 0 : 1;
