import assert from 'node:assert/strict';
import type { BrowserContext, ConsoleMessage, Page } from 'playwright-core';

/** One visitor's browser. It keeps every error and warning of its tabs. */
export class Visit {
  private readonly messages: ConsoleMessage[] = [];
  private readonly crashes: string[] = [];
  private readonly provoked: { cause: string; path: string | RegExp }[] = [];
  private readonly reports: RegExp[] = [];

  constructor(
    readonly context: BrowserContext,
    private readonly newContext: () => Promise<BrowserContext>,
  ) {
    this.watch(context);
  }

  /** Opens a new tab. */
  async open(path: string): Promise<Page> {
    const page = await this.context.newPage();
    await page.goto(path);
    return page;
  }

  /** Opens a private window, which has cookies of its own. */
  async openPrivately(path: string): Promise<Page> {
    const context = await this.newContext();
    this.watch(context);
    const page = await context.newPage();
    await page.goto(path);
    return page;
  }

  /** Excuses the line that the browser itself logs for this status or network error on this path. */
  provokes(cause: number | `ERR_${string}`, path: string | RegExp): void {
    this.provoked.push({ cause: typeof cause === 'number' ? `status of ${cause}` : cause, path });
  }

  /** Excuses an error that the library reports to the app's `ErrorHandler`. */
  provokesReport(report: RegExp): void {
    this.reports.push(report);
  }

  assertCleanConsole(): void {
    const unexcused = this.messages.filter((message) => !this.isProvoked(message));
    const lines = unexcused.map((message) => `${message.text()} (${message.location().url})`);
    // Firefox tells of its own errors as it does of an exception.
    const crashes = this.crashes.filter((crash) => !this.isReported(crash));
    assert.deepEqual([...crashes, ...lines], [], 'The browser logged errors.');
  }

  private watch(context: BrowserContext): void {
    context.on('weberror', (event) => this.crashes.push(`${event.error().stack}`));
    context.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) this.messages.push(message);
    });
  }

  private isReported(text: string): boolean {
    return this.reports.some((report) => report.test(text));
  }

  private isProvoked(message: ConsoleMessage): boolean {
    const text = message.text();
    if (this.isReported(text)) return true;
    const url = text.startsWith('Failed to load resource')
      ? message.location().url
      : /^WebSocket connection to '(.+?)' failed/.exec(text)?.[1];
    if (!url) return false;
    const { pathname } = new URL(url);
    const isAt = (path: string | RegExp) =>
      typeof path === 'string' ? pathname === path : path.test(pathname);
    return this.provoked.some(({ cause, path }) => text.includes(cause) && isAt(path));
  }
}
