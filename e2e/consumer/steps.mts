import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import type { ConsumerApp } from './consumer-app.mts';

/** Gives an `it` for steps that build on each other: after one has failed, the rest are skipped. */
export function inOrder(): (title: string, step: () => unknown) => void {
  let failed = false;
  return (title, step) =>
    it(title, async (test) => {
      if (failed) return test.skip('an earlier step failed');
      failed = true;
      await step();
      failed = false;
    });
}

export function assertNgrxMajor(app: ConsumerApp, major: number): void {
  const manifest = readFileSync(app.path('node_modules/@ngrx/store/package.json'), 'utf8');
  assert.equal(parseInt(JSON.parse(manifest).version), major);
}

export function generateOffers(app: ConsumerApp): void {
  app.npx('ng', 'generate', 'ngrx-live:feature', 'offers', '--id-field', 'instrument');
}

/** A warning counts too: it is the first thing that a new user would see of the package. */
export function assertBuilds(app: ConsumerApp): void {
  assert.doesNotMatch(app.npx('ng', 'build', '--configuration', 'production'), /WARNING/);
}

export function assertTestsPass(app: ConsumerApp): void {
  // The app's own spec and the generated one.
  assert.match(app.npx('ng', 'test', '--no-watch'), /Test Files +2 passed \(2\)/);
}
