import { type KeyPath, ScenarioProblem } from '../scenario/problem.js';
import { formatSi } from '../scenario/units.js';

export function checkInBand(frequencyHz: number | undefined, sampleRateHz: number, path: KeyPath): void {
  if (Math.abs(frequencyHz ?? 0) <= sampleRateHz / 2) return;
  const band = `±${formatSi(sampleRateHz / 2, 'Hz')}`;
  throw new ScenarioProblem(path, `is an offset from the carrier, and would alias. Keep it within ${band}.`);
}
