// Every preset with its coding, changing weather, noise and, if it orbits, a pass.
import { inRealTime } from './serve.mjs';
import { fadecast, figure, printTable, run, SERVE_S, verdict } from './support.mjs';

const GEOSTATIONARY_KM = 35_786;
const timeline = ['clear', 'cloudy.full', 'rain'].map((state, index) => ({ at: 2 * index, state }));

/** Each preset with the arguments that run it. BENCH_PRESETS=fy3e,goes-grb picks some. */
async function presets() {
  const all = JSON.parse((await run(fadecast('presets', '--json'))).stdout).presets;
  const picked = process.env.BENCH_PRESETS?.split(',') ?? all.map(({ name }) => name);
  return picked.map((name) => {
    const preset = all.find((candidate) => candidate.name === name);
    if (!preset) throw new Error(`BENCH_PRESETS names "${name}", which is no preset.`);
    const orbits = preset.orbitHeightKm < GEOSTATIONARY_KM;
    const keys = {
      [orbits ? 'link.maxElevationDeg' : 'link.elevationDeg']: 60,
      'link.station': 'kuala-lumpur',
      'noise.esN0Db': 15,
      'states.rain.rainSeries.startPercent': 0.1,
      weather: { timeline, loop: 6, ramp: 0.5 },
    };
    const sets = Object.entries(keys).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);
    return { ...preset, args: [name, '--seed', 1, '--start', '4min', ...sets] };
  });
}

export async function presetsServed() {
  const rows = [];
  for (const { name, sampleRate, args } of await presets()) {
    const label = `${name}, ${figure(sampleRate / 1e6)} MS/s`;
    rows.push(
      await inRealTime(label, args, { sampleRate, seconds: SERVE_S ?? 60, clients: 1, format: 'cs16' }),
    );
  }
  printTable(['Served as cs16 in real time', 'Seconds', 'Gaps', 'Server’s peak MB', 'Target'], rows);
}

export async function presetsRendered() {
  const rows = [];
  for (const { name, sampleRate, args } of await presets()) {
    const signalS = Math.min(60, Math.round(6e8 / sampleRate));
    const flags = ['--duration', signalS, '--threads', 2, '--format', 'cs16', '-o', '/dev/null'];
    const { seconds, peakMb } = await run(fadecast('render', ...args, ...flags));
    const times = signalS / seconds;
    rows.push([
      name,
      figure((times * sampleRate) / 1e6),
      `${figure(times)}×`,
      figure(peakMb),
      verdict(times >= 2, '2×'),
    ]);
  }
  printTable(
    ['Rendered as cs16 on two threads, with start-up', 'MS/s', 'Over real time', 'Peak MB', 'Target'],
    rows,
  );
}
