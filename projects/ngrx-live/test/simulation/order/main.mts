import '@angular/compiler';
import { runSeeds } from '../run-seeds';
import { HISTORIES } from './defaults';
import { simulate } from './simulate';
import { takeSituations } from './situations';

const histories = await runSeeds('simulate:order', simulate);
// A shorter run may miss a situation by chance.
if (histories >= HISTORIES) {
  const { text, problems } = takeSituations();
  console.log(text);
  for (const problem of problems) console.error(problem);
  if (problems.length) process.exitCode = 1;
}
