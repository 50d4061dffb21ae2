// Builds the demo for production, and serves it with its API and its sockets.
import { ensureInstall } from './ensure-install.mjs';
import { main, NG, runNode } from './run-command.mjs';

await main(async () => {
  ensureInstall();
  runNode(NG, 'build', 'demo');
  // In this process, so that no server outlives the command.
  await import('tsx');
  await import('../server/main.ts');
});
