// What a column holds, from its name.
import { DAY_S } from '../scenario/units.js';
import { HOUR_S } from './units.js';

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

const DATE = /\b(date|datum|fecha|data|day|dia|jour|yyyymmdd\w*)\b|日期|日付|дата/;
const TIME =
  /\b(time|timestamp|datetime|elapsed|epoch|utc|zeit|uhrzeit|zeitstempel|heure|temps|hora|ora|tijd)\b|^(t|ts|t (s|ms|min|h)|secs?|seconds?|minutes?|hours?)$|时间|时刻|時間|時刻|日時|время/;
const RAIN = /\b(rain|precip|prcp|regen|niederschlag|pluie|lluvia|chuva|pioggia|neerslag)|雨|降水|осад|дожд/;
const RATE = /rate|intensi|强|強/;
/** Columns that are about rain, and are not how much of it fell. */
const ABOUT_RAIN = /\b(duration|duur|dauer|probability|chance|flag|quality|indicator|occurrence|type)\b/;

export const namesDate = (words: string): boolean => DATE.test(words);
export const namesTime = (words: string): boolean => TIME.test(words) || namesDate(words);

export const namesRain = (words: string): boolean => RAIN.test(words);

export interface Meaning {
  /** `rain` may be a rate, an amount for each row or a running total. */
  kind: 'state' | 'attenuation' | 'rate' | 'rain';
  /** False for a name that other columns of a weather station's log might bear too. */
  sure: boolean;
}

export function meaningOf(words: string): Meaning | undefined {
  if (/\b(atten|att\b|fade|loss|dampfung|atenua)|衰减|減衰/.test(words))
    return { kind: 'attenuation', sure: true };
  if (/^(weather )?(state|zustand|etat|estado)$|状态|状態/.test(words)) return { kind: 'state', sure: true };
  if (/^(r |rr |intensity )?mm ?(h|hr|min)$/.test(words)) return { kind: 'rate', sure: true };
  if (RAIN.test(words) && !ABOUT_RAIN.test(words)) {
    const isRate = RATE.test(words) || /\b(mm|cm|in|inch|inches) ?(per |p)?(h|hr|hour|std|min)\b/.test(words);
    return { kind: isRate ? 'rate' : 'rain', sure: isRate };
  }
  if (/\b(weather|conditions?|sky|wetter|meteo)\b|天气|天気/.test(words))
    return { kind: 'state', sure: false };
  return undefined;
}

/** The time that a heading says its rain was gathered over. Infinity stands for any long or open one. */
export function gatheringS(words: string): number | undefined {
  const [, count, unit] = /\b(\d+) ?(min|h)(?:utes?|ours?|rs?|s)?\b/.exec(words) ?? [];
  if (count) return Number(count) * (unit === 'h' ? HOUR_S : 60);
  if (/\b(hourly|hour)\b/.test(words)) return HOUR_S;
  if (/\b(daily|day|today)\b/.test(words)) return DAY_S;
  return /\b(week|month|year|season|event|storm|total|accum|cum|since|counter)|累/.test(words)
    ? Infinity
    : undefined;
}
