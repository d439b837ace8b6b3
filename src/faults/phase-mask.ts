// A datasheet's phase noise: L(f) in dBc/Hz at some offsets, joined by straight lines against log f, and level
// beyond both ends. The two-sided spectrum of the phase is 10^(L/10) rad²/Hz.
import { z } from 'zod';
import { complain, frequency, isMap, number } from '../scenario/fields.js';
import { formatSi, fromDb } from '../scenario/units.js';

const MAX_POINTS = 32;
const MIN_OFFSET_HZ = 0.01;
/** The filters follow any slope up to this within 1 dB. */
const MAX_DB_PER_DECADE = 50;

export interface MaskPoint {
  offsetHz: number;
  dbcPerHz: number;
}

export function maskPoints(mask: Record<string, number>): MaskPoint[] {
  return Object.entries(mask)
    .map(([offset, dbcPerHz]) => ({ offsetHz: Number(offset), dbcPerHz }))
    .sort((a, b) => a.offsetHz - b.offsetHz);
}

const dbPerDecade = (a: MaskPoint, b: MaskPoint): number =>
  (b.dbcPerHz - a.dbcPerHz) / Math.log10(b.offsetHz / a.offsetHz);

function checkSize(value: unknown, context: z.RefinementCtx): unknown {
  const count = isMap(value) ? Object.keys(value).length : 0;
  if (count === 0) return complain(context, 'needs dBc/Hz by offset, such as { 100: -55, 1k: -70 }.');
  if (count <= MAX_POINTS) return value;
  return complain(context, `has ${count} offsets, and the limit is ${MAX_POINTS}. Use fewer.`);
}

/** Its keys become plain numbers of hertz. */
function readOffsets(written: Record<string, number>, context: z.RefinementCtx): Record<string, number> {
  const mask: Record<string, number> = {};
  const spellings = new Map<number, string>();
  for (const [typed, level] of Object.entries(written)) {
    const { data: offsetHz, error } = frequency(MIN_OFFSET_HZ).safeParse(typed);
    if (error) return complain(context, error.issues[0].message, [typed]);
    if (spellings.has(offsetHz)) return complain(context, 'is given twice. Remove one.', [typed]);
    spellings.set(offsetHz, typed);
    mask[offsetHz] = level;
  }
  const points = maskPoints(mask);
  for (let index = 1; index < points.length; index++) {
    const slope = Math.abs(dbPerDecade(points[index - 1], points[index]));
    if (slope <= MAX_DB_PER_DECADE + 1e-9) continue;
    const cause = `is ${slope.toFixed(0)} dB a decade from the level at ${formatSi(points[index - 1].offsetHz, 'Hz')}`;
    const mend = `The limit is ${MAX_DB_PER_DECADE}. For a spur, add a tone to interferers.`;
    return complain(context, `${cause}. ${mend}`, [spellings.get(points[index].offsetHz)!]);
  }
  return mask;
}

export const maskField = z.preprocess(
  checkSize,
  z.record(z.string(), number(-200, 40, 'dBc/Hz')).transform(readOffsets),
) as unknown as z.ZodType<Record<string, number>, Record<string, number | string>>;

/** The two-sided spectrum of the phase, in rad²/Hz. */
export function densityAt(points: MaskPoint[], offsetHz: number): number {
  const above = points.findIndex((point) => point.offsetHz > offsetHz);
  if (above <= 0) return fromDb(points.at(above)!.dbcPerHz);
  const below = points[above - 1];
  return fromDb(below.dbcPerHz + dbPerDecade(below, points[above]) * Math.log10(offsetHz / below.offsetHz));
}

/** Between two offsets, on both sides of the carrier. Each piece is a power of f, so its integral is exact. */
export function rmsRadians(points: MaskPoint[], fromHz: number, toHz: number): number {
  const inner = points
    .map(({ offsetHz }) => offsetHz)
    .filter((offsetHz) => offsetHz > fromHz && offsetHz < toHz);
  const edges = fromHz < toHz ? [fromHz, ...inner, toHz] : [];
  let variance = 0;
  for (let index = 1; index < edges.length; index++) {
    const [low, high] = [edges[index - 1], edges[index]];
    const [atLow, atHigh] = [low * densityAt(points, low), high * densityAt(points, high)];
    const growth = Math.log(atHigh / atLow);
    if (low === 0) variance += atHigh;
    else variance += atLow * Math.log(high / low) * (growth === 0 ? 1 : Math.expm1(growth) / growth);
  }
  return Math.sqrt(2 * variance);
}
