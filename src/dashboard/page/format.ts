import { formatNumber, formatSi } from '../../scenario/units.js';

const withMinus = (text: string): string => text.replace(/^-/, '−');

/** With a fixed number of decimals, so that a readout keeps its width. */
export function fixed(value: number, decimals: number): string {
  return withMinus(value.toFixed(decimals).replace(/^-(?=[0.]*$)/, ''));
}

export const tick = (value: number): string => withMinus(formatNumber(value));

export const hertz = (value: number): string => withMinus(formatSi(value, 'Hz', 4));

export const count = (value: number): string => value.toLocaleString('en-US');

/** A length of time, as a countdown shows it. */
export function roughTime(seconds: number): string {
  return seconds < 59.5 ? `${seconds.toFixed(seconds < 10 ? 1 : 0)} s` : clock(seconds, 0);
}

/** 83.25 with one decimal gives 1:23.3; hours appear when there are some. */
export function clock(seconds: number, decimals: number): string {
  const [whole, fraction] = seconds.toFixed(decimals).split('.');
  const [hours, minutes, rest] = [+whole / 3600, (+whole / 60) % 60, +whole % 60].map(Math.floor);
  const pad = (value: number): string => String(value).padStart(2, '0');
  return `${hours ? `${hours}:${pad(minutes)}` : minutes}:${pad(rest)}${fraction ? `.${fraction}` : ''}`;
}
