import assert from 'node:assert/strict';
import type { Locator, Page } from 'playwright-core';
import { eventually, expectText } from './eventually';

export function button(within: Page | Locator, name: string): Locator {
  return within.getByRole('button', { name, exact: true });
}

export function toast(page: Page): Locator {
  return page.locator('simple-snack-bar [matSnackBarLabel]');
}

export async function goToScreen(page: Page, name: string): Promise<void> {
  await page.getByRole('navigation').getByRole('link', { name }).click();
  await expectText(page.getByRole('heading', { level: 1 }), name);
}

export function expectConnection(page: Page, label: string): Promise<void> {
  return expectText(page.getByRole('status', { name: 'Connection' }), label);
}

export function expectAddress(page: Page, expected: string): Promise<void> {
  return eventually(() => assert.equal(page.url().replace(/^http:\/\/[^/]+/, ''), expected));
}
