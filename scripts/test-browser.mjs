import { ensureChromium } from './ensure-chromium.mjs';
import { ensureFirefox } from './ensure-firefox.mjs';
import { main, NG, runNode } from './run-command.mjs';
import { runTestFiles } from './run-test-files.mjs';

await main(() => {
  process.env.CHROME_BIN = ensureChromium();
  process.env.FIREFOX_BIN = ensureFirefox();
  runNode(NG, 'build', 'demo');
  runNode(NG, 'build', 'demo', '--configuration=development');
  runTestFiles('e2e', { recursive: false });
});
