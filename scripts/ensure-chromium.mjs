// Finds Chrome or Chromium, or installs one.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';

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
  const chosen = process.env.CHROME_BIN;
  if (chosen) {
    const path = [chosen, ...onPath(chosen)].find(isProgram);
    if (path) return path;
    throw new Error(`CHROME_BIN is "${chosen}", which is no program. Correct it or unset it.`);
  }

  for (const step of [() => undefined, installWithApt, installWithPlaywright]) {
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
    [...NAMES.flatMap(onPath), ...USUAL_PLACES].find(isProgram) ??
    [require('playwright-core').chromium.executablePath()].find(isProgram)
  );
}

function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name));
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Only as root: a test command should not ask for a password. */
function installWithApt() {
  if (process.getuid?.() !== 0 || !onPath('apt-get').some(isProgram)) return;
  console.log('Installing Chromium with apt-get.');
  install('apt-get', 'update');
  install('apt-get', 'install', '--yes', '--no-install-recommends', 'chromium');
}

function installWithPlaywright() {
  console.log("Installing Chromium with Playwright's installer.");
  const cli = join(dirname(require.resolve('playwright-core/package.json')), 'cli.js');
  install(process.execPath, cli, 'install', '--no-shell', 'chromium');
}

/** Success is judged by whether a browser can be found afterwards. */
function install(command, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, args, { env, stdio: 'inherit', timeout: 600_000 });
}
