// Finds Firefox, or installs it. Playwright's own build is not used, since no user runs that one.
import { installDebianPackages } from './debian-packages.mjs';
import { findProgram, programChosenBy } from './programs.mjs';

const CANDIDATES = ['firefox-esr', 'firefox', '/Applications/Firefox.app/Contents/MacOS/firefox'];

/** Returns the path of Firefox, or throws an error that says how to get it. */
export function ensureFirefox() {
  const found = programChosenBy('FIREFOX_BIN') ?? findProgram(...CANDIDATES);
  if (found) return found;

  installDebianPackages(['firefox-esr']);
  const installed = findProgram(...CANDIDATES);
  if (installed) return installed;
  throw new Error(
    'Firefox is missing and could not be installed. Install it with ' +
      '"sudo apt-get install firefox-esr" or "brew install --cask firefox", ' +
      'or set FIREFOX_BIN to its path.',
  );
}
