// What a user should know before trusting a link's figures.
import type { Reporter } from '../errors.js';
import type { Scenario } from '../scenario/schema.js';
import type { StatePatch } from '../scenario/state-schema.js';
import { DAY_S, formatNumber, formatSi } from '../scenario/units.js';
import type { Atmosphere } from './atmosphere.js';
import { type Geometry, greatestDopplerHz, type Pass } from './geometry.js';
import { epochMsOf, formatUtc } from './orbit/tle-pass.js';
import { type Range, RANGES, warnOutside } from './ranges.js';

const TLE_LIFE_DAYS = 14;
const DAY_MS = 1000 * DAY_S;

export function warnOfPass({ link, sampleRate }: Scenario, pass: Pass, reporter: Reporter): void {
  const dopplerHz = greatestDopplerHz(pass);
  if (dopplerHz > sampleRate / 2) {
    reporter.warn(
      `The Doppler reaches ${formatSi(dopplerHz, 'Hz', 3)}, over half the sample rate, so it aliases. ` +
        'Raise sampleRate, or set link.doppler to false.',
    );
  }
  if (!link?.tle) return;
  const ageDays = Math.abs(pass.startMs! - epochMsOf(link.tle)) / DAY_MS;
  if (ageDays > TLE_LIFE_DAYS) {
    reporter.warn(
      `The pass is ${Math.round(ageDays)} days from the epoch of link.tle, ${formatUtc(epochMsOf(link.tle))}. ` +
        `Past ${TLE_LIFE_DAYS} days, do not expect it to match the real one.`,
    );
  }
}

/** Warns of each Recommendation that one of `states` uses outside its range. */
export function warnOfRanges(
  { link, carrier, weather }: Scenario,
  states: readonly StatePatch[],
  geometry: Geometry,
  atmosphere: Atmosphere,
  reporter: Reporter,
): void {
  const percents = new Set(states.flatMap(({ exceededPercent }) => exceededPercent ?? []));
  const series = states.flatMap(({ rainSeries }) => rainSeries ?? []);
  const hasRainRate =
    weather.measured?.quantity === 'rainRateMmH' || states.some((state) => state.rainRateMmH);
  const hasCloud = percents.size > 0 || states.some((state) => state.cloudWaterKgM2);
  const scintillates = link?.scintillation !== false;
  const checkCarrier = (range: Range): void => warnOutside(range, 'The carrier', carrier! / 1e9, reporter);

  checkCarrier(RANGES.gasGhz);
  if (hasRainRate || percents.size > 0 || series.length > 0) checkCarrier(RANGES.rainGhz);
  if (hasCloud) checkCarrier(RANGES.cloudGhz);
  if (scintillates) checkCarrier(RANGES.scintillationGhz);
  if (series.length > 0) checkCarrier(RANGES.seriesGhz);
  if (hasCloud || scintillates || series.length > 0) {
    warnOutside(
      RANGES.elevationDeg,
      'The lowest elevation',
      geometry.elevationDeg(geometry.lowestS),
      reporter,
    );
  }
  for (const percent of percents) {
    warnOutside(RANGES.rainPercent, 'The share of the year', percent, reporter);
    if (scintillates) warnOutside(RANGES.scintillationPercent, 'The share of the year', percent, reporter);
  }
  const wetPercent = atmosphere.wetPercent(geometry.elevationDeg(geometry.highestS));
  for (const { startPercent = 0 } of series) {
    if (startPercent < wetPercent) continue;
    reporter.warn(
      `rainSeries.startPercent is ${startPercent}, and it rains on this path ${formatNumber(wetPercent, 3)} % ` +
        'of the year, so the series starts dry. Lower it to start in rain.',
    );
  }
}
