// The flags that shape a campaign: --seeds, --sweep and --shard.
import type { Seed } from '../../random/keys.js';
import { badFlag } from '../settings.js';
import { MAX_RUNS, tooManyRuns, type Shard, type Sweep } from './plan.js';

function checkDistinct(flag: string, items: readonly unknown[]): void {
  const seen = new Set<unknown>();
  for (const item of items) {
    if (seen.has(item)) throw badFlag(`${flag} names ${String(item)} twice. Remove one.`);
    seen.add(item);
  }
}

/** "1..100", "7", or a list such as "1..3,9,night". */
export function parseSeeds(text: string): Seed[] {
  const seeds: Seed[] = [];
  for (const item of text.split(',').map((part) => part.trim())) {
    const range = /^(-?\d+)\s*(?:\.\.\s*(-?\d+))?$/.exec(item);
    const [first, last] = [Number(range?.[1]), Number(range?.[2] ?? range?.[1])];
    if (Number.isSafeInteger(first) && Number.isSafeInteger(last) && first <= last) {
      if (seeds.length + last - first >= MAX_RUNS) throw tooManyRuns();
      for (let seed = first; seed <= last; seed++) seeds.push(seed);
    } else if (/^\p{L}[\p{L}\d_-]{0,30}$/u.test(item)) seeds.push(item);
    else throw badFlag(`--seeds: "${item}" is not a seed or a rising range. Write such as 1..100 or 1,5,9.`);
  }
  checkDistinct('--seeds', seeds);
  return seeds;
}

/** Splits at commas that are outside brackets and quotes, since a value may be a YAML list or map. */
function splitValues(text: string): string[] {
  const values = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"]*"|'[^']*'|[^]/gu)) {
    depth += Number(token === '[' || token === '{') - Number(token === ']' || token === '}');
    if (token === ',' && depth === 0) values.push('');
    else values[values.length - 1] += token;
  }
  return values.map((value) => value.trim());
}

export function parseSweeps(texts: readonly string[]): Sweep[] {
  const sweeps = texts.map((text) => {
    const [, key = '', list = ''] = /^\s*([^=]*?)\s*=([^]*)$/.exec(text) ?? [];
    const values = splitValues(list);
    if (key === '' || values.includes('')) {
      throw badFlag(`--sweep: "${text}" is not a key and its values. Write such as noise.snrDb=4,6,8.`);
    }
    if (key.toLowerCase() === 'seed') throw badFlag('--sweep cannot vary the seed. Use --seeds.');
    checkDistinct(`--sweep ${key}`, values);
    return { key, values };
  });
  checkDistinct(
    '--sweep',
    sweeps.map(({ key }) => key.toLowerCase()),
  );
  return sweeps;
}

/** Every combination of the sweeps' values; one empty combination with no sweep. */
export function combinations(sweeps: readonly Sweep[]): string[][] {
  return sweeps.reduce<string[][]>(
    (rows, { values }) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^\s*(\d{1,9})\s*\/\s*(\d{1,9})\s*$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw badFlag(`--shard takes I/N with I from 1 to N, such as 2/8, not "${text}".`);
}
