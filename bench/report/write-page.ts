import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { Results } from '../results';
import { inWorkspace } from '../runner/workspace';
import { drawChart } from './chart';
import { conditionsTable } from './conditions';
import { figureTables, lossesTable, targetsTable } from './tables';

const PAGE = 'docs/performance.md';
const CHART = 'docs/performance.svg';

const QUICK_NOTICE =
  '**These figures are from a quick run:** few samples, only the cells behind a target, and ' +
  'memory checks at a fraction of their stated length.\n\n';

function replaceBlock(page: string, name: string, content: string): string {
  const [open, close] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start < 0 || end < start) throw new Error(`${PAGE} lacks ${open} and ${close}.`);
  return `${page.slice(0, start)}${open}\n\n${content}\n\n${page.slice(end)}`;
}

/** Puts each text between the marker comments of its name, and leaves the rest of the page. */
export async function writeBlocks(blocks: Record<string, string>): Promise<void> {
  const filepath = inWorkspace(PAGE);
  let page = readFileSync(filepath, 'utf8');
  for (const [name, content] of Object.entries(blocks)) page = replaceBlock(page, name, content);
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }));
}

/** Rewrites the figures between the page's marker comments, and redraws its chart. */
export async function writePage(results: Results, quick: boolean): Promise<void> {
  const blocks = {
    targets: (quick ? QUICK_NOTICE : '') + targetsTable(results),
    losses: lossesTable(results),
    figures: figureTables(results),
    conditions: conditionsTable(quick),
  };
  await writeBlocks(blocks);
  writeFileSync(inWorkspace(CHART), drawChart(results));
  console.log(`\nWrote ${PAGE} and ${CHART}.`);
}
