import { main } from './run-command.mjs';
import { runTestFiles } from './run-test-files.mjs';

await main(() => runTestFiles('server', { recursive: true }));
