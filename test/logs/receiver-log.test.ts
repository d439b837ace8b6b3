import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FadecastError } from '../../src/errors.js';
import { parseWeatherLog } from '../../src/logs/log.js';

function read(lines, options = {}) {
  const warnings = [];
  const { measured } = parseWeatherLog(lines.join('\n'), options, [], (_, text) => warnings.push(text));
  return { ...measured, warnings: warnings.join('\n') };
}

const satDump = (stamp, snr, progress = 'nan') =>
  `[${stamp}] \x1b[32m(I) Progress ${progress}%, SNR : ${snr.toFixed(6)}dB, Peak SNR: 99.000000dB\x1b[m`;
const SATDUMP = [
  '[23:59:41 - 01/02/2024] (I) Starting SatDump v1.2.2',
  satDump('23:59:50 - 01/02/2024', 9),
  '[23:59:50 - 01/02/2024] (I) Progress nan%, Viterbi : SYNCED BER : 0.01, Deframer : SYNCED',
  satDump('00:00:00 - 02/02/2024', 6.5),
  satDump('00:00:10 - 02/02/2024', 0),
];
const monitor = (vit, packets = 57, drops = 0) =>
  `[monitor] gain: 22.54, freq:  2899.3, omega: 1.618, vit(avg): ${vit}, rs(sum):    0, packets: ${packets}, drops:  ${drops}`;
const GOESRECV = [54, 100, 400, 1000].map((vit, i) => `2018-04-18T04:28:0${i}Z ${monitor(vit)}`);

test('SatDump’s SNR becomes a loss, and the log’s limits are told', () => {
  const { quantity, timesS, values, warnings } = read(SATDUMP);
  expect({ quantity, timesS, values }).toEqual({
    quantity: 'attenuationDb',
    timesS: [0, 10, 20],
    values: [0, 2.5, 9],
  });
  expect(warnings).toMatch(/cannot tell the K factor or the Doppler.*best SNR, 9 dB/);
  expect(warnings).toMatch(/1 of 3 readings are at the receiver's floor, 0 dB/);
  expect(warnings).not.toMatch(/reading a file/);
  expect(read(SATDUMP, { clearSnrDb: 12 }).values).toEqual([3, 5.5, 12]);
});

test('an early SatDump puts the month first, and one that reads a file has no true times', () => {
  const { timesS, warnings } = read([
    satDump('11/07/21 - 23:59:55', 5, '3.1'),
    satDump('11/08/21 - 00:00:05', 4, '9'),
  ]);
  expect(timesS).toEqual([0, 10]);
  expect(warnings).toMatch(/reading a file/);
});

test('goesrecv’s Viterbi counts give the Es/N0 of uncoded BPSK', () => {
  const { timesS, values } = read(GOESRECV, { clearSnrDb: 10 });
  expect(timesS).toEqual([0, 1, 2, 3]);
  [5.7, 5.0, 2.9, 0.8].forEach((esN0Db, i) => expect(10 - values[i]).toBeCloseTo(esN0Db, 1));
});

test('goesrecv with no lock is at its floor, and with no frames has no reading', () => {
  const { timesS, warnings } = read([monitor(54), monitor(0, 0), monitor(2200, 0, 56), monitor(60)]);
  expect(timesS).toEqual([0, 2, 3]);
  expect(warnings).toMatch(/taken to be 1 s of HRIT apart[^]*has no value[^]*1 of 3 readings/);
  expect(() => read([monitor(54, 18), monitor(60, 18)])).toThrow(/no times.*weather.measured.interval/);
  expect(read([monitor(54, 18), monitor(60, 18)], { interval: 5 }).timesS).toEqual([0, 5]);
});

const JSON_LINES = [44, 64, 300, 500].flatMap((errors, i) => [
  `{"timestamp": "2018-04-18T04:28:0${i / 2}Z","gain": 2.2e1,"frequency": 2899.3,"omega": 1.618}`,
  `{"timestamp": "2018-04-18T04:28:0${i / 2}Z","skipped_symbols": 0,"viterbi_errors": ${errors},"reed_solomon_errors": 0,"ok": 1}`,
]);

test('goesrecv’s JSON is averaged over each second', () => {
  const { timesS, values } = read(JSON_LINES, { clearSnrDb: 10 });
  expect(timesS).toEqual([0, 1]);
  [5.7, 2.9].forEach((esN0Db, i) => expect(10 - values[i]).toBeCloseTo(esN0Db, 1));
});

test('a mutated log gives rising times and finite losses, or is refused in words', () => {
  const logs = fc.constantFrom(SATDUMP, GOESRECV, JSON_LINES).map((lines) => lines.join('\n'));
  const check = (log, place, length, patch) => {
    const at = place % log.length;
    try {
      const { timesS, values } = read([log.slice(0, at) + patch + log.slice(at + length)]);
      expect(timesS.every((timeS, i) => (i ? timeS > timesS[i - 1] : timeS === 0))).toBe(true);
      expect(values.every(Number.isFinite)).toBe(true);
    } catch (error) {
      if (!(error instanceof FadecastError)) throw error;
    }
  };
  const patch = fc.constantFrom('', '\n', '9', '-', 'e999', 'inf', '"', ' ');
  fc.assert(fc.property(logs, fc.noBias(fc.nat()), fc.nat(40), patch, check), { seed: 1, numRuns: 1000 });
});
