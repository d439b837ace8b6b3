// The logs of SatDump and goesrecv, as slow attenuation: the fall of the receiver's SNR from its clear-sky value.
import { inverseGaussianTail } from '../math/special.js';
import { LIMITS } from '../scenario/limits.js';
import type { GivenMeasured, MeasuredSeries } from '../scenario/link-schema.js';
import { formatNumber, formatTime, toDb } from '../scenario/units.js';
import { type Cell, CsvProblem, type Warn } from './problem.js';
import { checkSteps, inOrder, median } from './readings.js';
import { timesOf } from './times.js';
import { checkRange } from './values.js';

/** One line's measurement. */
interface Report {
  stamp?: string;
  /** In the form's own unit. NaN if the receiver had nothing to measure. */
  value: number;
  /** How many frames the line covers. */
  frames?: number;
  /** The receiver was reading a file. */
  isOffline?: boolean;
}

interface Form {
  /** What is read. */
  origin: string;
  read(line: string): Report | undefined;
  snrDb(value: number): number;
  /** The least SNR that the receiver can tell. */
  floorDb: number;
  /** Lines that come faster are averaged over this long. */
  averageS?: number;
}

/** goesrecv counts the hard bits that differ from the frame encoded again, out of this many. */
const CODED_BITS = 16_450;
/** Past about this count frames are lost, and the count soon stops rising: it is 2,200 with no signal at all. */
const MOST_ERRORS = 1500;
const HRIT_FRAMES_PER_S = 927_000 / 16_384;

/** Es/N0 = Q⁻¹(error rate)²/2. A count of none stands for half of one. */
const esN0Db = (errors: number): number =>
  toDb(inverseGaussianTail(Math.min(Math.max(errors, 0.5), MOST_ERRORS) / CODED_BITS) ** 2 / 2);

const ISO_STAMP = /\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:?\d\d)?/;
const countOf = (key: string, line: string): number =>
  Number(new RegExp(`${key}"?: *(\\d+)`).exec(line)?.[1]);

function satDumpStamp(line: string): string | undefined {
  const [, clock, day, month, year] = /\[(\d\d:\d\d:\d\d) - (\d\d)\/(\d\d)\/(\d{4})\]/.exec(line) ?? [];
  if (clock) return `${year}-${month}-${day} ${clock}`;
  // Early versions put the date first, and the month before the day.
  const early = /\[(\d\d)\/(\d\d)\/(\d\d) - (\d\d:\d\d:\d\d)\]/.exec(line);
  return early ? `20${early[3]}-${early[1]}-${early[2]} ${early[4]}` : undefined;
}

const FORMS: Form[] = [
  {
    origin: 'SatDump’s SNR in dB',
    read(line) {
      const [, progress, snr] = /Progress (\S{1,20}?)%+, SNR ?: ?(\S{1,20}?) ?dB/.exec(line) ?? [];
      return snr === undefined
        ? undefined
        : { stamp: satDumpStamp(line), value: Number(snr), isOffline: Number(progress) > 0 };
    },
    snrDb: (value) => Math.max(value, 0),
    floorDb: 0,
  },
  {
    origin: 'goesrecv’s vit(avg), as Es/N0 in dB',
    read(line) {
      const errors = countOf(String.raw`vit\(avg\)`, line);
      if (Number.isNaN(errors)) return undefined;
      const frames = countOf('packets', line) + countOf('drops', line);
      return { stamp: ISO_STAMP.exec(line)?.[0], value: frames === 0 ? NaN : errors, frames };
    },
    snrDb: esN0Db,
    floorDb: esN0Db(MOST_ERRORS),
  },
  {
    origin: 'goesrecv’s viterbi_errors, as Es/N0 in dB',
    read(line) {
      const value = countOf('"viterbi_errors', line);
      const stamp = /"timestamp": *"?([^",}]+)/.exec(line)?.[1];
      return Number.isNaN(value) ? undefined : { stamp, value };
    },
    snrDb: esN0Db,
    floorDb: esN0Db(MOST_ERRORS),
    averageS: 1,
  },
];

const MARK = /Progress \S{1,20}%, SNR|vit\(avg\):|"viterbi_errors":/;
export const isReceiverLog = (text: string): boolean => MARK.test(text);

type Line = Report & { line: number };

/** goesrecv can log with no times. HRIT has a known rate of frames, so their count may still tell the interval. */
function intervalS(reports: Line[], file: GivenMeasured, warn: Warn): number {
  if (file.interval !== undefined) return file.interval;
  const frames = median(reports.map((report) => report.frames || 0));
  const seconds = Math.round(frames / HRIT_FRAMES_PER_S);
  const mend = 'weather.measured.interval to the time from one line to the next';
  if (!(Math.abs(frames / HRIT_FRAMES_PER_S / seconds - 1) < 0.03))
    throw new CsvProblem(reports[0].line, `the lines have no times. Set ${mend}.`);
  warn(
    reports[0].line,
    `the lines have no times. Each has about ${frames} frames, so they are taken to be ${seconds} s of HRIT apart. If not, set ${mend}.`,
  );
  return seconds;
}

/** The mean of the lines that have one time, or that fall in one span of `averageS`. */
function averaged(reports: Line[], timesS: number[], averageS?: number): (Cell & { timeS: number })[] {
  const groups: { line: number; timeS: number; values: number[] }[] = [];
  reports.forEach(({ line, value }, i) => {
    const timeS = averageS ? Math.floor((timesS[i] - timesS[0]) / averageS + 1e-6) * averageS : timesS[i];
    if (groups.at(-1)?.timeS !== timeS) groups.push({ line, timeS, values: [] });
    if (Number.isFinite(value)) groups.at(-1)!.values.push(value);
  });
  return groups.map(({ values, ...row }) => ({
    ...row,
    text: String(values.reduce((sum, value) => sum + value, 0) / values.length),
  }));
}

export function receiverSeries(text: string, file: GivenMeasured, warn: Warn): MeasuredSeries {
  const lines = text.split(/\r*\n|\r/).map((line) => line.slice(0, 1000));
  const first = lines.findIndex(isReceiverLog);
  const form = first < 0 ? undefined : FORMS.find(({ read }) => read(lines[first]));
  if (!form)
    throw new CsvProblem(
      first + 1 || undefined,
      'looks like a receiver’s log, but has no reading. Remove the line.',
    );
  const reports = lines.flatMap((text, i): Line[] => {
    const report = form.read(text);
    return report ? [{ ...report, line: i + 1 }] : [];
  });
  const { line } = reports[0];
  const stepS = reports[0].stamp === undefined ? intervalS(reports, file, warn) : undefined;
  const timesS = stepS
    ? reports.map((_, i) => i * stepS)
    : timesOf(
        reports.map((report) => ({ line: report.line, text: report.stamp ?? '' })),
        { heading: '' },
        warn,
      ).timesS;
  const readings = inOrder(averaged(reports, timesS, form.averageS), (mean) => mean === 'NaN', warn);
  if (readings.length > LIMITS.measuredRows)
    throw new CsvProblem(
      undefined,
      `has over ${LIMITS.measuredRows} readings, the limit. Cut it to the time you need.`,
    );
  const usualS = checkSteps(readings, file.maxGap, 'A straight line bridges it.', warn);
  const snrsDb = readings.map((reading) => form.snrDb(Number(reading.text)));
  const clearDb = file.clearSnrDb ?? snrsDb.reduce((best, snrDb) => Math.max(best, snrDb));
  const clear = `${formatNumber(clearDb, 3)} dB`;

  warn(
    line,
    `a receiver's log gives only slow loss, here every ${formatTime(usualS)}. It cannot tell the K factor or the Doppler, ` +
      'which come from the scenario’s state, nor rain from range, pointing, noise or interference.' +
      (file.clearSnrDb === undefined
        ? ` Its best SNR, ${clear}, counts as no loss; weather.measured.clearSnrDb changes that.`
        : ''),
  );
  const floored = readings.filter((_, i) => snrsDb[i] <= form.floorDb);
  if (floored.length > 0) {
    const count = `${floored.length} of ${readings.length} readings are at the receiver's floor, ${formatNumber(form.floorDb, 2)} dB`;
    warn(floored[0].line, `${count}. The true fade there may be any depth beyond the one that is used.`);
  }
  const offline = reports.find(({ isOffline }) => isOffline);
  if (offline)
    warn(
      offline.line,
      'SatDump was reading a file, so these are the computer’s times and not the signal’s. Only a live log has true times.',
    );

  const series: MeasuredSeries = {
    quantity: 'attenuationDb',
    timesS: readings.map(({ timeS }) => timeS),
    values: snrsDb.map((snrDb) => Number((clearDb - snrDb).toFixed(6))),
    origin: `${form.origin}, as its fall from ${clear}, against ${stepS ? `lines ${formatTime(stepS)} apart` : 'the log’s times'}`,
  };
  checkRange(series, readings);
  return series;
}
