// What a column holds, from its name.
import type { MeasuredQuantity } from '../scenario/link-schema.js';

/** `rainRate_mm/h` becomes `rain rate mm h`. */
export function wordsOf(heading: string): string {
  return heading
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const DATE = /\b(date|datum|fecha|data|day|dia|jour)\b|日期|日付|дата/;
const TIME =
  /\b(time|timestamp|datetime|elapsed|epoch|utc|zeit|uhrzeit|zeitstempel|heure|temps|hora|ora|tijd)\b|^(t|ts|t (s|ms|min|h)|secs?|seconds?|minutes?|hours?)$|时间|时刻|時間|時刻|日時|время/;
const RAIN = /\b(rain|precip|regen|niederschlag|pluie|lluvia|chuva|pioggia|neerslag)|雨|降水|осад|дожд/;
const INCHES = /\b(in|inch|inches)( (per )?(h|hr|hour))?$|\binh\b/;
const RATE = /rate|intensi|强|強|\b(mm|in|inch|inches) ?(per |p)?(h|hr|hour|std)\b/;

export const namesDate = (words: string): boolean => DATE.test(words);
export const namesTime = (words: string): boolean => TIME.test(words) || namesDate(words);

export interface Meaning {
  /** `amount` is rain in millimetres, which may be for each row or a running total. */
  quantity: MeasuredQuantity | 'amount';
  /** False for a name that other columns of a weather station's log might bear too. */
  sure: boolean;
}

export function meaningOf(words: string): Meaning | undefined {
  if (/\b(atten|att\b|fade|loss|dampfung|atenua)|衰减|減衰/.test(words)) {
    return { quantity: 'attenuationDb', sure: true };
  }
  if (/^(weather )?(state|zustand|etat|estado)$|状态|状態/.test(words))
    return { quantity: 'state', sure: true };
  if (RAIN.test(words) || /^(r |rr |intensity )?mm ?(h|hr)$/.test(words)) {
    if (RATE.test(words)) return { quantity: INCHES.test(words) ? 'rainRateInH' : 'rainRateMmH', sure: true };
    const isAmount = /\b(mm|in|inch|inches|total|tot|sum|accum\w*|daily)\b|量/.test(words);
    return { quantity: isAmount ? 'amount' : 'rainRateMmH', sure: false };
  }
  if (/\b(weather|conditions?|sky|wetter|meteo)\b|天气|天気/.test(words))
    return { quantity: 'state', sure: false };
  return undefined;
}
