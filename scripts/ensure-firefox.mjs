// Finds Firefox, or installs it. Playwright's own build is not used, since no user runs that one.
import { spawnSync } from 'node:child_process';
import { installDebianPackages } from './debian-packages.mjs';
import { findProgram, programChosenBy } from './programs.mjs';

const CANDIDATES = ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'];

/** The ESR before this one lacks commands of WebDriver BiDi that Playwright needs. */
const OLDEST_VERSION = 153;

function isNewEnough(path) {
  const { stdout } = spawnSync(path, ['--version'], { encoding: 'utf8', timeout: 30_000 });
  return Number(/Firefox (\d+)/.exec(stdout ?? '')?.[1]) >= OLDEST_VERSION;
}

const findFirefox = () => CANDIDATES.flatMap((name) => findProgram(name) ?? []).find(isNewEnough);

/** Returns the path of Firefox, or throws an error that says how to get it. */
export function ensureFirefox() {
  const found = programChosenBy('FIREFOX_BIN') ?? findFirefox();
  if (found) return found;

  installDebianPackages(['firefox-esr']);
  const installed = findFirefox();
  if (installed) return installed;
  throw new Error(
    `Firefox ${OLDEST_VERSION} or later is missing and could not be installed. Install it with ` +
      '"sudo apt-get install firefox-esr" or "brew install --cask firefox", ' +
      'or set FIREFOX_BIN to its path.',
  );
}
