import { formatNumber, formatSi } from '../../scenario/units.js';
import { byId, setNote, setText } from './dom.js';
import { clock, fixed } from './format.js';
import type { Panel, Run } from './run.js';

const LAG_WARNING_S = 0.1;
const RATE_MS = 1000;

const lag = (lagS: number): string => (lagS < 1 ? `${fixed(1000 * lagS, 0)} ms` : `${fixed(lagS, 1)} s`);
const decibels = (levelDb: number | null): string => (levelDb === null ? '–' : `${fixed(levelDb, 1)} dB`);

function doppler(offsetHz: number): string {
  const sign = offsetHz > 0 ? '+' : '';
  const size = Math.abs(offsetHz);
  return (
    sign + (size < 1000 ? `${fixed(offsetHz, 1)} Hz` : `${fixed(offsetHz / 1000, size < 1e5 ? 2 : 1)} kHz`)
  );
}

/** A readout that only some scenarios have. */
function setOptional(id: string, value: number | undefined, format: (value: number) => string): void {
  byId(id).parentElement!.hidden = value === undefined;
  if (value !== undefined) setText(id, format(value));
}

/** The run's name, and the row of figures. */
export class Readouts implements Panel {
  #mark?: { sample: number; atMs: number; rate: number };

  reset(): void {
    this.#mark = undefined;
  }

  draw(run: Run): void {
    const { setup, status } = run;
    setNote('name', setup.name ?? '');
    setNote('facts', setup.facts.join(' · '));
    setNote('read-state', status.state);
    byId('read-state').style.setProperty('--state', run.colourOf(status.state));
    setText('read-time', clock(status.timeS, 2));
    byId('read-time').title = `Sample ${status.sample}`;

    setText('read-gain', decibels(status.gainDb));
    setText('read-snr', status.snrDb === null ? 'no noise' : decibels(status.fadedSnrDb));
    setOptional('read-elevation', status.elevationDeg, (degrees) => `${fixed(degrees, 1)}°`);
    setOptional('read-doppler', status.dopplerHz, doppler);

    const { pace, lagS } = status;
    setText('read-pace', pace === 'max' ? 'max' : `${formatNumber(status.speed)}×`);
    setOptional('read-lag', pace === 'max' ? undefined : lagS, lag);
    byId('read-lag').classList.toggle('warn', lagS > LAG_WARNING_S);
    setOptional('read-rate', pace === 'max' ? this.#rateAt(status.sample) : undefined, (rate) =>
      formatSi(Math.round(rate), 'S/s', 3),
    );
  }

  #rateAt(sample: number): number {
    const nowMs = performance.now();
    const mark = (this.#mark ??= { sample, atMs: nowMs, rate: 0 });
    if (nowMs - mark.atMs < RATE_MS) return mark.rate;
    this.#mark = { sample, atMs: nowMs, rate: (1000 * (sample - mark.sample)) / (nowMs - mark.atMs) };
    return this.#mark.rate;
  }
}
