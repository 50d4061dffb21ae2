import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { type BrowserContext, chromium } from 'playwright-core';
import { ensureFirefox } from '../../scripts/ensure-firefox.mjs';
import { firefoxEsr } from './firefox-esr';
import { chromiumOptions } from './launch-browser';

/** All that a device does in another way for each browser. */
export interface Engine {
  readonly name: string;
  /** What the browser itself logs when a socket's line is cut. */
  readonly socketFailure: RegExp;
  /** Starts the browser with its storage on disk, in `folder`. */
  launch(folder: string, baseURL: string): Promise<BrowserContext>;
  /** What `process.kill` needs to end the browser of that folder, with its other processes. */
  processIds(context: BrowserContext, folder: string): Promise<number[]>;
}

const viewport = { width: 1280, height: 800 };

export const CHROMIUM: Engine = {
  name: 'Chromium',
  socketFailure: /^WebSocket connection to/,
  launch: (folder, baseURL) =>
    chromium.launchPersistentContext(folder, { ...chromiumOptions(), baseURL, viewport }),
  async processIds(context) {
    const browser = context.browser() ?? assert.fail('The profile has no browser.');
    const session = await browser.newBrowserCDPSession();
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    return processInfo.map(({ id }) => id);
  },
};

const firefoxUserPrefs = {
  // Stops the background traffic. The tests use no host name.
  'network.dns.disabled': true,
  // Spare processes only cost time here.
  'dom.ipc.processPrelaunch.enabled': false,
  // A tab of ESR 153 crashes when Playwright's sandbox reads `ariaLabelledByElements` twice.
  'accessibility.ARIAElementReflection.enabled': false,
};

/** BiDi passes a logged `Error` on without its message, and a test could not tell which one it is. */
const LOG_ERRORS_AS_TEXT = `{
  const log = console.error;
  console.error = (...parts) => log(...parts.map((part) => (part instanceof Error ? part.message : part)));
}`;

export const FIREFOX: Engine = {
  name: 'Firefox',
  socketFailure: /^(Firefox can’t establish a connection to the server at|The connection to) ws:/,
  async launch(folder, baseURL) {
    const context = await firefoxEsr.launchPersistentContext(folder, {
      // This channel drives an ordinary Firefox, over WebDriver BiDi.
      channel: 'moz-firefox',
      executablePath: ensureFirefox(),
      firefoxUserPrefs,
      baseURL,
      viewport,
    });
    await context.addInitScript(LOG_ERRORS_AS_TEXT);
    return context;
  },
  // BiDi does not list them, but Playwright makes the browser the leader of a process group.
  async processIds(_, folder) {
    const processes = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
    const [id] =
      processes
        .split('\n')
        .filter((line) => line.includes(folder))
        .map((line) => line.trim().split(/\s+/, 2).map(Number))
        .find(([, parent]) => parent === process.pid) ?? assert.fail('Firefox is not running.');
    return [-id];
  },
};
