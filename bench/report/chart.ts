import { Contender, CONTENDER_NAMES, CONTENDERS, Measure, MILLION, titleOf } from '../catalogue';
import type { Figure, Results } from '../results';
import { formatCount, formatTime } from './format';

/** Two workloads that cost only what changed, above two that cost the whole collection. */
const PANELS: readonly Measure[] = ['update', 'top-50', 'reload', 'spread'];
const SIZES = [100, 10_000, 100_000, MILLION];

const WIDTH = 880;
const HEADER = 76;
const PANEL = { width: WIDTH / 2, height: 290, left: 68, right: 44, top: 36, bottom: 44 };
const HEIGHT = HEADER + 2 * PANEL.height + 8;

/** Lines differ by their dashes too, for readers who cannot tell the colours apart. */
const LINES: Record<Contender, { colour: string; dashes: string }> = {
  live: { colour: '#2f81f7', dashes: 'none' },
  entity: { colour: '#e5622e', dashes: 'none' },
  signals: { colour: '#c965b0', dashes: '9 4' },
  rtk: { colour: '#b58900', dashes: '9 3 2 3' },
  tanstack: { colour: '#1a9e77', dashes: '4 3' },
  map: { colour: '#8b949e', dashes: '1.5 3.5' },
};

// The chart has its own background, as a page's theme need not be that of the system.
const STYLE = `
  text { font: 12px system-ui, sans-serif; fill: #1f2328 }
  .title { font-size: 14px; font-weight: 600 }
  .card { fill: #fff; stroke: #d1d9e0 }
  .grid { stroke: #e3e7eb }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .card { fill: #0d1117; stroke: #3d444d }
    .grid { stroke: #2a3038 }
  }`;

type Point = readonly [x: number, y: number];

const at = (value: number): string => value.toFixed(1);

const text = ([x, y]: Point, content: string, attributes = ''): string =>
  `<text x="${at(x)}" y="${at(y)}" ${attributes}>${content.replaceAll('`', '')}</text>`;

const path = (points: readonly Point[], attributes: string): string =>
  `<path d="M${points.map((point) => point.map(at)).join('L')}" fill="none" ${attributes}/>`;

function line(contender: Contender, points: readonly Point[]): string {
  const { colour, dashes } = LINES[contender];
  const width = contender === 'live' ? 3.5 : 1.8;
  return path(points, `stroke="${colour}" stroke-width="${width}" stroke-dasharray="${dashes}"`);
}

const dot = (contender: Contender, [x, y]: Point): string =>
  `<circle cx="${at(x)}" cy="${at(y)}" r="3.5" fill="${LINES[contender].colour}"/>`;

function logScale(from: number, to: number, start: number, end: number): (n: number) => number {
  return (value) => start + ((end - start) * Math.log(value / from)) / Math.log(to / from);
}

function panel(measure: Measure, figures: readonly Figure[], index: number): string[] {
  const [x0, y0] = [(index % 2) * PANEL.width, HEADER + (index >> 1) * PANEL.height];
  const [left, right] = [x0 + PANEL.left, x0 + PANEL.width - PANEL.right];
  const [top, bottom] = [y0 + PANEL.top, y0 + PANEL.height - PANEL.bottom];
  const powers = figures.map(({ median }) => Math.log10(median));
  const [low, high] = [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
  const x = logScale(SIZES[0], MILLION, left, right);
  const y = logScale(10 ** low, 10 ** high, bottom, top);
  const grid = (from: Point, to: Point): string => path([from, to], 'class="grid"');

  const times = Array.from({ length: high - low + 1 }, (_, step) => Number(`1e${low + step}`));
  return [
    text([x0 + 20, y0 + 20], titleOf(measure), 'class="title"'),
    ...times.flatMap((ms) => [
      grid([left, y(ms)], [right, y(ms)]),
      text([left - 8, y(ms) + 4], formatTime(ms), 'text-anchor="end"'),
    ]),
    ...SIZES.flatMap((rows) => [
      grid([x(rows), top], [x(rows), bottom]),
      text([x(rows), bottom + 18], formatCount(rows), 'text-anchor="middle"'),
    ]),
    text([(left + right) / 2, bottom + 35], 'rows', 'text-anchor="middle"'),
    ...CONTENDER_NAMES.toReversed().flatMap((contender) => {
      const points = figures
        .filter((figure) => figure.contender === contender)
        .map(({ rows, median }): Point => [x(rows), y(median)]);
      if (!points.length) return [];
      return [line(contender, points), ...points.map((point) => dot(contender, point))];
    }),
  ];
}

function legend(): string[] {
  return CONTENDER_NAMES.flatMap((contender, index) => {
    const x = 20 + index * 142;
    const sample = [x, x + 32].map((end): Point => [end, 54]);
    return [line(contender, sample), text([x + 38, 58], CONTENDERS[contender])];
  });
}

export function drawChart(results: Results): string {
  const title =
    'Median time by collection size, text ids. Both scales are logarithmic; lower is better.';
  const withTextIds = (measure: Measure): Figure[] =>
    results.of(measure).filter(({ ids }) => ids === 'text');
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img">`,
    `<title>${title}</title>`,
    `<style>${STYLE}\n</style>`,
    `<rect class="card" x="0.5" y="0.5" width="${WIDTH - 1}" height="${HEIGHT - 1}" rx="8"/>`,
    text([20, 30], title, 'class="title"'),
    ...legend(),
    ...PANELS.flatMap((measure, index) => panel(measure, withTextIds(measure), index)),
    '</svg>\n',
  ].join('\n');
}
