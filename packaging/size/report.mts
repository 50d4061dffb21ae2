// Prints what each measured app costs, and which source files that comes from.
import { BUDGETS } from './budgets.mts';
import { bundle } from './bundle.mts';

for (const { title, budget, app } of Object.values(BUDGETS)) {
  const { gzipped, minified, sources } = await bundle(app);
  console.log(`\n${title}: ${gzipped} of ${budget} bytes gzipped (${minified} minified)`);
  for (const [source, bytes] of sources) console.log(`${`${bytes}`.padStart(8)}  ${source}`);
  if (gzipped > budget) process.exitCode = 1;
}
