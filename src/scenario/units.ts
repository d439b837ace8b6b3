// Quantities as engineers type them. Each parser takes a number in the base unit, or text.
import { FadecastError } from '../errors.js';
import { quote } from './text.js';

const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:e([-+]?\d+))?\s*(.*)$/i;
const MAX_CHARACTERS = 100;

function refuse(value: unknown, reason: string): never {
  throw new FadecastError('BAD_QUANTITY', `${quote(value)} ${reason}`);
}

/** Mends the ways of writing digits that have one reading, and refuses the one that has two. */
function plainDigits(value: unknown, hint: string): string {
  if (typeof value !== 'string' && typeof value !== 'number') refuse(value, hint);
  if (String(value).length > MAX_CHARACTERS) refuse(value, hint);
  const text = String(value)
    .trim()
    .replace(/^[−–]/, '-')
    .replace(/(?<=\d)[_\s'](?=\d{3}(?!\d))/g, '');
  const oneComma = /^([-+]?[1-9]\d{0,2}),(\d{3})(?![\d,.])(.*)$/.exec(text);
  if (oneComma) {
    const [, before, after, unit] = oneComma;
    const readings = `${before}${after}${unit} or ${before}.${after}${unit}`;
    refuse(value, `is ambiguous: the comma may group thousands or mark decimals. Write ${readings}.`);
  }
  const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(?![\d,])/.test(text);
  return grouped ? text.replaceAll(',', '') : text.replace(/(?<=\d),(?=\d)/, '.');
}

/** `exponentOf` gives a unit's power of ten, which is applied in decimal so that 2.4M is exactly 2400000. */
function parseScaled(value: unknown, hint: string, exponentOf: (unit: string) => number | undefined): number {
  const match = NUMBER.exec(plainDigits(value, hint));
  const exponent = match ? exponentOf(match[3]) : undefined;
  if (!match || exponent === undefined) refuse(value, hint);
  const result = Number(`${match[1]}e${Number(match[2] ?? 0) + exponent}`);
  return Number.isFinite(result) ? result : refuse(value, hint);
}

const PREFIX_EXPONENTS: Record<string, number> = { '': 0, k: 3, m: 6, g: 9 };

function prefixOf(pattern: RegExp, unit: string): number | undefined {
  const match = pattern.exec(unit);
  return match ? PREFIX_EXPONENTS[match[1].toLowerCase()] : undefined;
}

/** A plain number, which may be followed by `unit`. */
export function parseNumber(value: unknown, unit = ''): number {
  const hint = `is not a number${unit && ` of ${unit}`}. Write one such as 12.5.`;
  return parseScaled(value, hint, (typed) =>
    !typed || typed.toLowerCase() === unit.toLowerCase() ? 0 : undefined,
  );
}

/** Samples or symbols a second. No rate is in thousandths, so m means mega in either case. */
export function parseRate(value: unknown): number {
  return parseScaled(value, 'is not a rate. Write one such as 2400000, 2.4M or 2.4 MS/s.', (unit) =>
    prefixOf(/^([kmg]?)\s*(?:hz|sps|s\/s|sa\/s|samples?\/s|sym(?:bols?)?\/s|sym|bd|baud)?$/i, unit),
  );
}

/** Hertz. Where a frequency can be that slow, the exact spelling mHz is millihertz; else m is mega. */
export function parseFrequency(value: unknown, { canBeSlow = false } = {}): number {
  return parseScaled(value, 'is not a frequency. Write one such as 20, 12.5k or 1704.5MHz.', (unit) => {
    if (canBeSlow && unit === 'mHz') return -3;
    if (canBeSlow && unit === 'm') refuse(value, 'is ambiguous: m may be milli or mega. Write mHz or MHz.');
    return prefixOf(/^([kmg]?)\s*(?:hz)?$/i, unit);
  });
}

/** A count of samples. */
export function parseCount(value: unknown): number {
  const hint = 'is not a whole number, 0 or more. Write one such as 4096, 1e6 or 2.4M.';
  const count = parseScaled(value, hint, (unit) => prefixOf(/^([kKMG]?)$/, unit));
  return Number.isSafeInteger(count) && count >= 0 ? count : refuse(value, hint);
}

export const DAY_S = 86_400;

const TIME_UNITS: [RegExp, seconds: number][] = [
  [/^(ns|nanoseconds?)$/, 1e-9],
  [/^([uµμ]s|microseconds?)$/, 1e-6],
  [/^(ms|msecs?|milliseconds?)$/, 1e-3],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, DAY_S],
];

/** Seconds. */
export function parseTime(value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const hint = 'is not a time. Write one such as 90, 250ms, 10min, 1h30m or 01:30:00.';
  const text = plainDigits(value, hint).toLowerCase();
  const clock = /^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$/.exec(text);
  if (clock) return Number(clock[1]) * 3600 + Number(clock[2]) * 60 + Number(clock[3]);
  if (/^\d+:\d\d$/.test(text)) {
    refuse(
      value,
      `is ambiguous: it may be hours and minutes, or minutes and seconds. Write ${text}:00 or 0:${text}.`,
    );
  }
  const [, digits, , unit] = NUMBER.exec(text) ?? refuse(value, hint);
  if (unit === '') return parseNumber(text);
  if (unit === 'm') {
    refuse(value, `is ambiguous: m may be minutes or milliseconds. Write ${digits}min or ${digits}ms.`);
  }
  let seconds = 0;
  const rest = text
    .replace(/^[-+]/, '')
    .replace(/([\d.]+(?:e[-+]?\d+)?)\s*([a-zµμ]+)\s*/gy, (_, amount, name) => {
      const unitS = TIME_UNITS.find(([pattern]) => pattern.test(name))?.[1] ?? NaN;
      // Dividing by a whole number rounds once; multiplying by 0.001 would round twice.
      seconds += unitS < 1 ? Number(amount) / Math.round(1 / unitS) : Number(amount) * unitS;
      return '';
    });
  if (rest !== '' || !Number.isFinite(seconds)) refuse(value, hint);
  return text.startsWith('-') ? -seconds : seconds;
}

/** Radians. */
export function parseAngle(value: unknown): number {
  const hint = 'is not an angle. Write one such as 30deg or 0.5rad.';
  let unit = '';
  const amount = parseScaled(value, hint, (typed) => {
    unit = typed.toLowerCase();
    return /^(|rad|radians?|deg|degrees?|°)$/.test(unit) ? 0 : undefined;
  });
  if (unit === '' && Math.abs(amount) > 2 * Math.PI) {
    refuse(value, `is ambiguous: a bare angle is in radians, but this is over a turn. Write ${amount}deg.`);
  }
  return /^[d°]/.test(unit) ? (amount * Math.PI) / 180 : amount % (2 * Math.PI);
}

/** At most `digits` significant digits, with no trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** 2400000, 'S/s' gives "2.4 MS/s". */
export function formatSi(value: number, unit: string, digits = 7): string {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${formatNumber(value / 1000 ** step, digits)} ${['', 'k', 'M', 'G'][step]}${unit}`;
}

/** Such as 250ms, 12.5s or 1h30min, which parseTime reads back. */
export function formatTime(seconds: number): string {
  if (seconds > 0 && seconds < 1e-3) return `${formatNumber(seconds * 1e6)}us`;
  if (seconds > 0 && seconds < 1) return `${formatNumber(seconds * 1e3)}ms`;
  const ms = Math.round(seconds * 1000);
  const parts: [number, string][] = [
    [Math.floor(ms / 3_600_000), 'h'],
    [Math.floor(ms / 60_000) % 60, 'min'],
    [(ms % 60_000) / 1000, 's'],
  ];
  return parts.map(([amount, unit]) => (amount ? `${amount}${unit}` : '')).join('') || '0s';
}

/** The power ratio of so many decibels. */
export function fromDb(decibels: number): number {
  return Math.exp((decibels * Math.LN10) / 10);
}

export function toDb(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}
