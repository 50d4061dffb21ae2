import { type Browser, chromium, type LaunchOptions } from 'playwright-core';
import { ensureChromium } from '../../scripts/ensure-chromium.mjs';

export function chromiumOptions(): LaunchOptions {
  // Playwright turns off Chromium's background traffic. This stops any that is left.
  const args = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  return { executablePath: ensureChromium(), args };
}

export function launchBrowser(): Promise<Browser> {
  return chromium.launch(chromiumOptions());
}
