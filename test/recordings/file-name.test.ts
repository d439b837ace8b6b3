import { expect, test } from 'vitest';
import { readFileName } from '../../src/recordings/file-name.js';

const _ = undefined;

test.each([
  ['gqrx_20240101_120000_1704500000_2400000_fc.raw', 'cf32', 2_400_000, 1_704_500_000],
  ['g001_433.92M_250k.cu8', 'cu8', 250_000, 433_920_000],
  ['G001_868.3m_1024K.CU8', 'cu8', 1_024_000, 868_300_000],
  ['2024-01-01_12-00-00-123_6000000SPS_1701300000Hz.cs16', 'cs16', 6_000_000, 1_701_300_000],
  ['baseband_137100000Hz_12-00-00_01-01-2024.wav', _, _, 137_100_000],
  ['SDRSharp_20150101_120000Z_137100kHz_IQ.wav', _, _, 137_100_000],
  ['HDSDR_20200101_120000Z_7100kHz_RF.wav', _, _, 7_100_000],
  ['SDRconnect_IQ_20240101_120000_1694100000HZ.wav', _, _, 1_694_100_000],
  ['19-Jan-2020 175024.012 162.550MHz 000.wav', _, _, 162_550_000],
  ['20171127T104156Z_77500_DF0KL_iq.wav', _, _, 77_500],
  ['风云_8.2125GHz_2.4Msps.cfile', 'cf32', 2_400_000, 8_212_500_000],
  ['picsat-9k6_48k.cf32', 'cf32', 48_000, _],
  ['20m_band.sc16', 'cs16', _, _],
  ['pass_2,4Msps.c8', 'cs8', _, _],
  ['run_1000k/433.92M/x.complex16u', 'cu8', _, _],
  ['x.complex16s', 'cs8', _, _],
  ['x.complex32s', 'cs16', _, _],
  ['x.complex32u', 'cu16', _, _],
  ['x.complex', 'cf32', _, _],
  ['x.fc64', 'cf64', _, _],
  ['x.c32', 'cs32', _, _],
  ['x.raw', _, _, _],
  ['x.iq', _, _, _],
  ['x.s16', _, _, _],
])('%s', (path, format, rateHz, carrierHz) => {
  const { encoding, sampleRatesHz, carriersHz } = readFileName(path);
  expect([encoding?.name, sampleRatesHz[0], carriersHz[0]]).toEqual([format, rateHz, carrierHz]);
});
