import { Unit, unitOf } from '../catalogue';
import type { Figure } from '../results';

export const formatCount = (count: number): string => count.toLocaleString('en-US');

const rounded = (value: number): string =>
  value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** A ratio that is just off 1 keeps the digit that shows on which side it is. */
export const formatRatio = (ratio: number): string =>
  `${ratio !== 1 && rounded(ratio) === '1' ? ratio.toFixed(3) : rounded(ratio)}×`;

export function formatTime(ms: number): string {
  if (ms < 0.001) return `${rounded(ms * 1e6)} ns`;
  if (ms < 1) return `${rounded(ms * 1000)} µs`;
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function formatValue(value: number, unit: Unit): string {
  if (unit === 'ms') return formatTime(value);
  if (unit === 'bytes') return `${rounded(value / 1e6)} MB`;
  return unit === 'ratio' ? formatRatio(value) : formatCount(value);
}

/** A time is "median / p99 (samples)". Anything else is one reading. */
export function formatFigure({ measure, median, p99, samples }: Figure): string {
  const unit = unitOf(measure);
  if (unit !== 'ms') return formatValue(median, unit);
  return `${formatTime(median)} / ${formatTime(p99)} (${formatCount(samples)})`;
}

/** A Markdown table with padded columns, so that it also reads well in a terminal. */
export function formatTable(head: readonly string[], body: readonly (readonly string[])[]): string {
  const widths = head.map((_, at) => Math.max(3, ...[head, ...body].map((row) => row[at].length)));
  const line = (row: readonly string[]): string =>
    `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...body].map(line).join('\n');
}
