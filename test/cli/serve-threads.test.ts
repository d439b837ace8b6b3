import { join } from 'node:path';
import { expect, test } from 'vitest';
import { control } from '../../src/client/index.js';
import { eventually, listening, REACTING, servingCli } from '../server/harness.js';
import { rendered, scenarioFile, scratch } from '../support/cli.js';

test('on two threads a live change begins within 100 ms, and the run replays exactly', async () => {
  const saved = join(scratch(), 'run.json');
  const scenario = scenarioFile({ ...REACTING, sampleRate: 200e3, source: { type: 'qpsk' } });
  const serve = await servingCli([scenario, '--threads', '2', '--wait-for', '1', '--save', saved]);
  const client = await listening(serve, '/iq?format=cs16');
  const remote = control(serve.url);
  const reaches = (sample) => eventually(() => expect(client.bytes().length).toBeGreaterThan(4 * sample));
  await reaches(20_000);
  for (const change of [
    () => remote.send('locked'),
    () => remote.setSnr(12),
    () => remote.setWeather('cloudy.full'),
  ]) {
    // The pause holds the stream's place still, however slow the machine is.
    const paused = await remote.pause();
    const { sample } = await change();
    expect(sample - paused.sample).toSatisfy((samples) => samples >= 0 && samples <= 20_000);
    await remote.resume();
    await reaches(sample + 10_000);
  }
  serve.child.kill('SIGINT');
  await Promise.all([serve.done, client.closed]);
  expect(client.ofType('weather').map(({ state }) => state)).toEqual(['clear', 'rain', 'cloudy.full']);
  expect(client.bytes().equals(await rendered([saved, '--format', 'cs16', '--threads', '1']))).toBe(true);
});
