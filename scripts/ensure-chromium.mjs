// Finds Chrome or Chromium, or installs one.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { installDebianPackages } from './debian-packages.mjs';
import { findProgram, programChosenBy, runInstaller } from './programs.mjs';

const require = createRequire(import.meta.url);

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];

/** The installers of macOS and Windows leave PATH alone. */
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

/** Returns the path of a browser, or throws an error that says how to get one. */
export function ensureChromium() {
  const chosen = programChosenBy('CHROME_BIN');
  if (chosen) return chosen;

  for (const step of [
    () => undefined,
    () => installDebianPackages(['chromium']),
    installWithPlaywright,
  ]) {
    step();
    const path = findBrowser();
    if (path) return path;
  }
  throw new Error(
    'Chrome or Chromium is missing and could not be installed. Install it with ' +
      '"sudo apt-get install chromium" or "brew install --cask google-chrome", ' +
      'or set CHROME_BIN to its path.',
  );
}

function findBrowser() {
  return (
    findProgram(...NAMES, ...USUAL_PLACES) ??
    findProgram(require('playwright-core').chromium.executablePath())
  );
}

function installWithPlaywright() {
  console.log("Installing Chromium with Playwright's installer.");
  const cli = join(dirname(require.resolve('playwright-core/package.json')), 'cli.js');
  runInstaller(process.execPath, cli, 'install', '--no-shell', 'chromium');
}
