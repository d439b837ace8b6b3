import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FadecastError } from '../../src/errors.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';
import { parseWeatherLog } from '../../src/logs/log.js';
import { inlineMeasuredWeather } from '../../src/logs/read.js';
import { scenarioFile } from '../support/cli.js';

async function read(csv, options = {}, more = {}) {
  const path = scenarioFile(csv, 'log.csv');
  const warnings = [];
  const reporter = { info() {}, warn: (message) => warnings.push(message) };
  const weather = { measured: { path, ...options }, ...more.weather };
  const { given } = await inlineMeasuredWeather(
    ScenarioDraft.fromData({ ...more, weather }).given(),
    reporter,
  );
  return { ...given.weather, duration: given.duration, warnings };
}

const RAIN = { quantity: 'rainRateMmH', timesS: [0, 60, 120], values: [0, 12.5, 3] };
const PLAIN = 'time,rain rate (mm/h)\n0,0\n60,12.5\n120,3\n';
const withTimes = (...times) =>
  `Time;Rain rate\n${times.map((time, i) => `${time};${RAIN.values[i]}`).join('\n')}`;

test.each(
  Object.entries({
    plain: PLAIN,
    'a byte-order mark and CRLF': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
    'UTF-16 with tabs': Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le'),
    'a German spreadsheet': Buffer.from(
      'Station Müritz;;\n;;\nDatum;Uhrzeit;Temperatur (°C);Regenintensität (mm/h)\n17.06.2024;14:00;18,2;0\n;;;\n17.06.2024;14:01;18,1;12,5\n17.06.2024;14:02;18;3\n',
      'latin1',
    ),
    'quoted decimal commas': 'time,rain rate\n0,"0"\n60,"12,5"\n120,"3,0"\n',
    'a data logger’s four header rows':
      '"TOA5","Roof","CR1000"\n"TIMESTAMP","RECORD","RainRate"\n"TS","RN","mm/h"\n"","","Avg"\n"2024-06-17 14:00:00",1,0\n"2024-06-17 14:01:00",2,12.5\n"2024-06-17 14:02:00",3,3\n',
    'spaces and comments': '# roof gauge\ntime   rain_rate\n0      0\n# wiped\n60     12.5\n120    3\n',
    'Chinese headings':
      '时间,雨强(mm/h)\n2024年6月17日 14:00,0\n2024年6月17日 14:01,12.5\n2024年6月17日 14:02,3\n',
    'units in the cells': 'time,rain\n0 min,0 mm/h\n1 min,12.5 mm/h\n2 min,3 mm/h\n',
    'newest first': 'time,rain rate\n120,3\n60,12.5\n0,0\n',
    'minutes in the heading': 'time (min)|rain rate\n5|0\n6|12.5\n7|3',
    'Unix times': withTimes(1718632800, 1718632860, 1718632920),
    'times of day over midnight': withTimes('23:59', '00:00', '00:01'),
    'American dates': withTimes('6/17/2024 11:59 AM', '6/17/2024 12:00 PM', '6/17/2024 12:01 PM'),
    'names of months': withTimes('30 Jun 2024 23:59', '1 Jul 2024 00:00', '1 Jul 2024 00:01'),
    'a change of zone': withTimes('2024-10-27T02:59+02:00', '2024-10-27T02:00+01:00', '2024-10-27T01:01Z'),
  }),
)('%s gives the same rain', async (_, csv) => {
  expect(await read(csv)).toEqual({ measured: RAIN, duration: 120, warnings: [] });
});

test('states become a timeline, whose last row lasts as long as the others', async () => {
  const csv = 'time,state\n0,Clear\n10,clear\n20,cloudy\n30, 暴雨 \n';
  const { timeline, duration } = await read(csv, {}, { states: { 暴雨: { model: 'rayleigh' } } });
  expect(timeline).toEqual([
    { at: 0, state: 'clear' },
    { at: 20, state: 'cloudy.partial' },
    { at: 30, state: '暴雨' },
  ]);
  expect(duration).toBe(40);
  await expect(read('time,state\n0,rain\n1,clear', {}, { weather: { state: 'rain' } })).rejects.toThrow(
    /weather.state/,
  );
});

test('inches, amounts and other code pages are converted', async () => {
  expect((await read('time,rain rate (in/hr)\n0,0.5\n60,1')).measured.values).toEqual([12.7, 25.4]);
  expect((await read('time,rain (mm)\n0,9\n600,1\n1200,3', { quantity: 'rainMm' })).measured).toEqual({
    quantity: 'rainRateMmH',
    timesS: [0, 300, 900],
    values: [6, 6, 18],
  });
  const gbk = Buffer.concat([
    Buffer.from('time,temp,'),
    Buffer.from('cba5bcf5', 'hex'),
    Buffer.from('\n0,20,1\n1,21,2'),
  ]);
  expect((await read(gbk, { encoding: 'gbk' })).measured).toMatchObject({
    quantity: 'attenuationDb',
    values: [1, 2],
  });
  await expect(read(gbk)).rejects.toThrow(/weather.measured.encoding/);
});

test('a daily log may have points in its dates, or a spreadsheet’s day numbers', async () => {
  expect((await read('date,fade\n01.03.2024,1\n02.03.2024,2')).duration).toBe(86_400);
  expect((await read('date,fade\n45352,1\n45353,2')).duration).toBe(86_400);
});

test('an ambiguous date stops the run with its line, until dateOrder settles it', async () => {
  const csv = 'date,fade (dB)\n01/02/2024,1\n01/03/2024,2\n';
  await expect(read(csv)).rejects.toThrow(/log.csv:2: .*"01\/02\/2024" is ambiguous.*dateOrder/);
  expect((await read(csv, { dateOrder: 'mdy' })).duration).toBe(86_400);
  expect((await read(csv, { dateOrder: 'dmy' })).duration).toBe(29 * 86_400);
});

test.each([
  ['time,rain rate\n0,1\n60,2\n\n120,3\n240,4\n300,5', /log.csv:6: a gap of 2min since line 5/],
  ['time,rain rate\n0,1\n60,---\n120,3', /log.csv:3: has no value/],
  ['time,rain rate\n0,1\n0,1\n60,3', /log.csv:3: repeats line 2/],
  ['time,rain rate\n0,1\n60,3\nTotal,4', /log.csv:4: "Total" is taken as the end/],
  ['time,rain rate\n01/02/2024 10:00,1\n01/02/2024 10:01,3', /log.csv:2: .*ambiguous.*same either way/],
])('%j is read, with a warning', async (csv, warning) => {
  expect((await read(csv)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['', /log.csv: no row/],
  ['time,state\n#REF!,clear\n60,rain\n90,rain', /:2: "#REF!" is not a time/],
  ['time,state\n,clear\n60,rain\n90,rain', /:2: the time is missing/],
  ['time,rain rate\n0,1', /:2: is the only row/],
  ['time,rain rate\n0,1\n60,heavy', /:3: "heavy" is not a number/],
  ['time,rain rate\n0,1\n60,-4', /:3: -4 mm\/h is outside/],
  ['time,rain rate\n0,1\n60,12,5', /:3: has 3 cells/],
  ['time,rain rate\n0,1\nsoon,2\n120,3', /:3: "soon" is not a time/],
  ['time,rain rate\n0,1\n60,2\n30,3\n90,3', /:4: its time is 30s before that of line 3/],
  ['time,rain rate\n0,1\n0,2\n30,3', /:3: has the time of line 2/],
  ['time,rain rate\n0,1\n60,"2\n120,3', /:3: a quote is opened/],
  ['time,rain (mm)\n0,1\n60,2', /:1: .*amount of rain/],
  ['time,value\n0,1\n60,2', /:1: nothing says what column "value" holds/],
  ['time,rain rate,fade\n0,1,1\n60,2,1', /:1: more than one column/],
  ['time,state\n0,clear\n60,rian', /:3: "rian" is not a state. Did you mean "rain"/],
  ['time,rain rate\n2024-02-28,1\n2024-02-30,2', /:3: .*not a day of the calendar/],
  ['PK\x03\x04', /Save the sheet as CSV/],
])('%j is refused', async (csv, message) => {
  await expect(read(csv)).rejects.toThrow(message);
});

test('a missing file and too many rows are refused', async () => {
  await expect(read(PLAIN, { path: 'other.csv' })).rejects.toThrow(/weather.measured: There is no file/);
  await expect(read(`time,fade\n${'1,1\n'.repeat(201_000)}`)).rejects.toThrow(/over 200000 rows/);
});

test('any table of cells is read as rising times and finite values, or refused with a message', () => {
  const cells = [
    'time',
    'rain rate',
    'state',
    'rain',
    '',
    '0',
    '1',
    '60',
    '1,5',
    '1.200',
    '"',
    '#',
    '1e999',
    '1e-9',
  ];
  const cell = fc.constantFrom(
    ...cells,
    '10:00',
    '01/02/03',
    '2024-06-17',
    'Total',
    '-',
    '5 min',
    '20240617',
  );
  const rows = fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 5 });
  const header = fc.constantFrom([], ['time', 'fade'], ['date', 'time', 'state']);
  const check = (header, rows, separator) => {
    const text = [header, ...rows].map((row) => row.join(separator)).join('\n');
    let log;
    try {
      log = parseWeatherLog(text, {}, ['rain'], () => {});
    } catch (error) {
      expect(error).toBeInstanceOf(FadecastError);
      return;
    }
    const { timesS = [], values = [] } = log.measured ?? {};
    expect(timesS.every((timeS, i) => (i === 0 ? timeS === 0 : timeS > timesS[i - 1]))).toBe(true);
    expect([...values, log.durationS].every(Number.isFinite)).toBe(true);
  };
  fc.assert(fc.property(header, rows, fc.constantFrom(',', ';', '\t', ' '), check), {
    seed: 1,
    numRuns: 1500,
  });
});
