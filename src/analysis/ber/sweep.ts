import { FadecastError } from '../../errors.js';
import { parseNumber } from '../../scenario/units.js';
import { quote } from '../../scenario/text.js';

const EBN0_RANGE_DB = { min: -20, max: 60 };
const MAX_EBN0_POINTS = 200;

/** Values in dB from `FIRST:STEP:LAST`, `FIRST:LAST` (steps of 1) or one number, or several of these with commas. */
export function parseEbN0(text: string): number[] {
  const refuse = (problem: string): never => {
    throw new FadecastError('BAD_EBN0', `--ebn0 ${quote(text)} ${problem}`);
  };
  const numberOf = (part: string): number => {
    try {
      return parseNumber(part, 'dB');
    } catch {
      return refuse('is not a list of decibels. Write FIRST:STEP:LAST, such as 0:2:20, or 4,8,12.');
    }
  };
  const values = new Set<number>();
  for (const range of text.split(',')) {
    const parts = range.split(':').map(numberOf);
    const [first, step, last] = [parts[0], parts.length === 3 ? parts[1] : 1, parts.at(-1)!];
    const steps = Math.floor((last - first) / step + 1e-9);
    if (parts.length > 3 || !(steps >= 0) || step === 0)
      refuse('never gets from its first value to its last. Write FIRST:STEP:LAST, such as 0:2:20.');
    if (parts.length === 3 && steps === 0 && last !== first)
      refuse('has a step larger than its range. The order is FIRST:STEP:LAST, such as 0:2:20.');
    if (values.size + steps >= MAX_EBN0_POINTS)
      refuse(`has over ${MAX_EBN0_POINTS} values. Use a larger step.`);
    for (let index = 0; index <= steps; index++) values.add(Number((first + index * step).toFixed(9)));
  }
  const { min, max } = EBN0_RANGE_DB;
  if ([...values].some((value) => value < min || value > max))
    refuse(`is out of range. Keep it from ${min} to ${max} dB.`);
  return [...values].sort((a, b) => a - b);
}
