// A preview as SVG, and as a page.
import { escapeHtml } from '../analysis/markup.js';
import { element, page, table } from '../analysis/page.js';
import { stateColour } from '../analysis/palette.js';
import { type Axis, type Band, type Chart, plot, type Point, type Series } from '../analysis/plot.js';
import { formatNumber, formatTime } from '../scenario/units.js';
import { type Panel, panelsOf } from './panels.js';
import type { Preview, Trace } from './preview.js';

export const FIGURE_COLUMNS = 900;
const WIDTH = 988;
const LINE_HEIGHT = 18;
const MAX_NOTES = 24;
/** A line of a note, broken at a space where there is one. */
const LINE = /\S.{0,135}(?=\s|$)|.{1,136}/gsu;

const TIME_UNITS: [string, number][] = [
  ['h', 3600],
  ['min', 60],
  ['s', 1],
  ['ms', 1e-3],
];

function chartsOf(preview: Preview): Chart[] {
  const { scenario, fromS, toS, columnStates, lanes } = preview;
  const [unit, unitS] = TIME_UNITS.find(([, seconds]) => toS - fromS >= 3 * seconds) ?? ['µs', 1e-6];
  const x: Axis = { label: `time (${unit})`, min: fromS / unitS, max: toS / unitS };
  const columnS = (toS - fromS) / columnStates.length;
  const xOf = (column: number): number => (fromS + column * columnS) / unitS;

  const bands: Band[] = [];
  columnStates.forEach((label, column) => {
    if (bands.at(-1)?.label === label) bands.at(-1)!.to = xOf(column + 1);
    else
      bands.push({
        label,
        from: xOf(column),
        to: xOf(column + 1),
        color: stateColour(label, Object.keys(scenario.states)),
      });
  });

  /** Both ends of each column's range, in the order in which the curve is heading. */
  const pointsOf = ({ low, high }: Trace): Point[] =>
    low.flatMap((least, column) => {
      const isFalling = least + high[column] < low[column - 1] + high[column - 1];
      const [first, second] = isFalling ? [high[column], least] : [least, high[column]];
      return [
        { x: xOf(column), y: first },
        { x: xOf(column + 0.99), y: second },
      ];
    });

  const charts = panelsOf(preview).map(({ title, unit, curves, min, max }: Panel, index): Chart => {
    const room = (max - min) / 15;
    const series = curves.map((curve, order): Series => ({
      kind: 'line',
      points: pointsOf(curve),
      label: curves.length > 1 || title === 'Doppler' ? curve.label : undefined,
      color: order === 0 ? 3 : 7,
    }));
    const y = { label: unit, min: min - room, max: max + room };
    return index > 0
      ? { title, x, y, series, width: WIDTH, height: 200 }
      : { title: `Weather and ${title.toLowerCase()}`, x, y, series, bands, width: WIDTH, height: 300 };
  });
  if (lanes.length === 0) return charts;

  const series = lanes.flatMap(({ name, spans }, lane): Series[] => {
    const points = spans.flatMap((span) =>
      [span.fromS, span.toS, NaN].map((timeS) => ({ x: timeS / unitS, y: lane })),
    );
    const brief = spans.filter((span) => span.toS - span.fromS < 3 * columnS);
    return [
      { kind: 'line', points, label: `${lane + 1}: ${name}`, color: lane },
      { kind: 'points', points: brief.map((span) => ({ x: span.fromS / unitS, y: lane })), color: lane },
    ];
  });
  const y = { label: '', categories: lanes.map((_, lane) => `${lane + 1}`) };
  return [...charts, { title: 'Faults at work', x, y, series, width: WIDTH, height: 84 + 22 * lanes.length }];
}

/** One file: the title, the charts one above the other, and the notes. */
export function previewSvg(preview: Preview, title: string, notes: string[]): string {
  const text = (line: string, y: number, more = ''): string =>
    `<text x="20" y="${y}" ${more}>${escapeHtml(line)}</text>`;
  let top = 34;
  const parts = chartsOf(preview).map((chart) => {
    const { html } = plot(chart);
    const part = `<g transform="translate(0 ${top})">${html}</g>`;
    top += Number(/ height="([\d.]+)"/.exec(html)![1]);
    return part;
  });
  const all = [...notes, ...preview.faults];
  const shown =
    all.length > MAX_NOTES ? [...all.slice(0, MAX_NOTES), `and ${all.length - MAX_NOTES} more`] : all;
  const lines = shown
    .flatMap((note) => note.match(LINE) ?? [])
    .map((line) => text(line, (top += LINE_HEIGHT)));
  const size = `width="${WIDTH}" height="${top + 12}" viewBox="0 0 ${WIDTH} ${top + 12}"`;
  const heading = text(title, 24, 'font-size="16" font-weight="600"');
  return `<svg xmlns="http://www.w3.org/2000/svg" class="chart" ${size}>${[heading, ...parts, ...lines].join('')}</svg>\n`;
}

export function previewPage(preview: Preview, title: string, notes: string[]): string {
  const { scenario, fromS, toS, shares, faults } = preview;
  const rows = [...shares].map(([state, share]) => [
    state,
    formatTime(share * (toS - fromS)),
    formatNumber(100 * share, 3),
  ]);
  return page(title, [
    ...[scenario.description ?? [], notes].flat().map((note) => element('p', note)),
    ...chartsOf(preview).map((chart) => element('div', plot(chart))),
    table([['State', 'Time', '% of the run'], ...rows]),
    ...(faults.length > 0
      ? [
          element('h2', 'Faults'),
          element(
            'ul',
            faults.map((line) => element('li', line)),
          ),
        ]
      : []),
  ]);
}
