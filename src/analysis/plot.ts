import { type Axis, type Scale, scaleOf } from './axis.js';
import { escapeHtml, type Html } from './markup.js';

export type { Axis };

export interface Point {
  x: number;
  /** NaN, or zero on a log axis, breaks a line. */
  y: number;
  /** The ends of an error bar. */
  low?: number;
  high?: number;
}

export interface Series {
  /** A step holds each y until the next x. Bars rise from zero, side by side when there are several series. */
  kind: 'line' | 'step' | 'points' | 'bars';
  points: readonly Point[];
  /** Its name in the legend. */
  label?: string;
  /** Index into the palette; by default the series' own index. */
  color?: number | string;
  dashed?: boolean;
  /** Points are drawn as rings. */
  hollow?: boolean;
}

/** A shaded stretch of the x axis. Bands with one label share a colour and a legend entry. */
export interface Band {
  from: number;
  to: number;
  label: string;
  color?: number | string;
}

export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: readonly Series[];
  bands?: readonly Band[];
  /** In pixels; 640 by 360 by default. The legend adds to the height. */
  width?: number;
  height?: number;
}

/** Mid-tones that show on both light and dark. */
const PALETTE = ['#2f81d6', '#e0701a', '#1ea372', '#d6456f', '#9268d8', '#b39200', '#1aa5b8', '#858f9b'];
const STYLE =
  '.chart{font:12px system-ui,sans-serif;color:#1b2129;background:#fff}.chart text{fill:currentColor}' +
  '@media(prefers-color-scheme:dark){.chart{color:#e3e8ee;background:#12161c}}';
const MARGIN = { left: 68, right: 20, top: 32, bottom: 46 };
const CHARACTER_WIDTH = 7;
const LEGEND_LINE = 18;

/** A place in the palette, or a colour from `stateColour`. */
const colorOf = (color: number | string): string =>
  typeof color === 'string' ? color : PALETTE[color % PALETTE.length];
/** Values far off the chart are brought near it, since renderers drop huge coordinates. */
const pixel = (value: number): number => Math.round(Math.max(-1e5, Math.min(1e5, value)) * 10) / 10;

function text(x: number, y: number, content: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${pixel(x)}" y="${pixel(y)}" ${attributes}>${escapeHtml(content)}</text>`;
}

function box(x0: number, x1: number, y0: number, y1: number, paint: string): string {
  const [width, height] = [x1 - x0, y1 - y0].map((size) => pixel(Math.abs(size)));
  return `<rect x="${pixel(Math.min(x0, x1))}" y="${pixel(Math.min(y0, y1))}" width="${width}" height="${height}" ${paint}/>`;
}

function stroke(path: string, color: string, dashed = false): string {
  const dashes = dashed ? ' stroke-dasharray="5 4"' : '';
  return (
    path &&
    `<path d="${path}" fill="none" stroke="${color}" stroke-width="1.6" stroke-linejoin="round"${dashes}/>`
  );
}

function dot(x: number, y: number, color: string, hollow = false): string {
  const paint = hollow
    ? `r="4.6" fill="none" stroke="${color}" stroke-width="1.3"`
    : `r="2.8" fill="${color}"`;
  return `<circle cx="${pixel(x)}" cy="${pixel(y)}" ${paint}/>`;
}

const bandPaint = (color: string): string => `fill="${color}" opacity=".18"`;
const barPaint = (color: string): string => `fill="${color}" opacity=".7"`;

function shorten(label: string, pixels: number): string {
  const characters = [...label];
  const most = Math.max(2, Math.floor(pixels / CHARACTER_WIDTH));
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : label;
}

function drawSeries(chart: Chart, series: Series, color: string, x: Scale, y: Scale): string {
  const { kind, points } = series;
  const bars = chart.series.filter((other) => other.kind === 'bars');
  const gaps = points.slice(1).map((point, index) => Math.abs(x.place(point.x) - x.place(points[index].x)));
  const barWidth = (0.85 * gaps.reduce((least, gap) => Math.min(least, gap || least), 90)) / bars.length;
  const shift = kind === 'bars' ? (bars.indexOf(series) - (bars.length - 1) / 2) * barWidth : 0;
  let [marks, line, errors, joined] = ['', '', '', false];
  for (const point of points) {
    const [px, py] = [pixel(x.place(point.x) + shift), pixel(y.place(point.y))];
    const placed = Number.isFinite(point.x) && (!chart.x.log || point.x > 0);
    if (placed && !Number.isNaN(point.low! + point.high!)) {
      const [low, high] = [pixel(y.place(point.low!)), pixel(y.place(point.high!))];
      errors += `M${px} ${low}V${high}m-3 0h6M${px} ${low}m-3 0h6`;
    }
    const shown = placed && Number.isFinite(point.y) && (!chart.y.log || point.y > 0);
    if (kind === 'step' && joined && placed) line += `H${px}`;
    if (shown && kind === 'points') marks += dot(px, py, color, series.hollow);
    else if (shown && kind === 'bars')
      marks += box(px - barWidth / 2, px + barWidth / 2, py, pixel(y.place(0)), barPaint(color));
    else if (shown) line += `${joined ? 'L' : 'M'}${px} ${py}`;
    joined = shown;
  }
  return (
    marks + stroke(line, color, series.dashed) + stroke(errors, kind === 'bars' ? 'currentColor' : color)
  );
}

interface LegendEntry {
  label: string;
  swatch(x: number, y: number): string;
}

function swatchOf({ kind, dashed, hollow }: Series, color: string): LegendEntry['swatch'] {
  if (kind === 'points') return (x, y) => dot(x + 8, y, color, hollow);
  if (kind === 'bars') return (x, y) => box(x, x + 16, y - 5, y + 5, barPaint(color));
  return (x, y) => stroke(`M${x} ${y}h16`, color, dashed);
}

function drawLegend(entries: LegendEntry[], width: number, top: number): { svg: string; bottom: number } {
  let [svg, x, y] = ['', Infinity, top - 12];
  for (const entry of entries) {
    const label = shorten(entry.label, 320);
    const size = 36 + CHARACTER_WIDTH * label.length;
    if (x + size > width) [x, y] = [MARGIN.left, y + LEGEND_LINE];
    svg += entry.swatch(x, y) + text(x + 21, y + 4, label, '');
    x += size;
  }
  return { svg, bottom: y + 14 };
}

function drawAxes(chart: Chart, x: Scale, y: Scale, right: number, bottom: number): string {
  const { left, top } = MARGIN;
  const room = (right - left) / Math.max(1, x.ticks.length - (chart.x.categories ? 0 : 1));
  const grid = [
    ...(chart.x.categories ? [] : x.ticks).map((tick) => `M${pixel(x.place(tick.value))} ${top}V${bottom}`),
    ...y.ticks.map((tick) => `M${left} ${pixel(y.place(tick.value))}H${right}`),
  ];
  return [
    `<path d="${grid.join('')}" stroke="currentColor" opacity=".12"/>`,
    box(left, right, top, bottom, 'fill="none" stroke="currentColor" opacity=".4"'),
    ...x.ticks.map((tick) => text(x.place(tick.value), bottom + 16, shorten(tick.text, room))),
    ...y.ticks.map((tick) => text(left - 6, y.place(tick.value) + 4, tick.text, 'text-anchor="end"')),
    text(left, 19, shorten(chart.title, right - left), 'font-size="13" font-weight="600"'),
    text((left + right) / 2, bottom + 35, chart.x.label),
    text(-(top + bottom) / 2, 15, chart.y.label, 'text-anchor="middle" transform="rotate(-90)"'),
  ].join('');
}

/** One chart as SVG, light and dark. It can stand in a page, or its `html` can be a file of its own. */
export function plot(chart: Chart): Html {
  const { width = 640, height = 360, series, bands = [] } = chart;
  const { left, top } = MARGIN;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const points = series.flatMap((one) => one.points);
  const xs = [...points.map((point) => point.x), ...bands.flatMap((band) => [band.from, band.to])];
  const ys = points.flatMap((point) => [point.y, point.low ?? NaN, point.high ?? NaN]);
  if (series.some((one) => one.kind === 'bars')) ys.push(0);
  const x = scaleOf(chart.x, xs, [left, right], (right - left) / 55);
  const y = scaleOf(chart.y, ys, [bottom, top], (bottom - top) / 28);

  const colors = series.map((one, index) => colorOf(one.color ?? index));
  const bandColors = new Map<string, string>();
  for (const { label, color } of bands) {
    if (!bandColors.has(label)) bandColors.set(label, colorOf(color ?? bandColors.size));
  }
  const entries: LegendEntry[] = [
    ...series.flatMap((one, index) =>
      one.label ? [{ label: one.label, swatch: swatchOf(one, colors[index]) }] : [],
    ),
    ...[...bandColors].map(([label, color]) => ({
      label,
      swatch: (px: number, py: number) => box(px, px + 16, py - 6, py + 6, bandPaint(color)),
    })),
  ];
  const legend = drawLegend(entries, width, height);
  const area = `${left} ${top} ${right - left} ${bottom - top}`;
  const html = [
    `<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="${escapeHtml(chart.title)}"`,
    ` width="${width}" height="${legend.bottom}" viewBox="0 0 ${width} ${legend.bottom}"><style>${STYLE}</style>`,
    drawAxes(chart, x, y, right, bottom),
    // An inner svg clips to the plot's area without an id, which would clash between charts on a page.
    `<svg x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" viewBox="${area}">`,
    ...bands.map((band) =>
      box(x.place(band.from), x.place(band.to), top, bottom, bandPaint(bandColors.get(band.label)!)),
    ),
    ...series.map((one, index) => drawSeries(chart, one, colors[index], x, y)),
    `</svg>${legend.svg}</svg>\n`,
  ].join('');
  return { html };
}
