import { formatNumber } from '../../scenario/units.js';
import { byId, setNote, setText } from './dom.js';
import { clock, fixed } from './format.js';
import type { Panel, Run } from './run.js';
import { stateColour } from './theme.js';

const LAG_WARNING_S = 0.1;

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
  draw({ setup, status, history, state }: Run): void {
    setNote('name', setup.name ?? '');
    setNote('facts', setup.facts.join(' · '));
    setNote('read-state', status.state);
    byId('read-state').style.setProperty('--state', stateColour(status.state, state));
    setText('read-time', clock(status.timeS, 2));
    byId('read-time').title = `Sample ${status.sample}`;

    setText('read-gain', decibels(history.gainsDb.at(-1) ?? null));
    setText('read-snr', status.snrDb === null ? 'no noise' : decibels(status.fadedSnrDb));
    setOptional('read-elevation', status.elevationDeg, (degrees) => `${fixed(degrees, 1)}°`);
    setOptional('read-doppler', status.dopplerHz, doppler);

    const { pace, lagS } = status;
    setText('read-pace', pace === 'max' ? 'max' : `${formatNumber(status.speed)}×`);
    setText(
      'read-lag',
      pace === 'max' ? '–' : lagS < 1 ? `${fixed(1000 * lagS, 0)} ms` : `${fixed(lagS, 1)} s`,
    );
    byId('read-lag').classList.toggle('warn', pace !== 'max' && lagS > LAG_WARNING_S);
  }
}
