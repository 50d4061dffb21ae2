import { it } from 'node:test';
import { launchServer, type TestServer } from '../../server/testing/launch-server';
import { Device } from './device';
import { CHROMIUM, FIREFOX } from './engines';
import { ServerLine } from './server-line';

const TEST_TIMEOUT_MS = 300_000;

/** A test for each browser, with a server and a profile of its own. It fails on any console error. */
export function itOnDevice(
  name: string,
  story: (device: Device, server: TestServer) => Promise<void>,
  engines = [CHROMIUM, FIREFOX],
): void {
  for (const engine of engines) {
    it(`${name} (${engine.name})`, { timeout: TEST_TIMEOUT_MS }, async (t) => {
      const server = await launchServer({ STATIC_DIR: 'dist/demo/browser' });
      const device = new Device(engine, await ServerLine.to(server.port));
      t.after(async () => {
        device.line.close();
        await Promise.all([device.dispose(), server.dispose()]);
      });
      await device.start();
      try {
        await story(device, server);
      } finally {
        device.assertCleanConsole();
      }
    });
  }
}
