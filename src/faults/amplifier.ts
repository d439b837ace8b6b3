// An amplifier driven towards saturation, at the transmitter or in the receiver. For an input amplitude r,
//   Saleh (a tube):     amplitude 2.1587·r/(1 + 1.1517·r²), phase 4.0033·r²/(1 + 9.104·r²) radians;
//   Rapp (solid state): amplitude r/(1 + r^2p)^(1/2p), and no phase.
// Both are scaled to a gain of 1 for weak signals. Example: { model: rapp, backoffDb: 3, smoothness: 2 }.
import type { z } from 'zod';
import { choice, decibels, number, section } from '../scenario/fields.js';
import { ScenarioProblem } from '../scenario/problem.js';
import { formatNumber, fromDb, toDb } from '../scenario/units.js';
import { defineFault } from './fault.js';
import type { Place, Stage } from './stage.js';

const DEFAULT_SMOOTHNESS = 2;
const SALEH = { amplitudeBeta: 1.1517, phaseAlpha: 4.0033, phaseBeta: 9.104 };
/** The kernel's table of gains against power: its range in octaves, and its steps in each. */
const TABLE = { firstOctave: -40, octaves: 128, steps: 128 };

const amplifierSchema = section({
  model: choice(['saleh', 'rapp'])
    .default('rapp')
    .describe('saleh is a tube, and rapp, the default, solid state.'),
  backoffDb: decibels(-40, 100).describe(
    'How far the unfaded signal’s mean power lies below the saturating input.',
  ),
  smoothness: number(0.5, 20).optional().describe('rapp: p. Higher is a sharper knee; 2 if absent.'),
});
type AmplifierSettings = z.output<typeof amplifierSchema>;

/** The gain at an input whose power is `drive` times the saturating power. */
function gainAt(
  { model, smoothness = DEFAULT_SMOOTHNESS }: AmplifierSettings,
  drive: number,
): { size: number; radians: number } {
  if (model === 'saleh') {
    const r2 = drive / SALEH.amplitudeBeta;
    return { size: 1 / (1 + drive), radians: (SALEH.phaseAlpha * r2) / (1 + SALEH.phaseBeta * r2) };
  }
  // The larger term is taken out, so that its power cannot overflow.
  const [less, more] = [Math.min(1, drive), Math.max(1, drive)];
  return { size: (1 + (less / more) ** smoothness) ** (-0.5 / smoothness) / Math.sqrt(more), radians: 0 };
}

function gainTable(given: AmplifierSettings): Float32Array {
  const { firstOctave, octaves, steps } = TABLE;
  const table = new Float32Array(2 * (octaves * steps + 1));
  for (let entry = 0; entry < table.length / 2; entry++) {
    const drive = 2 ** (firstOctave + Math.floor(entry / steps)) * (1 + (entry % steps) / steps);
    const { size, radians } = gainAt(given, drive);
    table[2 * entry] = size * Math.cos(radians);
    table[2 * entry + 1] = size * Math.sin(radians);
  }
  return table;
}

function stageFor(place: Place, given: AmplifierSettings): Stage {
  const backoff = fromDb(given.backoffDb);
  return {
    place,
    needsSignalPower: true,
    start({ space, signalPower }) {
      const gains = gainTable(given);
      const table = space.allocate(gains.byteLength);
      space.write(table, gains);
      return ({ at, count }) => {
        const power = signalPower();
        if (power > 0) space.kernels.compress(at, count, table, 1 / (power * backoff));
      };
    },
    // Saleh's turn of the phase can move all of a sample's size into I or Q.
    headroom: (peak, signalPower) =>
      given.model === 'saleh'
        ? Math.min(Math.SQRT2 * peak, Math.sqrt(signalPower * backoff) / 2)
        : Math.min(peak, Math.sqrt(signalPower * backoff)),
  };
}

function checkAmplifier(given: AmplifierSettings | undefined, path: string[]): void {
  if (given?.model !== 'saleh' || given.smoothness === undefined) return;
  throw new ScenarioProblem(
    [...path, 'smoothness'],
    'belongs to the rapp model. Remove it, or use model: rapp.',
  );
}

function describeAmplifier(given?: AmplifierSettings): string[] {
  if (!given) return [];
  const { size, radians } = gainAt(given, fromDb(-given.backoffDb));
  const name =
    given.model === 'saleh' ? 'Saleh' : `Rapp with smoothness ${given.smoothness ?? DEFAULT_SMOOTHNESS}`;
  const turn = radians ? ` and turns ${formatNumber((radians * 180) / Math.PI, 3)}°` : '';
  const loss = Math.abs(toDb(size * size)).toFixed(2);
  return [`${name}, backed off ${given.backoffDb} dB: a tone of the signal’s power loses ${loss} dB${turn}`];
}

export const amplifier = defineFault({
  label: 'amplifier',
  section: 'transmitter',
  fields: { amplifier: amplifierSchema.optional().describe('Distorts the signal before it fades.') },
  check: (settings) => checkAmplifier(settings.amplifier, ['transmitter', 'amplifier']),
  describe: (settings) => describeAmplifier(settings.amplifier),
  stage: (settings) => settings.amplifier && stageFor('transmitter', settings.amplifier),
});

export const overload = defineFault({
  label: 'overload',
  section: 'receiver',
  fields: {
    overload: amplifierSchema.optional().describe('Distorts the sum of signal, interference and noise.'),
  },
  check: (settings) => checkAmplifier(settings.overload, ['receiver', 'overload']),
  describe: (settings) => describeAmplifier(settings.overload),
  stage: (settings) => settings.overload && stageFor('receiver', settings.overload),
});
