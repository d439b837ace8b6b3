// What counts as evidence that a decoder held, and where its losses are laid.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fadecast, rendered, run, scenarioFile, scratch } from '../support/cli.js';
import { BLOCKED, decoder, NUMBERED, RATE, soak } from './support.js';

const OPEN = { ...BLOCKED, duration: 2, weather: { state: 'open' } };
const lossBy = (rows, key) => Object.fromEntries(rows.map((row) => [row[key], row.sent - row.received]));

test('a run with no frames stays in the totals and fails, if the decoder shows frames in another', async () => {
  const [swept, mute] = await Promise.all([
    soak(decoder('frames', 'hex'), ['--sweep', 'noise.snrDb=30,-10'], OPEN),
    soak('cat >/dev/null', [], OPEN),
  ]);
  expect([swept.code, swept.report.runs[1].verdict, swept.report.byState[0].sent]).toEqual([
    1,
    'no-frames',
    40,
  ]);
  expect(swept.report.totals).toMatchObject({ sent: 40, lost: 20 });
  expect((await run('sh', ['-c', swept.report.runs[1].replayCommand])).text).toContain('Failed: no frames');

  expect([mute.code, mute.report.verdict, mute.run.verdict]).toEqual([0, 'held', 'held']);
  expect(mute.text).toContain('did not crash; frames not checked');
  expect(mute.text + mute.stderr).not.toMatch(/held/i);
});

test('a status line is no frame, and does not hold off --stop-after', async () => {
  const chatter = (line) => `cat >/dev/null; while echo ${line}; do sleep 0.1; done`;
  const [tally, other] = await Promise.all([
    soak(chatter('packets: 0'), ['--match', 'packets', '--stop-after', '500ms']),
    soak(chatter('ok'), [
      '--match',
      'ok',
      '--stop-after',
      '1s',
      '--stall-timeout',
      '1s',
      '--duration',
      '100s',
    ]),
  ]);
  expect([tally.run.verdict, tally.run.frames.received, other.run.verdict]).toEqual([
    'no-frames',
    0,
    'miscount',
  ]);
});

test('losses in a ramp are counted and drawn apart from the state that it leads to', async () => {
  // The level is back above the decoder's threshold only late in the ramp out.
  const timeline = [
    { at: 0, state: 'blocked' },
    { at: 1, state: 'open', ramp: 2 },
  ];
  const scenario = { ...BLOCKED, duration: 4, noise: { snrDb: 20 }, weather: { timeline } };
  const { report, out } = await soak(decoder('frames', 'hex'), [], scenario);
  expect(report.byState).toMatchObject([
    { state: 'blocked', sent: 10, received: 0 },
    { state: 'blocked → open', ramp: true, sent: 20, seconds: 2 },
    { state: 'open', sent: 10, received: 10 },
  ]);
  expect(report.byState[1].received).toBeLessThan(20);
  expect(readFileSync(join(out, 'report.html'), 'utf8')).toContain('>ramp</text>');
});

test('cut samples and an interferer are charged with their own losses', async () => {
  // The cut takes frames 5 to 14 whole, so that all later frames come a second early.
  const scenario = {
    ...OPEN,
    duration: 4,
    receiver: { drops: [{ at: 0.45, samples: RATE }] },
    interferers: [
      {
        name: 'radar',
        type: 'tone',
        frequencyHz: 1000,
        powerDb: 10,
        bursts: { every: 10, length: 0.2, at: 3.05 },
      },
    ],
  };
  const [counted, crashed] = await Promise.all([
    soak(decoder('frames', 'hex'), [], scenario),
    soak(`head -c ${8 * 2 * RATE} >/dev/null; exit 3`, [], scenario),
  ]);
  expect([counted.code, lossBy(counted.report.byFault, 'fault')]).toEqual([
    0,
    { null: 0, 'cut samples': 11, radar: 3 },
  ]);
  expect(crashed.run.failure.sample).toBe(3 * RATE);
});

test('--frames-file reads binary frames, and not those that were there before', async () => {
  const path = join(scratch(), 'frames.bin');
  const [fresh, piped] = await Promise.all([
    soak(`${decoder('frames', 'binary')} >${path}`, ['--frames-file', path]),
    soak(decoder('frames', 'binary'), [
      '--frames-file',
      '-',
      '--lead-in',
      '1s',
      '--tail',
      '1s',
      '--duration',
      '5s',
    ]),
  ]);
  expect([fresh.run.frames.verified, piped.run.frames.sent, piped.run.frames.received]).toEqual([79, 40, 30]);
  expect([fresh, piped].map(({ text }) => text.includes('ended in an outage'))).toEqual([false, true]);
  const stale = await soak('cat >/dev/null', ['--frames-file', path]);
  expect([stale.run.verdict, readFileSync(`${path}.1.old`).length]).toEqual(['no-frames', 79 * 223]);
});

test('rtl_tcp is paced unless told otherwise, and a second connection is noted', async () => {
  const script = join(scratch(), 'probe.mjs');
  writeFileSync(
    script,
    `import { connect } from 'node:net';
    const probe = connect(process.argv[2], '127.0.0.1').once('data', () => {
      probe.destroy();
      connect(process.argv[2], '127.0.0.1').resume();
    });`,
  );
  const args = [`'${process.execPath}' ${script} {port}`, ['--via', 'rtl-tcp']];
  const { run: paced } = await soak(...args, OPEN);
  expect(paced.wallS).toBeGreaterThan(1.9);
  expect(paced.notes.join(' ')).toContain('connected 2 times');
  const { run: unpaced } = await soak(args[0], [...args[1], '--pace', 'max'], { ...OPEN, duration: 100 });
  expect([unpaced.wallS < 90, unpaced.notes.join(' ')]).toEqual([
    true,
    expect.stringContaining('was not paced'),
  ]);
});

test('a recording’s loss by state is taken against its unfaded run', async () => {
  const recording = join(scratch(), 'pass.sigmf');
  await fadecast(['render', scenarioFile({ ...OPEN, duration: 10 }), '-o', recording]);
  const faded = { ...BLOCKED, source: undefined, sampleRate: undefined };
  for (const style of ['text', 'plain']) {
    const args = ['--input', recording, '--match', 'message|good', '--max-loss', '10%'];
    const { run: result } = await soak(decoder('frames', style), args, faded);
    expect([result.verdict, result.frames.sent, result.frames.lost]).toEqual(['loss', 100, 21]);
    expect(lossBy(result.byState, 'state').blocked).toBeGreaterThanOrEqual(15);
  }
});

test('the decoder’s output drives a chart, and the saved scenario gives the same samples', async () => {
  const copy = join(scratch(), 'copy');
  const states = {
    wait: { state: 'open', on: { locked: 'fade' } },
    fade: { state: 'blocked', after: { '1s': 'end' } },
    end: { final: true },
  };
  const scenario = { ...BLOCKED, duration: 60, weather: { ramp: 0.001, chart: { initial: 'wait', states } } };
  const args = [...NUMBERED, '--event', 'locked=good frame', '--pace', '4', '--max-loss', '1%'];
  const { run: result, out } = await soak(`tee ${copy} | ${decoder('frames', 'number')}`, args, scenario);
  const [{ sample, event }, ...others] = result.changes;
  expect([event, others, result.window.samples, result.verdict]).toEqual([
    'locked',
    [],
    sample + RATE,
    'loss',
  ]);
  expect(lossBy(result.byState, 'state').blocked).toBe(10);
  expect(result.replayCommand).not.toContain('--event');
  expect(readFileSync(copy).equals(await rendered([join(out, 'runs/1.scenario.json')]))).toBe(true);
  await expect(soak('cat', ['--event', 'lock=x'], scenario)).rejects.toThrow(
    /no event "lock". It takes locked/,
  );
});
