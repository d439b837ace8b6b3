import type { PathModel } from '../fading/path-model.js';
import { pathsOf } from '../fading/state-model.js';
import { directLaw } from '../fading/theory/direct.js';
import { envelopeLaw } from '../fading/theory/envelope.js';
import type { StateSettings } from '../scenario/schema.js';
import { formatNumber } from '../scenario/units.js';
import type { StateView } from './messages.js';

const MODEL_NAMES: Record<StateSettings['model'], string> = {
  gauss: 'Gauss',
  rice: 'Rice',
  lognormal: 'Lognormal',
  rayleigh: 'Rayleigh',
  loo: 'Loo',
  nakagami: 'Nakagami',
  suzuki: 'Suzuki',
  scintillation: 'Scintillation',
  none: 'Steady',
};

/** How each setting is written, with # for its value. */
const FIGURES = {
  kFactorDb: 'K # dB',
  m: 'm #',
  s4: 'S4 #',
  powerDb: '# dB',
  meanDb: '# dB',
  stdDb: 'σ # dB',
  scatterDb: 'scatter # dB',
  amplitude: 'A #',
  mu: 'μ #',
  sigma2: 'σ² #',
  rainRateMmH: '# mm/h',
  cloudWaterKgM2: '# kg/m²',
  exceededPercent: '# % of the year',
} as const;

/** The gains are the sum of the taps. Fixed direct paths add in phase and scatter by power, so the sum is Rice. */
function sumOf(paths: PathModel[]): Pick<StateView, 'path' | 'exact'> {
  if (paths.length === 1) return { path: paths[0], exact: true };
  let amplitude = 0;
  let sigma2 = 0;
  for (const path of paths) {
    const directPower = directLaw(path.direct).meanPower;
    amplitude += Math.sqrt(directPower);
    sigma2 += (envelopeLaw(path).meanPower - directPower) / 2;
  }
  const exact = paths.every(({ direct, shadow }) => direct.kind === 'fixed' && !shadow);
  const { delayS, dopplerHz, spectrum } = paths[0];
  const direct = { kind: 'fixed', amplitude: exact ? amplitude : 0 } as const;
  return {
    path: { delayS, dopplerHz, spectrum, direct, sigma2: exact ? sigma2 : sigma2 + amplitude ** 2 / 2 },
    exact,
  };
}

export function viewOfState(name: string, settings: StateSettings): StateView {
  const parts = [MODEL_NAMES[settings.model]];
  for (const [key, pattern] of Object.entries(FIGURES)) {
    const value = settings[key as keyof typeof FIGURES];
    if (value !== undefined) parts.push(pattern.replace('#', formatNumber(value, 3).replace(/^-/, '−')));
  }
  if (settings.rainSeries) parts.push('rain series');
  if (settings.taps) parts.push(`${settings.taps.length} ${settings.taps.length === 1 ? 'tap' : 'taps'}`);
  const summary = parts.map((part) => part.replaceAll(' ', '\u00a0')).join(' · ');
  return { name, summary, ...sumOf(pathsOf(settings)) };
}
