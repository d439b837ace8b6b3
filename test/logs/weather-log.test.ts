import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FadecastError, SILENT } from '../../src/errors.js';
import { ScenarioDraft } from '../../src/scenario/draft.js';
import { parseWeatherLog } from '../../src/logs/log.js';
import { inlineMeasuredWeather, readLevels } from '../../src/logs/read.js';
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
  const { origin, ...measured } = given.weather.measured ?? {};
  return { ...given.weather, measured, origin, duration: given.duration, warnings };
}

const RAIN = { quantity: 'rainRateMmH', timesS: [0, 60, 120], values: [0, 12.5, 3] };
const PLAIN = 'time,rain rate (mm/h)\n0,0\n60,12.5\n120,3\n';
const withTimes = (...times) =>
  `Time;Rain rate (mm/h)\n${times.map((time, i) => `${time};${RAIN.values[i]}`).join('\n')}`;

test.each(
  Object.entries({
    plain: PLAIN,
    'a byte-order mark and CRLF': `\ufeff${PLAIN.replaceAll('\n', '\r\n')}`,
    'UTF-16 with tabs': Buffer.from(`\ufeff${PLAIN.replaceAll(',', '\t')}`, 'utf16le'),
    'a German spreadsheet': Buffer.from(
      'Station Müritz;;\n;;\nDatum;Uhrzeit;Temperatur (°C);Regenintensität (mm/h)\n17.06.2024;14:00;18,2;0\n;;;\n17.06.2024;14:01;18,1;12,5\n17.06.2024;14:02;18;3\n',
      'latin1',
    ),
    'quoted decimal commas': 'time,rain mm/h\n0,"0"\n60,"12,5"\n120,"3,0"\n',
    'a data logger’s four header rows':
      '"TOA5","Roof","CR1000"\n"TIMESTAMP","RECORD","RainRate"\n"TS","RN","mm/h"\n"","","Avg"\n"2024-06-17 14:00:00",1,0\n"2024-06-17 14:01:00",2,12.5\n"2024-06-17 14:02:00",3,3\n',
    'spaces and comments': '# roof gauge\ntime   rain_rate_mmh\n0      0\n# wiped\n60     12.5\n120    3\n',
    'Chinese headings':
      '时间,雨强(mm/h)\n2024年6月17日 14:00,0\n2024年6月17日 14:01,12.5\n2024年6月17日 14:02,3\n',
    'units in the cells': 'time,rain\n0 min,0 mm/h\n1 min,12.5 mm/h\n2 min,3 mm/h\n',
    'a table of places above the data': `lat,lon,utc_offset_seconds\n25.8,-80.2,0\n\n${PLAIN}`,
    'a heading over two rows':
      ',Rain,Rain,Wind\nTime,Sum,Rate,Rate\n,,[mm/h]\n0,1,0,9\n60,1,12.5,9\n120,1,3,9',
    'a heading that goes on below': 'Time,Rain,Rain\n,Sum,Rate\n,mm,mm/h\n0,1,0\n60,1,12.5\n120,1,3',
    'a heading over two rows, in spaces':
      '                  Rain  Wind\n  Date    Time    mm/h  Speed\n------------------\n6/17/24  11:59a  0  1\n6/17/24  12:00p  12.5  1\n6/17/24  12:01p  3  1',
    'spaces in names and in times':
      'time rain rate (mm/h)\n2024-06-17 14:00 0\n2024-06-17 14:01 12.5\n2024-06-17 14:02 3',
    'a header in a comment': '# R: rain in mm/h\n# time T R\n0 9 0\n60 9 12.5\n120 9 3',
    'columns described in comments':
      '# Ask the office, at any time\n# Column 1: time (s)\n# Column 2: air\n# Column 3: rain (mm h-1)\n0 9 0\n60 9 12.5\n120 9 3',
    'a unit in a title': 'Rainfall in mm/h, wind in m/s\ntime,rain\n0,0\n60,12.5\n120,3',
    'a column of units': 'time,rain,unit\n0,0,mm/h\n60,12.5,mm/h\n120,3,mm/h',
    'a time under any name':
      'site,valid,rain mm/h\nX,2024-06-17 14:00,0\nX,2024-06-17 14:01,12.5\nX,2024-06-17 14:02,3',
    'a column for each part of the time':
      '#YY MM DD hh mm rain_mmh\n2023 12 31 23 59 0\n2024 1 1 0 0 12.5\n2024 1 1 0 1 3',
    'a day of the year': 'Year,DOY,HHMM,rain mm/h\n2024.0,60.0,2359.0,0\n2024,60,2400,12.5\n2024,61,1,3',
    'a packed date and time':
      'UTC_DATE,UTC_TIME,rain mm/h\n20240617,2359,0\n20240618,0000,12.5\n20240618,0001,3',
    'a trace': 'time,rain mm/h\n0,T\n60,12.5\n120,3',
    'newest first': 'time,rain mm/h\n120,3\n60,12.5\n0,0\n',
    'minutes in the heading': 'time (min)|rain rate, mm/h\n5|0\n6|12.5\n7|3',
    'Unix times': withTimes(1718632800, 1718632860, 1718632920),
    'Unix microseconds': withTimes('1718632800000000', '1718632860000000', '1718632920000000'),
    'Unix nanoseconds': withTimes('1718632800000000000', '1718632860000000000', '1718632920000000000'),
    'microseconds in the heading': 'time_us,rain mm/h\n0,0\n60000000,12.5\n120000000,3',
    'microseconds with a Greek letter': 'Time (µs),rain mm/h\n0,0\n60000000,12.5\n120000000,3',
    'times of day over midnight': withTimes('23:59', '00:00', '00:01'),
    'American dates': withTimes('6/17/2024 11:59 AM', '6/17/2024 12:00 PM', '6/17/2024 12:01 PM'),
    'names of months': withTimes('30 Jun 2024 23:59', '1 Jul 2024 00:00', '1 Jul 2024 00:01'),
    'a change of zone': withTimes('2024-10-27T02:59+02:00', '2024-10-27T02:00+01:00', '2024-10-27T01:01Z'),
  }),
)('%s gives the same rain', async (_, csv) => {
  expect(await read(csv)).toMatchObject({ measured: RAIN, duration: 120, warnings: [] });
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

test.each([
  ['(mm/min)', 120],
  ['[cm/h]', 20],
  ['(in/hr)', 50.8],
  ['in inches per hour', 50.8],
  ['(mm/10 min)', 12],
  ['(0.1 mm/h)', 0.2],
  ['(mm/day)', 2 / 24],
  ['(kg m⁻² h⁻¹)', 2],
  ['(mm)', 12],
  ['in mm', 12],
  ['(in)', 304.8],
  ['(tenths of a mm)', 1.2],
  ['(hundredths of an inch)', 3.048],
])('2 under "rain %s", in rows 10 minutes apart, is %s mm/h', async (unit, rateMmH) => {
  const { measured, warnings } = await read(`time,rain ${unit}\n0,0\n600,2\n1200,0`);
  expect(measured.values[1]).toBeCloseTo(rateMmH, 9);
  expect(warnings).toEqual([]);
});

test('a unit is never assumed: the key, the file, the quantity or the size of the rain gives it', async () => {
  const peakOf = async (heading, options, peak = 2) => {
    const { measured, warnings } = await read(`time,${heading}\n0,0\n600,${peak}\n1200,0`, options);
    return [measured.values[1], warnings.length];
  };
  expect(await peakOf('rain (mm/h)', { unit: 'mm/min' })).toEqual([120, 0]);
  expect(await peakOf('rain (in)', { quantity: 'rainMm' })).toEqual([304.8, 1]);
  expect(await peakOf('rain (mm/min)', { quantity: 'rainRateMmH' })).toEqual([120, 1]);
  expect(await peakOf('rain (mm)', { quantity: 'rainRateMmH' })).toEqual([2, 0]);
  expect(await peakOf('x', { quantity: 'rainIn' })).toEqual([304.8, 0]);
  expect(await peakOf('x', { quantity: 'rainRateInH' })).toEqual([50.8, 0]);
  expect(await peakOf('rain rate', {}, 72)).toEqual([72, 1]);
  for (const unit of ['(tips/h)', '[dBR]', 'µm/s'])
    await expect(peakOf(`rain rate ${unit}`, {}, 72)).rejects.toThrow(/not clear about the unit/);
  expect((await read('dateTime,usUnits,rain,rainRate\n0,16,0,0\n60,16,1,2')).measured.values).toEqual([
    0, 20,
  ]);
  expect((await read('time,rain\n0,1 mm/h\n60,1 in/h')).measured.values).toEqual([1, 25.4]);
  await expect(read(PLAIN, { unit: 'furlongs' })).rejects.toThrow(/measured.unit: "furlongs" is not a unit/);
});

test('an amount after a lost row is one step’s rain, and a running total is spread over the gap', async () => {
  const ratesOf = async (rows, options) =>
    (await read(`time (min),rain (mm)\n${rows}`, options)).measured.values;
  expect(await ratesOf('0,0\n10,2\n20,M\n30,6\n40,1')).toEqual([12, 12, 36, 6]);
  expect(await ratesOf('0,0\n10,2\n30,6\n40,1')).toEqual([12, 12, 36, 6]);
  expect(await ratesOf('0,0\n10,2\n30,6\n40,1', { maxGap: '20min' })).toEqual([12, 12, 18, 6]);
  expect(await ratesOf('0,5\n10,7\n30,13\n40,1', { runningTotal: true })).toEqual([12, 12, 18, 6]);
});

test('a file with no header may have its hour in a column, and the result says how it was read', async () => {
  const csv = '2024-06-17,22,7,0\n2024-06-17,23,7,4\n2024-06-18,0,7,1';
  const { measured, duration, origin } = await read(csv, { column: 4, quantity: 'rainMm' });
  expect([measured.values, duration]).toEqual([[4, 4, 1], 7200]);
  expect(origin).toBe('column 4, each row’s amount in mm, against time columns 1 + 2');
  expect((await read(PLAIN)).origin).toBe(
    'column "rain rate (mm/h)", a rate in mm/h, against time column "time" in seconds',
  );
  const listed = await read('a,b,c,d,fade dB\n17,6,2024,23,1\n18,6,2024,1,2', {
    timeColumn: ['c', 'b', 'a', 'd'],
  });
  expect(listed.duration).toBe(7200);
});

test('levels are read as they are, and a loss as a negative level', async () => {
  const levelsOf = async (csv) => (await readLevels(scenarioFile(csv, 'log.csv'), {}, SILENT)).levelsDb;
  expect(await levelsOf('t;temp;Beacon (dBm)\n0;9;-71,5\n0,5;9;-73')).toEqual([-71.5, -73]);
  expect(await levelsOf('time,fade (dB)\n0,1\n1,2')).toEqual([-1, -2]);
  await expect(levelsOf('time,a,b\n0,1,1\n1,2,2')).rejects.toThrow(/which column is the level/);
  for (const heading of ['power (mW)', 'level_uV', 'Signal (%)', 'amplitude', 'gain (linear)'])
    await expect(levelsOf(`time,${heading}\n0,1\n1,2`)).rejects.toThrow(/does not seem to be in dB/);
  expect(await levelsOf('time,amplitude\n0,-61\n1,-62')).toEqual([-61, -62]);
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
  ['time,rain mm/h\n0,1\n60,2\n\n120,3\n240,4\n300,5', /log.csv:6: a gap of 2min since line 5/],
  ['sample,rain mm/h\n0,1\n1,2', /log.csv:2: column "sample" is taken as the time, in seconds/],
  ['time,rain mm/h\n0,1\n60,---\n120,3', /log.csv:3: has no value/],
  ['time,rain mm/h\n0,1\n60,2s\n120,3E', /log.csv:3: .*"2s" is taken as a quality flag.*1 more/],
  [`${PLAIN}\ndate,rain (mm)\n2024-06-17,3\n2024-06-18,1`, /log.csv:6: another table begins here/],
  ['time,rain mm/h\n0,1\n0,1\n60,3', /log.csv:3: repeats line 2/],
  ['time,rain mm/h\n0,1\n60,3\nTotal,4', /log.csv:4: "Total" is taken as the end/],
  ['time,rain mm/h\n01/02/2024 10:00,1\n01/02/2024 10:01,3', /log.csv:2: .*ambiguous.*same either way/],
])('%j is read, with a warning', async (csv, warning) => {
  expect((await read(csv)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['', /log.csv: no row/],
  ['time,state\n#REF!,clear\n60,rain\n90,rain', /:2: "#REF!" is not a time/],
  ['time,state\n,clear\n60,rain\n90,rain', /:2: the time is missing/],
  ['time,rain mm/h\n0,1', /:2: is the only row/],
  ['time,rain mm/h\n0,1\n60,heavy', /:3: "heavy" is not a number/],
  ['time,rain mm/h\n0,1\n60,-4', /:3: -4 mm\/h is outside/],
  ['time,rain mm/h\n0,1\n60,12,5', /:3: has 3 cells/],
  ['time,rain mm/h\n0,1\nsoon,2\n120,3', /:3: "soon" is not a time/],
  ['time,rain mm/h\n0,1\n60,2\n30,3\n90,3', /:4: its time is 30s before that of line 3/],
  ['time,rain mm/h\n0,1\n0,2\n30,3', /:3: has the time of line 2/],
  ['time,rain mm/h\n0,1\n60,"2\n120,3', /:3: a quote is opened/],
  ['time,rain (mm)\n0,1\n60,2', /:1: .*never falls.*runningTotal/],
  ['time,daily rain (mm)\n0,1\n60,2\n120,0', /:1: .*the rain of 24h, and its rows are 1min apart/],
  ['time,rain_mm_day\n0,1\n60,2\n120,0', /:1: .*the rain of 24h/],
  ['time,rain last 1h (mm)\n0,1\n60,2\n120,1', /:1: .*the rain of 1h/],
  ['time,rain rate\n0,1\n60,2.5', /:1: nothing gives the unit of column "rain rate".*quantity/],
  ['time,HourlyPrecipitation\n0,0\n3600,0.87', /nothing gives the unit/],
  ['# Rain gauge with a 200 mm funnel\ntime,rain\n0,3\n60,2', /nothing gives the unit/],
  ['time,rain in last minute\n0,3\n60,2', /nothing gives the unit/],
  ['time,rain (mm/h x 10)\n0,3\n60,200', /not clear about the unit/],
  ['time,rain (mm/week)\n0,3\n60,2', /not clear about the unit/],
  ['time,rain (0.2 mm)\n0,3\n60,2', /not clear about the unit/],
  ['time,rain_in\ns,mm\n0,3\n60,2', /not clear about the unit/],
  ['time,usUnits,rainRate\n0,1,3\n60,17,2', /not clear about the unit/],
  ['time,attenuation (dB/km)\n0,3\n60,2', /does not seem to be in dB/],
  ['time,packet loss\n0,3\n60,2', /does not seem to be in dB/],
  ['time,rain (mm/h)\n0,3\n60,2 kg', /:3: "2 kg" is not a number/],
  ['time,value\n0,1\n60,2', /:1: nothing says what column "value" holds/],
  ['time,rain rate,fade\n0,1,1\n60,2,1', /:1: more than one column/],
  ['time,state\n0,clear\n60,rian', /:3: "rian" is not a state. Did you mean "rain"/],
  ['time,rain mm/h\n2024-02-28,1\n2024-02-30,2', /:3: .*not a day of the calendar/],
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
    '2024',
    'T',
    '2 in',
    '# Col 2: rain mm',
    '2400',
  );
  const rows = fc.array(fc.array(cell, { maxLength: 3 }), { maxLength: 5 });
  const header = fc.constantFrom(
    [],
    ['time', 'fade'],
    ['date', 'time', 'state'],
    ['date', 'hour', 'rain (mm)'],
    ['year', 'doy', 'rain in/h'],
  );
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
