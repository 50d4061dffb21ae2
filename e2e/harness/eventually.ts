import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { eventually as retry } from '../../server/testing/eventually';

/** Only a test that fails waits it out. It outlasts the library's longest back-off, of 30 s. */
export const TIMEOUT_MS = 60_000;

/** Repeats an assertion until it holds. */
export async function eventually(check: () => unknown): Promise<void> {
  await retry(check, TIMEOUT_MS);
}

/** The text of each match, as a user reads it. */
export async function textsOf(locator: Locator): Promise<string[]> {
  return (await locator.allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim());
}

export function expectTexts(locator: Locator, expected: readonly string[]): Promise<void> {
  return eventually(async () => assert.deepEqual(await textsOf(locator), expected));
}

export function expectText(locator: Locator, expected: string | RegExp): Promise<void> {
  if (typeof expected === 'string') return expectTexts(locator, [expected]);
  return eventually(async () => assert.match((await textsOf(locator)).join('\n'), expected));
}

export function expectValue(field: Locator, expected: string): Promise<void> {
  return eventually(async () => assert.equal(await field.inputValue(), expected));
}

export function expectFocus(locator: Locator): Promise<void> {
  return eventually(async () =>
    assert.equal(await locator.evaluate((element) => element === document.activeElement), true),
  );
}
