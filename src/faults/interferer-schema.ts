import type { z } from 'zod';
import { choice, decibels, file, flag, frequency, rate, section, text, time } from '../scenario/fields.js';
import { LIMITS } from '../scenario/limits.js';
import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import { checkInBand } from '../sources/in-band.js';
import { didYouMean } from '../scenario/suggest.js';
import { findName, quote } from '../scenario/text.js';
import { formatSi, formatTime } from '../scenario/units.js';

/** A file is held in memory, by each thread. */
const MAX_FILE_BYTES = 64 * 2 ** 20;

export const interfererSchema = section({
  name: text(LIMITS.nameCharacters)
    .optional()
    .describe('For switching it. Absent, its type, numbered if need be.'),
  type: choice(['tone', 'noise', 'sweep', 'file']).default('tone').describe('tone if absent.'),
  frequencyHz: frequency().default(0).describe('Its centre, as an offset from the carrier; 0 if absent.'),
  powerDb: decibels().describe('Its power while it is on. 0 dB is the power of a built-in source.'),
  bandwidthHz: frequency(1e-3).optional().describe('noise, sweep: the whole width.'),
  period: time().optional().describe('sweep: how long it takes to rise through its width.'),
  path: file({ as: 'samples', maxBytes: MAX_FILE_BYTES })
    .optional()
    .describe('file: a recording, played in a loop. Relative to the scenario’s folder.'),
  format: text(16).optional().describe('file: such as cf32 or cs16, if the file does not say.'),
  sampleRate: rate().optional().describe('file: its own rate, if the file does not say.'),
  on: flag().optional().describe('false keeps it off until something switches it on.'),
  bursts: section({
    length: time().describe('How long each burst lasts.'),
    every: time().optional().describe('From the start of one burst to the next.'),
    meanInterval: time().optional().describe('In place of every: at random, this far apart on average.'),
    at: time().optional().describe('When the bursts begin; 0 if absent.'),
  })
    .optional()
    .describe('Absent, it is continuous.'),
});

export type InterfererSettings = z.output<typeof interfererSchema>;

type Key = keyof InterfererSettings;
const TYPE_KEYS: Record<InterfererSettings['type'], { needs: Key[]; takes?: Key[] }> = {
  tone: { needs: [] },
  noise: { needs: ['bandwidthHz'] },
  sweep: { needs: ['bandwidthHz', 'period'] },
  file: { needs: ['path'], takes: ['format', 'sampleRate'] },
};

/** Each one's own name, or else its type, with its place in the list if that is shared: `tone`, or `noise2`. */
export function interfererNames(interferers: readonly InterfererSettings[] = []): string[] {
  return interferers.map(({ name, type }, index) => {
    const isShared = interferers.some((other, at) => at !== index && (other.name ?? other.type) === type);
    return name?.normalize('NFC') ?? (isShared ? `${type}${index + 1}` : type);
  });
}

/** The name as the scenario spells it, or a ScenarioProblem at `path`. */
export function interfererNamed(
  typed: string,
  scenario: { interferers?: readonly InterfererSettings[] },
  path: KeyPath,
): string {
  const names = interfererNames(scenario.interferers);
  const name = findName(typed, names);
  if (name !== undefined) return name;
  const mend =
    names.length > 0 ? didYouMean(typed, names) : 'Add it to interferers, with on: false to keep it off.';
  throw new ScenarioProblem(path, `${quote(typed)} is not an interferer. ${mend}`);
}

export function checkInterferer(interferer: InterfererSettings, sampleRateHz: number, path: KeyPath): void {
  const { type, frequencyHz, bandwidthHz = 0, period, bursts } = interferer;
  const refuse = (keys: string[], reason: string): never => {
    throw new ScenarioProblem([...path, ...keys], reason);
  };
  const { needs, takes = [] } = TYPE_KEYS[type];
  for (const key of ['bandwidthHz', 'period', 'path', 'format', 'sampleRate'] as const) {
    const isGiven = interferer[key] !== undefined;
    if (!isGiven && needs.includes(key)) refuse([], `type ${type} needs ${key}. Add it.`);
    if (isGiven && ![...needs, ...takes].includes(key)) {
      refuse([key], `has no meaning for type ${type}. Remove it, or change the type.`);
    }
  }
  checkInBand(frequencyHz, sampleRateHz, [...path, 'frequencyHz']);
  if (Math.abs(frequencyHz) + bandwidthHz / 2 > sampleRateHz / 2) {
    const band = `±${formatSi(sampleRateHz / 2, 'Hz')}`;
    refuse(['bandwidthHz'], `reaches past ${band}, and would alias. Give only the part that lies within it.`);
  }
  const checkLength = (keys: string[], seconds: number, samples: number): void => {
    if (seconds * sampleRateHz >= samples - 1e-6) return;
    refuse(keys, `is too short for the sample rate. The least is ${formatTime(samples / sampleRateHz)}.`);
  };
  if (period !== undefined) checkLength(['period'], period, 2);
  if (!bursts) return;
  checkLength(['bursts', 'length'], bursts.length, 1);
  if ((bursts.every === undefined) === (bursts.meanInterval === undefined)) {
    refuse(['bursts'], 'needs either every or meanInterval. Give one of them.');
  }
  if (Math.round(bursts.length * sampleRateHz) >= (bursts.every ?? bursts.meanInterval!) * sampleRateHz) {
    refuse(['bursts', 'length'], 'leaves no time between the bursts. Shorten it, or remove bursts.');
  }
}
