// A preview as lines of text. Each character holds two points, one above the other.
import { formatNumber, formatTime } from '../scenario/units.js';
import { type Panel, panelsOf } from './panels.js';
import type { Preview } from './preview.js';

/** The width of the labels on the left, with the axis. */
export const GUTTER = 10;
const ROWS = 6;
const MAX_FAULTS = 12;

const labelled = (label: string, row: string): string =>
  `${label.padStart(GUTTER - 2)} ${label ? '┤' : '│'}${row}`.trimEnd();

/** A state's own initial where that is free, else another of its letters, a digit, or a question mark. */
function lettersFor(states: string[]): Map<string, string> {
  const letters = new Map<string, string>();
  for (const state of states) {
    const own = state
      .split('.')
      .at(-1)!
      .replace(/[^a-z]/gi, '');
    const choices = [...`${own.toLowerCase()}${own.toUpperCase()}123456789`];
    letters.set(state, choices.find((letter) => ![...letters.values()].includes(letter)) ?? '?');
  }
  return letters;
}

function drawPanel({ title, unit, curves, min, max }: Panel): string[] {
  const levelOf = (value: number): number => Math.round(((value - min) / (max - min)) * (2 * ROWS - 1));
  const fills = ({ low, high }: Panel['curves'][0], column: number, level: number): boolean =>
    Math.max(0, levelOf(low[column])) <= level && level <= Math.max(0, levelOf(high[column]));
  const [main, other] = curves;
  const rows = Array.from({ length: ROWS }, (_, row) => {
    const lower = 2 * (ROWS - 1 - row);
    const cells = main.low.map((_, column) => {
      const block = ' ▄▀█'[Number(fills(main, column, lower)) + 2 * Number(fills(main, column, lower + 1))];
      const isOther = other && (fills(other, column, lower) || fills(other, column, lower + 1));
      return block === ' ' && isOther ? '·' : block;
    });
    const value = row === 0 ? max : row === ROWS - 1 ? min : undefined;
    const label = value === undefined ? '' : String(Number(value.toFixed(max - min > 100 ? 0 : 1)));
    return labelled(label, cells.join(''));
  });
  const key = other ? `: █ ${main.label}, · ${other.label}` : title === 'Doppler' ? `: ${main.label}` : '';
  return [`${title} (${unit})${key}`, ...rows];
}

function drawAxis({ fromS, toS, columnStates: { length } }: Preview): string[] {
  const [first, middle, last] = [fromS, (fromS + toS) / 2, toS].map((timeS) =>
    formatTime(toS - fromS > 200 ? Math.round(timeS) : timeS),
  );
  const hasRoom = length > 2 * (first.length + middle.length + last.length);
  const left = hasRoom ? first.padEnd(Math.floor((length - middle.length) / 2)) + middle : `${first} `;
  return [
    `${' '.repeat(GUTTER - 1)}└${'─'.repeat(length)}`,
    ' '.repeat(GUTTER) + left.padEnd(length - last.length) + last,
  ];
}

export function previewLines(preview: Preview): string[] {
  const { fromS, toS, columnStates, shares, lanes, faults } = preview;
  const letters = lettersFor([...shares.keys()]);
  const key = [...shares].map(
    ([state, share]) => `${letters.get(state)} ${state} ${formatNumber(100 * share, 3)} %`,
  );
  const columnOf = (timeS: number): number => ((timeS - fromS) / (toS - fromS)) * columnStates.length;
  const laneLines = lanes.flatMap(({ name, spans }) => {
    const cells = columnStates.map(() => ' ');
    for (const span of spans)
      cells.fill(
        '█',
        Math.floor(columnOf(span.fromS) + 1e-9),
        Math.max(Math.floor(columnOf(span.fromS) + 1e-9) + 1, Math.ceil(columnOf(span.toS) - 1e-9)),
      );
    return [`Fault: ${name}`, labelled('', cells.join(''))];
  });
  return [
    `Weather: ${key.join(', ')}`,
    labelled('', columnStates.map((state) => letters.get(state)).join('')),
    ...panelsOf(preview).flatMap(drawPanel),
    ...laneLines,
    ...drawAxis(preview),
    ...faults.slice(0, MAX_FAULTS),
    ...(faults.length > MAX_FAULTS ? [`and ${faults.length - MAX_FAULTS} more`] : []),
  ];
}
