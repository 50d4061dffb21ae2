import type { Page } from 'playwright-core';

/** Uses the control in the header. */
export async function setServer(page: Page, mode: 'Normal' | 'Slow' | 'Refusing'): Promise<void> {
  await page.getByRole('radio', { name: mode }).click();
}

/**
 * Holds back a tab's requests to a path until the function that it gives is called. A test can then
 * look at a passing state without racing the server.
 */
export async function holdRequests(page: Page, path: string): Promise<() => void> {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(
    ({ pathname }) => pathname === path,
    (route) => released.then(() => route.fallback()),
  );
  return release;
}

/** Answers a tab's requests to a path with 500, until the function that it gives is called. */
export async function failRequests(page: Page, path: string): Promise<() => void> {
  let failing = true;
  await page.route(
    ({ pathname }) => pathname === path,
    (route) =>
      failing
        ? route.fulfill({ status: 500, json: { message: 'The database is down.' } })
        : route.fallback(),
  );
  return () => (failing = false);
}
