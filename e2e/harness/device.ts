import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { BrowserContext } from 'playwright-core';
import type { Engine } from './engines';
import { TIMEOUT_MS } from './eventually';
import type { ServerLine } from './server-line';
import { TrackerScreen } from './tracker-screen';
import { Visit } from './visit';

/** A computer with a browser profile on its disk. It can lose its network, and its browser can die. */
export class Device {
  private readonly folder = mkdtempSync(join(tmpdir(), 'ngrx-live-profile-'));
  /** One for each start of the browser. */
  private readonly visits: Visit[] = [];
  private context?: BrowserContext;
  private isOffline = false;

  constructor(
    private readonly engine: Engine,
    readonly line: ServerLine,
  ) {}

  get visit(): Visit {
    return this.visits[this.visits.length - 1];
  }

  async start(): Promise<void> {
    const context = (this.context = await this.engine.launch(this.folder, this.line.url));
    context.setDefaultTimeout(TIMEOUT_MS);
    await context.setOffline(this.isOffline);
    this.visits.push(new Visit(context, () => assert.fail('A device has no private window.')));
    this.visit.provokes('ERR_', /^\/api\//);
    this.visit.provokesReport(this.engine.socketFailure);
  }

  async open(path: string): Promise<TrackerScreen> {
    const page = await this.visit.open(path);
    await this.restateOffline();
    return new TrackerScreen(page);
  }

  async reload({ page }: TrackerScreen): Promise<void> {
    await page.reload();
    await this.restateOffline();
  }

  /** Playwright's switch tells the pages. The line is cut too, so that nothing can slip through. */
  async goOffline(): Promise<void> {
    this.isOffline = true;
    await this.context?.setOffline(true);
    this.line.cut();
  }

  async goOnline(): Promise<void> {
    this.isOffline = false;
    this.line.mend();
    await this.context?.setOffline(false);
  }

  async quit(): Promise<void> {
    await this.context?.close();
    this.context = undefined;
  }

  /** Ends the browser with no warning. Its other processes go too, so that none finishes a write. */
  async kill(): Promise<void> {
    const { context } = this.visit;
    const ids = await this.engine.processIds(context, this.folder);
    const closed = context.waitForEvent('close');
    for (const id of ids) {
      try {
        process.kill(id, 'SIGKILL');
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
      }
    }
    await closed;
    this.context = undefined;
  }

  async dispose(): Promise<void> {
    await this.quit();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  assertCleanConsole(): void {
    for (const visit of this.visits) visit.assertCleanConsole();
  }

  /** Under emulation, a page that the service worker has served finds `navigator.onLine` true. */
  private async restateOffline(): Promise<void> {
    if (!this.isOffline) return;
    await this.context?.setOffline(false);
    await this.context?.setOffline(true);
  }
}
