import { formatSi, formatTime } from '../scenario/units.js';

const REDRAW_MS = 200;
const BAR_CELLS = 24;

/** One line: how far, how fast, and how long still. With no known total, how much. */
export function progressLine(samples: number, total: number, sampleRateHz: number, elapsedS: number): string {
  const perS = samples / elapsedS;
  const made = `${formatTime(Math.round((10 * samples) / sampleRateHz) / 10)} of signal`;
  const rate = formatSi(perS, 'S/s', 3);
  if (!Number.isFinite(total)) return `${made}, ${rate}`;
  const bar = '█'.repeat(Math.floor((BAR_CELLS * samples) / total)).padEnd(BAR_CELLS, '░');
  const percent = Math.floor((100 * samples) / total);
  return `${bar} ${percent}%, ${rate}, ${formatTime(Math.ceil((total - samples) / perS))} left`;
}

/** Draws on a terminal alone. Returns the function that wipes it. */
export function showProgress(samples: () => number, total: number, sampleRateHz: number): () => void {
  const { stderr } = process;
  if (!stderr.isTTY) return () => {};
  const startMs = performance.now();
  const timer = setInterval(() => {
    if (samples() === 0) return;
    const line = progressLine(samples(), total, sampleRateHz, (performance.now() - startMs) / 1000);
    stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}\x1b[K`);
  }, REDRAW_MS);
  return () => {
    clearInterval(timer);
    stderr.write('\r\x1b[K');
  };
}
