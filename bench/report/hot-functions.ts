import { readFileSync } from 'node:fs';
import type { Profiler } from 'node:inspector';

const SHOWN = 12;

/** The functions in which a profile spent most time, not counting what they call. */
export function hotFunctions(file: string): string {
  const { nodes, samples = [] } = JSON.parse(readFileSync(file, 'utf8')) as Profiler.Profile;
  const names = new Map(
    nodes.map(({ id, callFrame: { functionName, lineNumber } }) => [
      id,
      functionName || `(anonymous, line ${lineNumber + 1})`,
    ]),
  );
  const hits = new Map<string | undefined, number>();
  for (const id of samples) hits.set(names.get(id), (hits.get(names.get(id)) ?? 0) + 1);
  return [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, SHOWN)
    .map(([name, count]) => `${((100 * count) / samples.length).toFixed(1).padStart(8)}%  ${name}`)
    .join('\n');
}
