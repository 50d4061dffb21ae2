// Runs the quick steps of test-steps.mjs, or those that the command line names. `--all` runs every
// step, and `--rest` those that are not quick, on the builds that the quick ones have left.
import { availableParallelism } from 'node:os';
import { ensureInstall } from './ensure-install.mjs';
import { findTestFiles, planTests } from './plan-tests.mjs';
import { main } from './run-command.mjs';
import { runSteps } from './run-steps.mjs';
import { STEPS } from './test-steps.mjs';

await main(async () => {
  const steps = planTests(STEPS, findTestFiles('.'), process.argv.slice(2));
  ensureInstall();
  // Up front, since two installers cannot run at once, and a missing tool should be told early.
  for (const ensure of new Set(steps.flatMap(({ tools }) => tools))) ensure();
  await runSteps(steps, { lanes: Math.min(availableParallelism(), 4) });
});
