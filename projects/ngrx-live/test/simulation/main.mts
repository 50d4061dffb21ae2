import '@angular/compiler';
import { EXCUSE_CAPS } from './defaults';
import { runSeeds } from './run-seeds';
import { simulate } from './simulate';

await runSeeds('simulate', simulate, EXCUSE_CAPS);
