// The commands: threads, the soak's feed, time to the first sample, and growth with length.
import { join } from 'node:path';
import * as bench from './support.mjs';

const { fadecast, figure, inTurn, ranged, RICE, run, scenarioFile, verdict } = bench;
const QPSK = { ...RICE, source: { type: 'qpsk', symbolRate: '927k' } };

const piped = (command, reader) => ['bash', '-c', `set -o pipefail; "$@" | ${reader}`, 'bash', ...command];

const WARM_UP_SAMPLES = 1e8;

/** From a long run less a short one, so that start-up and compiling do not count. */
const rateOf = (commandFor, samples) => async () => {
  const secondsFor = async (length) => (await run(commandFor(length))).seconds;
  return (
    samples / 1e6 / ((await secondsFor(samples + WARM_UP_SAMPLES)) - (await secondsFor(WARM_UP_SAMPLES)))
  );
};

export async function threads() {
  const rows = [];
  for (const [name, scenario, samples] of [
    ['Rice plus noise', RICE, 1.5e9],
    ['The same on QPSK', QPSK, 6e8],
  ]) {
    const render = (count, output) => (length) =>
      fadecast('render', scenarioFile(scenario), '--samples', length, '--threads', count, '-o', output);
    const { one, two, apart } = await inTurn({
      one: rateOf(render(1, '/dev/null'), samples),
      two: rateOf(render(2, '/dev/null'), samples),
      // What the machine gives to two renders that share nothing.
      apart: rateOf(
        (length) => ['bash', '-c', '"$@" & "$@" && wait $!', 'bash', ...render(1, '/dev/null')(length / 2)],
        samples,
      ),
    });
    const sum = async (count) => (await run(piped(render(count, '-')(5e7), 'cksum'))).stdout;
    const [ratio, isSame] = [two.median / one.median, (await sum(1)) === (await sum(2))];
    rows.push([
      name,
      ranged(one),
      ranged(two),
      `${figure(ratio)}×`,
      `${figure(apart.median / one.median)}×`,
      isSame ? 'same' : 'DIFFER',
      verdict(ratio >= 1.7, '1.7×'),
    ]);
  }
  bench.printTable(
    ['`render -o /dev/null`', 'One thread, MS/s', 'Two, MS/s', 'Ratio', 'Two processes', 'Bytes', 'Target'],
    rows,
  );
}

export async function soak() {
  const [file, reader] = [scenarioFile(QPSK), 'cat >/dev/null'];
  const rates = await inTurn({
    render: rateOf((length) => piped(fadecast('render', file, '--samples', length, '-o', '-'), reader), 2e8),
    soak: rateOf((length) => fadecast('soak', file, '--samples', length, '--decoder', reader, '--once'), 2e8),
  });
  const share = rates.soak.median / rates.render.median;
  bench.printTable(
    ['QPSK as cf32 into `cat >/dev/null`', 'MS/s', 'Share', 'Target'],
    [
      ['`render`', ranged(rates.render)],
      ['`soak`', ranged(rates.soak), `${figure(100 * share)} %`, verdict(share >= 0.8, '80 %')],
    ],
  );
}

export async function startUp() {
  const msOf =
    (...args) =>
    async () =>
      1000 * (await run([process.execPath, ...args])).seconds;
  const trials = {
    '`node -e 0`': msOf('-e', '0'),
    '`--version`': msOf(bench.CLI, '--version'),
    'First sample of `demo`': msOf(bench.CLI, 'render', 'demo', '--samples', '1', '-o', '/dev/null'),
  };
  const times = Object.entries(await inTurn(trials, 21));
  const rows = times.map(([name, ms]) => {
    const ratio = ms.median / times[0][1].median;
    return [name, ranged(ms), `${figure(ratio)}×`, name.startsWith('First') ? verdict(ratio <= 3, '3×') : ''];
  });
  bench.printTable(['Start-up', 'ms', 'Over bare Node', 'Target'], rows);
}

export async function memory() {
  const rows = [];
  for (const [name, seconds, ...args] of [
    ['`demo` on one thread', 60, 'demo', '--threads', 1],
    ['`fy3d-tropical-rain` on two', 5, 'fy3d-tropical-rain', '--threads', 2],
  ]) {
    const peakMb = async (length) =>
      (await run(fadecast('render', ...args, '--duration', length, '--format', 'cs16', '-o', '/dev/null')))
        .peakMb;
    const [short, long] = [await peakMb(seconds), await peakMb(10 * seconds)];
    const isMet = long < 1.1 * short && long < 250;
    rows.push([
      `${name}, ${seconds} s`,
      figure(short),
      figure(long),
      verdict(isMet, 'within 10 %, under 250 MB'),
    ]);
  }
  bench.printTable(['`render`', 'Peak MB', 'At ten times the duration', 'Target'], rows);
}

export async function growth() {
  const timeline = (entries) => {
    const list = Array.from({ length: entries }, (_, at) => ({ at, state: at % 2 ? 'rain' : 'clear' }));
    return [scenarioFile({ seed: 1, weather: { timeline: list } }), '--start', entries, '--samples', 1];
  };
  const cases = {
    'First sample of `markov-day`, 24 h in': ['markov-day', '--start', '24h', '--samples', 1],
    'First sample of `fy3d`, 24 h in': ['fy3d', '--seed', 1, '--start', '24h', '--samples', 1],
    'The end of a timeline of 10,000 entries': timeline(1e4),
    'The end of a timeline of 100,000 entries': timeline(1e5),
  };
  const commands = [
    ...Object.entries(cases).map(([name, args]) => [name, fadecast('render', ...args, '-o', '/dev/null')]),
    ['`plot` of all of `markov-day`', fadecast('plot', 'markov-day', '-o', join(bench.SCRATCH, 'day.svg'))],
  ];
  const rows = [];
  for (const [name, command] of commands) {
    const results = [];
    while (results.length < 3) results.push(await run(command));
    rows.push([
      name,
      ...['seconds', 'peakMb'].map((key) => ranged(bench.spread(results.map((result) => result[key])))),
    ]);
  }
  bench.printTable(['Long runs, with start-up', 'Seconds', 'Peak MB'], rows);
}
