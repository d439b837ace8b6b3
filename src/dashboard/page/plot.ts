// The frame, axes and sizing that every display shares.
import uPlot from 'uplot';
import { DAY_S } from '../../scenario/units.js';
import { byId } from './dom.js';
import { clock, tick } from './format.js';
import { palette } from './theme.js';

export type Range = [min: number, max: number];

/** The plot's area, in CSS pixels. */
export interface Screen {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  x(value: number): number;
  y(value: number): number;
}

export interface PlotOptions extends Partial<Pick<uPlot.Options, 'series' | 'cursor'>> {
  x: uPlot.Axis;
  y: uPlot.Axis;
  /** The space above the plot's area. */
  topPx?: number;
  /** Keeps the plot's area square. */
  square?: boolean;
  /** Paints under the grid. */
  under?(screen: Screen): void;
  /** Paints over the grid and the series. */
  over?(screen: Screen): void;
}

const FONT = `11px ${getComputedStyle(document.documentElement).getPropertyValue('--mono')}`;
export const LETTER_PX = 6.7;
const X_AXIS_PX = 22;
const Y_AXIS_PX = 44;
const PADDING_PX = 12;

const SHORT_STEPS_S = [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1].flatMap((step) => [step, 2 * step, 5 * step]);
const LONG_STEPS_S = [1, 2, 5, 10, 30, 60, 180, 360].map((minutes) => 60 * minutes);
const DAY_STEPS_S = [1, 5, 25, 100, 500, 2500].map((days) => DAY_S * days);

/** A tick's label on the x axis, or nothing where the plot's right edge would cut it. */
export function ifWhole(plot: uPlot, value: number, label: string): string {
  const roomPx = plot.width - Y_AXIS_PX - plot.valToPos(value, 'x');
  return roomPx < (label.length * LETTER_PX) / 2 ? '' : label;
}

/** An axis of stream time. */
export const TIME_AXIS: uPlot.Axis = {
  space: 90,
  incrs: [...SHORT_STEPS_S, 10, 30, ...LONG_STEPS_S, ...DAY_STEPS_S],
  values: (plot, ticks, _axis, _space, stepS) =>
    ticks.map((timeS) =>
      ifWhole(plot, timeS, clock(timeS, Math.max(0, Math.ceil(-Math.log10(stepS) - 1e-9)))),
    ),
};

/** An axis whose last tick gives way to the unit, unless it is the zero. */
export function axisIn(unit: string): uPlot.Axis {
  return {
    values: (_, ticks) =>
      ticks.map((value, index) =>
        index < ticks.length - 1 ? tick(value) : value === 0 ? `0 ${unit}` : unit,
      ),
  };
}

function axis(size: number, options: uPlot.Axis): uPlot.Axis {
  return {
    size,
    gap: 2,
    font: FONT,
    space: 28,
    stroke: () => palette.faint,
    grid: { stroke: () => palette.grid, width: 1 },
    ticks: { stroke: () => palette.rule, width: 1, size: 4 },
    values: (_, ticks) => ticks.map(tick),
    ...options,
  };
}

function paint(plot: uPlot, painter: (screen: Screen) => void): void {
  const { ctx: context, bbox } = plot;
  const [width, height] = [bbox.width / uPlot.pxRatio, bbox.height / uPlot.pxRatio];
  context.save();
  context.setTransform(uPlot.pxRatio, 0, 0, uPlot.pxRatio, bbox.left, bbox.top);
  context.beginPath();
  context.rect(0, 0, width, height);
  context.clip();
  Object.assign(context, { font: FONT, textAlign: 'left', textBaseline: 'middle', lineWidth: 1 });
  painter({ context, width, height, x: (x) => plot.valToPos(x, 'x'), y: (y) => plot.valToPos(y, 'y') });
  context.restore();
}

/** A plot that fills the element `id`. */
export class Plot {
  readonly #plot: uPlot;
  #ranges: { x: Range; y: Range } = { x: [0, 1], y: [0, 1] };

  constructor(
    id: string,
    { x, y, topPx = PADDING_PX, square, under, over, series = [{}, {}], ...options }: PlotOptions,
  ) {
    const box = byId(id);
    const background = (screen: Screen): void => {
      screen.context.fillStyle = palette.screen;
      screen.context.fillRect(0, 0, screen.width, screen.height);
      under?.(screen);
    };
    const foreground = (screen: Screen): void => {
      screen.context.strokeStyle = palette.rule;
      screen.context.strokeRect(0.5, 0.5, screen.width - 1, screen.height - 1);
      over?.(screen);
    };
    this.#plot = new uPlot(
      {
        width: 300,
        height: 150,
        padding: [topPx, PADDING_PX, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false, range: () => this.#ranges.x }, y: { range: () => this.#ranges.y } },
        axes: [axis(X_AXIS_PX, { space: 44, ...x }), axis(Y_AXIS_PX, y)],
        series,
        hooks: { drawClear: [(plot) => paint(plot, background)], draw: [(plot) => paint(plot, foreground)] },
        ...options,
      },
      [[], []],
      box,
    );
    this.#plot.root.style.visibility = 'hidden';
    new ResizeObserver(([{ contentRect: room }]) => {
      const side = Math.min(room.width - Y_AXIS_PX, room.height - X_AXIS_PX);
      const [width, height] = square ? [side + Y_AXIS_PX, side + X_AXIS_PX] : [room.width, room.height];
      this.#plot.root.style.inset = `${(room.height - height) / 2}px ${(room.width - width) / 2}px`;
      this.#plot.setSize({ width: Math.floor(width), height: Math.floor(height) });
    }).observe(box);
  }

  /** The index of the data under the pointer. */
  get pointed(): number | undefined {
    return this.#plot.cursor.idx ?? undefined;
  }

  show(x: Range, y: Range, data: uPlot.AlignedData = [x, [null, null]]): void {
    this.#ranges = { x, y };
    this.#plot.root.style.visibility = '';
    this.#plot.setData(data);
  }
}

/** A line of text in the middle of an empty display. */
export function paintMessage({ context, width, height }: Screen, text: string): void {
  context.fillStyle = palette.faint;
  context.textAlign = 'center';
  context.fillText(text, width / 2, height / 2, width - 16);
}
