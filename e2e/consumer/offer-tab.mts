import assert from 'node:assert/strict';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../harness/launch-browser.ts';
import type { OffersServer } from './offers-server.mts';

/** Runs a story in a new Chromium, and fails if the page reported an error. */
export async function inChromium(story: (page: Page) => Promise<void>): Promise<void> {
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    page.on('console', (entry) => entry.type() === 'error' && errors.push(entry.text()));
    await story(page).catch((cause) => {
      throw errors.length ? new Error(`The page reported: ${errors.join('\n')}`, { cause }) : cause;
    });
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

export function sees(page: Page, id: string, text: string): Promise<void> {
  return page.locator(`#${id}:text-is("${text}")`).waitFor();
}

/** The page shows the offer of its URL, and then what a push makes of it. */
export async function seesPush(page: Page, server: OffersServer, id: string): Promise<void> {
  await sees(page, 'offer', `Offer ${id}`);
  await sees(page, 'connection', 'live');
  server.push(id, 'Pushed');
  await sees(page, 'offer', 'Pushed');
}
