// One date, time of day, or both, taken apart. Which number is the day is left to the whole column.

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

export interface Stamp {
  /** The date's three numbers as written, and the orders that their spelling allows. */
  date?: { numbers: number[]; orders: DateOrder[] };
  /** Seconds since midnight, less the zone's offset. */
  clockS: number;
}

/** How each month begins in English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  /^(jan|jän|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(mar|mär|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(oct|okt|ott|out)/,
  /^nov/,
  /^(d[eé]c|dez|dic)/,
];
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /;
const CLOCK =
  /(?:^|[ t_,]|(?<=日))(\d{1,4}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?(?:([ap])(?:\.? ?m\.?)?)? ?(?:z|utc|gmt)? ?(?:([+-])(\d\d?):?(\d\d)?)?(?= |$)/;
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)(?:[t_ -]?(\d\d)(\d\d)?(\d\d)?z?)?$/;

/** Rewrites 20240617T1205, 17.6.2024 12.05.00 and 下午 3:05 in the forms that CLOCK knows. */
function respelled(text: string): string {
  return text
    .toLowerCase()
    .replace(WEEKDAY, '')
    .replace(/^((?:19|20)\d\d)(\d\d)(\d\d)(?=[ t]\d\d?:)/, '$1-$2-$3')
    .replace(COMPACT, (_, y, mo, d, h = '00', mi = '00', s = '00') => `${y}-${mo}-${d} ${h}:${mi}:${s}`)
    .replace(
      /(?<=\d{4},? |\d\d-\d\d[ t])(\d\d?)[.h](\d\d)(?:\.(\d\d))?$/,
      (_, h, m, s = '00') => `${h}:${m}:${s}`,
    )
    .replace(/(上午|下午) ?([\d:]+)$/, (_, half, clock) => ` ${clock} ${half === '上午' ? 'am' : 'pm'}`)
    .replace(/(?<=^| )(\d\d?) ?([ap]m)$/, '$1:00 $2');
}

function dateOf(text: string): Stamp['date'] {
  const parts = text
    .replace(/(?<=\d)(st|nd|rd|th)\b|\b(de|of|at)\b/g, ' ')
    .split(/[-/., 年月日]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
    .filter(Boolean);
  if (parts.length !== 3) return undefined;
  const named = parts.findIndex((part) => !/^\d{1,4}$/.test(part));
  const numbers = parts.map((part, i) =>
    i === named ? MONTHS.findIndex((month) => month.test(part)) + 1 : Number(part),
  );
  if (named === 2 || numbers.some(Number.isNaN) || numbers[named] === 0) return undefined;
  if (parts[0].length === 4 && named !== 0) return { numbers, orders: ['ymd'] };
  if (named >= 0) return { numbers, orders: [named === 0 ? 'mdy' : 'dmy'] };
  // No country writes the month first with points.
  const orders: DateOrder[] = text.includes('.') ? ['dmy'] : ['dmy', 'mdy'];
  return { numbers, orders: parts[2].length === 4 ? orders : [...orders, 'ymd'] };
}

export function stampOf(cellText: string): Stamp | undefined {
  if (cellText.length > 64) return undefined;
  const text = respelled(cellText);
  const clock = CLOCK.exec(text);
  const rest = (clock ? text.replace(CLOCK, ' ') : text).trim();
  const date = dateOf(rest);
  if (!clock) return date && { date, clockS: 0 };
  if (rest !== '' && !date) return undefined;
  const [, hours, minutes, seconds = '0', half, sign, zoneHours = '0', zoneMinutes = '0'] = clock;
  const second = Number(seconds.replace(',', '.'));
  // With no date it may be a stopwatch, whose hours have no end.
  if (Number(hours) > (half ? 12 : date ? 24 : Infinity) || Number(minutes) > 59 || second >= 61)
    return undefined;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const zoneS = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return { date, clockS: 3600 * hour + 60 * Number(minutes) + second - zoneS };
}

/** Seconds from 1970 to the start of that day. NaN if there is no such day. */
export function dayStartS(numbers: readonly number[], order: DateOrder): number {
  const [year, month, day] = [...'ymd'].map((letter) => numbers[order.indexOf(letter)]);
  const date = new Date(Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : NaN;
}
