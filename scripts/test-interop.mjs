// Runs the dialects and feeds against real servers. A word on the command line picks files, as in `odata`.
import { ensureDotnet } from './ensure-dotnet.mjs';
import { ensureFrameworks } from './ensure-frameworks.mjs';
import { ensureInstall } from './ensure-install.mjs';
import { ensureRabbitMq } from './ensure-rabbitmq.mjs';
import { main, runNode } from './run-command.mjs';
import { runTestFiles } from './run-test-files.mjs';

const TSCONFIG = 'interop/tsconfig.json';

await main(() => {
  ensureInstall();
  ensureInstall('interop/servers');
  Object.assign(process.env, ensureFrameworks());
  process.env.DOTNET = ensureDotnet();
  process.env.RABBITMQ_PATH = ensureRabbitMq();
  process.env.TSX_TSCONFIG_PATH = TSCONFIG;
  runNode('node_modules/typescript/bin/tsc', '--project', TSCONFIG);
  runTestFiles('interop', { recursive: false });
});
