// Where each Recommendation holds, and what is done outside.
import type { Reporter } from '../errors.js';
import { formatNumber } from '../scenario/units.js';

export interface Range {
  of: string;
  min: number;
  max: number;
  unit: string;
  outside: string;
}

const HELD = 'The nearest value in the range is used.';
const EXTRAPOLATED = 'The result is an extrapolation.';

// prettier-ignore
export const RANGES = {
  rainGhz:              { of: 'ITU-R P.618 rain',          min: 1,     max: 55,  unit: ' GHz', outside: HELD },
  cloudGhz:             { of: 'ITU-R P.840 cloud',         min: 1,     max: 200, unit: ' GHz', outside: HELD },
  gasGhz:               { of: 'the fit to ITU-R P.676 gas', min: 1,    max: 10,  unit: ' GHz', outside: EXTRAPOLATED },
  scintillationGhz:     { of: 'ITU-R P.618 scintillation', min: 4,     max: 55,  unit: ' GHz', outside: EXTRAPOLATED },
  seriesGhz:            { of: 'ITU-R P.1853 rain series',  min: 4,     max: 55,  unit: ' GHz', outside: EXTRAPOLATED },
  scintillationPercent: { of: 'ITU-R P.618 scintillation', min: 0.01,  max: 50,  unit: ' %',   outside: EXTRAPOLATED },
  rainPercent: {
    of: 'ITU-R P.618 rain', min: 0.001, max: 5, unit: ' %',
    outside: 'Rarer rain is taken as that of 0.001 %, and commoner rain as none.',
  },
  elevationDeg: {
    of: 'ITU-R P.840 cloud, P.618 scintillation and P.1853', min: 5, max: 90, unit: '°',
    outside: 'Cloud and scintillation keep their values at 5°.',
  },
} satisfies Record<string, Range>;

export const heldTo = ({ min, max }: Range, value: number): number => Math.min(Math.max(value, min), max);

export function warnOutside(range: Range, what: string, value: number, reporter: Reporter): void {
  const { of, min, max, unit, outside } = range;
  const shown = formatNumber(value, 5);
  if (heldTo(range, Number(shown)) === Number(shown)) return;
  reporter.warn(
    `${what}, ${shown}${unit}, is outside the range of ${of}, ${min} to ${max}${unit}. ${outside}`,
  );
}
