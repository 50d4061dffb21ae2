// Checks the types of the source. Tests are checked by running them. `--bench` picks the benchmarks,
// which take as long as all the rest, and `--no-bench` that rest.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { main, runNode } from './run-command.mjs';

const SOURCE_FOLDERS = ['projects', 'server', 'bench'];
const SOURCE_CONFIG = /(^|[\\/])tsconfig(?!\.spec)[\w.-]*\.json$/;

await main(() => {
  const configs = readdirSync('.')
    .filter((folder) => SOURCE_FOLDERS.includes(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
    .filter((path) => SOURCE_CONFIG.test(path) && !path.includes('node_modules'));
  for (const config of ['tsconfig.app.json', ...configs]) {
    if (process.argv.includes(config.startsWith('bench') ? '--no-bench' : '--bench')) continue;
    console.log(config);
    runNode('node_modules/typescript/bin/tsc', '--noEmit', '--project', config);
  }
});
