// The unit of rain in a heading, a comment or a cell: `mm/h`, `(in)`, `0.1 mm`, `mm h-1`, `mm per 10 min`.
import { DAY_S } from '../scenario/units.js';

export const MM_PER_INCH = 25.4;
export const HOUR_S = 3600;

export interface RainUnit {
  /** Millimetres in one of it. NaN for a unit that is written but not understood. */
  mm: number;
  /** The time that a rate is given for. Absent for an amount. */
  perS?: number;
  text: string;
}

const LENGTHS: [string, number][] = [
  [String.raw`mm|millimet(?:er|re)s?|(?:kg|l) ?(?:/ ?m\^?2|m\^?-2)|毫米|мм`, 1],
  ['cm|centimet(?:er|re)s?', 10],
  // "in" is inches only where no word follows it.
  [
    String.raw`inch(?:es)?|in(?= ?(?:$|[/)\],;]|(?:per|p?h|hr|tot|sum|avg|max)\b))|(?<=^|[([])"(?=$|[)\]/])`,
    MM_PER_INCH,
  ],
  [String.raw`(?<=^|[([])m(?=$|[)\]]| ?/ ?s| s-1)`, 1000],
];
const PERIODS: [string, number][] = [
  ['hours?|hrs?|h|std|uur|小时|ч', HOUR_S],
  ['minutes?|mins?', 60],
  ['seconds?|secs?|s', 1],
  ['days?|d', DAY_S],
];
const FACTORS: [string, number][] = [
  [String.raw`0[.,]1|1/10|tenths? of(?: an?)?|tenths?`, 0.1],
  [String.raw`0[.,]01|1/100|hundredths? of(?: an?)?|hundredths?`, 0.01],
];

const either = (table: [string, number][]): string => `(?:${table.map(([form]) => `(${form})`).join('|')})`;
const UNIT = new RegExp(
  String.raw`(?:(?<![\d.,])${either(FACTORS)} ?)?(?<![a-z])${either(LENGTHS)}` +
    String.raw`(?: ?(?:(?:/|per ) ?(\d+)? ?|[p.·*])?${either(PERIODS)}(?:\^?-1)?)?(?![a-z])`,
);

/** Lower case, with `rain_mm` and `rainMm` as two words. */
const spelled = (text: string): string =>
  text
    .slice(0, 300)
    .normalize('NFKC')
    .replace(/[−–]/g, '-')
    .replace(/(?<=[a-z]{2})(?=[A-Z])|_/g, ' ')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .trim();

/** The first unit of rain in `text`, and what stands before and after it. */
function findUnit(text: string): { unit: RainUnit; before: string; after: string } | undefined {
  const plain = spelled(text);
  const match = UNIT.exec(plain);
  if (!match) return undefined;
  const groups = match.slice(1);
  const valueOf = (table: [string, number][]): number | undefined =>
    table[groups.splice(0, table.length).findIndex(Boolean)]?.[1];
  const [factor = 1, mm, count, periodS] = [
    valueOf(FACTORS),
    valueOf(LENGTHS)!,
    groups.shift(),
    valueOf(PERIODS),
  ];
  const [before, after] = [plain.slice(0, match.index), plain.slice(match.index + match[0].length)];
  // Such as "mm/h × 10", "mm/week" and "(0.2 mm)".
  const isUnclear =
    /^ ?(?:[/*×^]|x ?\d|per\b|-\d)/.test(after) || /(?:[([]|\bin )[\d.,/^*×x -]+$|\d[.,]\d+ ?$/.test(before);
  // `rain_mm_day` is the day's total so far.
  const isTotal = periodS === DAY_S && !/\/|per|-1/.test(match[0]);
  const perS = periodS && !isTotal ? periodS * Number(count ?? 1) : undefined;
  return {
    unit: {
      mm: isUnclear || perS === 0 ? NaN : factor * mm,
      perS,
      text: match[0] === 'in' ? 'inches' : match[0],
    },
    before,
    after,
  };
}

export const unitIn = (text: string): RainUnit | undefined => findUnit(text)?.unit;

/** A unit that is the whole of `text`, but for brackets. */
export function unitOf(text: string): RainUnit | undefined {
  const found = findUnit(text);
  return found && /^[([]?[)\]]?$/.test(found.before + found.after) ? found.unit : undefined;
}

/** A unit that a sentence states, as in "rainfall in inches", and that is not a size, as in "a 200 mm funnel". */
export function unitStatedIn(sentence: string): RainUnit | undefined {
  const found = findUnit(sentence);
  return found &&
    /(\bin |[:=,;([] ?)$/.test(found.before) &&
    !/resolution|funnel|diameter|total/i.test(sentence)
    ? found.unit
    : undefined;
}
