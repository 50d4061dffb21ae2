import type { Page, WebSocketRoute } from 'playwright-core';

/** Stands between a tab and the offers' feeds, so that a test can cut the line and see what crossed. */
export class FeedLine {
  /** What the server said to each connection: whether it had resumed. */
  readonly resumptions: boolean[] = [];
  /** The instrument of each price that has reached the tab. */
  readonly prices: string[] = [];

  private readonly ends = new Set<WebSocketRoute>();
  private isCut = false;

  /** Call this before the page is opened. */
  static async of(page: Page): Promise<FeedLine> {
    const line = new FeedLine();
    await page.routeWebSocket(/\/live\/offers/, (tab) => line.connect(tab));
    return line;
  }

  /** The server runs on meanwhile, and each attempt of the tab fails. */
  async cutWhile(work: () => Promise<unknown>): Promise<void> {
    this.isCut = true;
    const ends = [...this.ends];
    this.ends.clear();
    await Promise.all(ends.map((end) => end.close()));
    await work();
    this.isCut = false;
  }

  private async connect(tab: WebSocketRoute): Promise<void> {
    if (this.isCut) return tab.close();
    const server = tab.connectToServer();
    this.ends.add(tab).add(server);
    // What the tab sent just before a cut would reach a closing socket, and Chromium would log that.
    tab.onMessage((message) => this.ends.has(server) && server.send(message));
    server.onMessage((message) => {
      const frame = JSON.parse(String(message));
      if (frame.type === 'status') this.resumptions.push(frame.resumed);
      if (frame.type === 'patch') for (const { id } of frame.updates) this.prices.push(id);
      tab.send(message);
    });
  }
}
