import assert from 'node:assert/strict';
import type { BrowserContext, ConsoleMessage, Page } from 'playwright-core';

/** One visitor's browser. It keeps every error and warning of its tabs. */
export class Visit {
  private readonly messages: ConsoleMessage[] = [];
  private readonly crashes: string[] = [];
  private readonly provoked: { cause: string; path: string }[] = [];

  constructor(readonly context: BrowserContext) {
    context.on('weberror', (event) => this.crashes.push(`${event.error().stack}`));
    context.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) this.messages.push(message);
    });
  }

  /** Opens a new tab. */
  async open(path: string): Promise<Page> {
    const page = await this.context.newPage();
    await page.goto(path);
    return page;
  }

  /** Excuses the line that the browser itself logs for this status or network error on this path. */
  provokes(cause: number | `ERR_${string}`, path: string): void {
    this.provoked.push({ cause: typeof cause === 'number' ? `status of ${cause}` : cause, path });
  }

  assertCleanConsole(): void {
    const unexcused = this.messages.filter((message) => !this.isProvoked(message));
    const lines = unexcused.map((message) => `${message.text()} (${message.location().url})`);
    assert.deepEqual([...this.crashes, ...lines], [], 'The browser logged errors.');
  }

  private isProvoked(message: ConsoleMessage): boolean {
    const text = message.text();
    const url = text.startsWith('Failed to load resource')
      ? message.location().url
      : /^WebSocket connection to '(.+?)' failed/.exec(text)?.[1];
    return this.provoked.some(
      ({ cause, path }) => url && text.includes(cause) && new URL(url).pathname === path,
    );
  }
}
