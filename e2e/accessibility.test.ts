import { AxeBuilder } from '@axe-core/playwright';
import assert from 'node:assert/strict';
import { describe } from 'node:test';
import type { Page } from 'playwright-core';
import { SCENES } from './harness/scenes';
import { stretchUndoTime } from './harness/stretch-undo-time';
import { useDemo } from './harness/use-demo';

const LOOKS = [
  { look: 'light', colorScheme: 'light', width: 1280, height: 800 },
  { look: 'dark', colorScheme: 'dark', width: 1280, height: 800 },
  { look: 'phone', colorScheme: 'light', width: 360, height: 740 },
] as const;

/** Waits out fades, in which colours are not the final ones. Spinners never end, so not those. */
async function settle(page: Page) {
  await page.waitForFunction(
    () =>
      document.fonts.status === 'loaded' &&
      document
        .getAnimations()
        .every((a) => a.playState !== 'running' || a.effect?.getTiming().iterations === Infinity),
  );
}

async function seriousViolations(page: Page) {
  // There are no frames, which is all that the slower default mode is for.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) =>
      nodes.map((node) => `${id} ${node.target}: ${node.failureSummary}`),
    );
}

function tooWide(page: Page) {
  return page
    .locator('html, header, main, .panel')
    .evaluateAll((all) => all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.localName));
}

describe('in light, in dark and at phone width', () => {
  const it = useDemo();

  for (const [name, stage] of Object.entries(SCENES)) {
    it(`"${name}" has no serious axe violation, and fits the width`, async (visit) => {
      // Else a toast might fade while axe reads its colours, or be gone before the last look.
      await stretchUndoTime(visit.context);
      const page = await visit.context.newPage();
      await stage(page, visit);

      for (const { look, colorScheme, width, height } of LOOKS) {
        await page.emulateMedia({ colorScheme });
        await page.setViewportSize({ width, height });
        await settle(page);
        // For people to look at. Nothing compares them.
        await page.screenshot({ path: `e2e/screenshots/${look}-${name}.png` });

        const problems = [...(await seriousViolations(page)), ...(await tooWide(page))];
        assert.deepEqual({ look, problems }, { look, problems: [] });
      }
    });
  }
});
