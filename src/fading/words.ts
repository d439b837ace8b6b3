// A state in words, from its model's descriptor.
import type { StateSettings } from '../scenario/schema.js';
import { formatNumber } from '../scenario/units.js';
import type { Parameter } from './model.js';
import { BUILT_IN_MODELS } from './models/index.js';
import { correlationTime, SCATTER_PACE } from './parameters.js';

type Wording = Pick<Parameter, 'words' | 'figure'>;

/** The keys that a state of any model may have. */
const COMMON: Record<string, Wording> = {
  ...SCATTER_PACE,
  correlationTime,
  rainRateMmH: { figure: '# mm/h', words: (value) => `rain of ${value} mm/h` },
  cloudWaterKgM2: { figure: '# kg/m²', words: (value) => `cloud of ${value} kg/m²` },
  exceededPercent: {
    figure: '# % of the year',
    words: (value) => `the loss exceeded ${value} % of the year`,
  },
  rainSeries: {
    figure: 'rain series',
    words: ({ startPercent, curve }: NonNullable<StateSettings['rainSeries']>) =>
      `a rain series (${curve}${startPercent ? `, starting in the fade of ${startPercent} % of the year` : ''})`,
  },
  noiseRiseDb: { figure: 'noise up # dB', words: (value) => `noise up by ${formatNumber(value)} dB` },
  keepLevel: { words: (value) => (value ? 'a level that rain and cloud add to' : '') },
  taps: { words: ({ length }: unknown[]) => `${length} ${length === 1 ? 'tap' : 'taps'}` },
};

function entriesOf(
  state: StateSettings,
  models = BUILT_IN_MODELS,
): (Wording & { key: string; value: never })[] {
  const model = models.get(state.model);
  const wordings = { ...COMMON, ...model?.parameters, ...model?.paper?.parameters };
  return Object.entries(state)
    .filter(([key]) => key !== 'model')
    .map(([key, value]) => ({ ...wordings[key], key, value: value as never }));
}

/** For `check`: "Rice, K 10 dB, power -1 dB, Doppler 2 Hz, gaussian spectrum". */
export function describeState(state: StateSettings, models = BUILT_IN_MODELS): string {
  const model = models.get(state.model);
  const settings = entriesOf(state, models).map(
    ({ key, value, words }) => words?.(value) ?? `${key} ${value}`,
  );
  return [model?.words ?? model?.label ?? state.model, ...settings].filter(Boolean).join(', ');
}

/** For the dashboard: "Rice · K 10 dB · −1 dB", which breaks only at its dots. */
export function summariseState(state: StateSettings, models = BUILT_IN_MODELS): string {
  const figures = entriesOf(state, models).flatMap(({ key, value, words, figure }) => {
    if (key === 'taps') return words!(value);
    const text = typeof value === 'number' ? formatNumber(value, 3).replace(/^-/, '−') : String(value);
    return figure?.replace('#', () => text) ?? [];
  });
  const parts = [models.get(state.model)?.label ?? state.model, ...figures];
  return parts.map((part) => part.replaceAll(' ', '\u00a0')).join(' · ');
}
