import '@angular/compiler';
import { runSeeds } from '../run-seeds';
import { EXCUSE_CAPS } from './defaults';
import { simulate } from './simulate';

await runSeeds('simulate:undo', simulate, EXCUSE_CAPS);
