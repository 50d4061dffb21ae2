import { ensureChromium } from './ensure-chromium.mjs';
import { main, NG, runNode } from './run-command.mjs';
import { runTestFiles } from './run-test-files.mjs';

await main(() => {
  process.env.CHROME_BIN = ensureChromium();
  runNode(NG, 'build', 'demo');
  runNode(NG, 'build', 'demo', '--configuration=development');
  runTestFiles('e2e', { recursive: false });
});
