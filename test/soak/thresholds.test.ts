// --find, --baseline and --max-ber, on decoders whose results theory gives.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../support/cli.js';
import { BLOCKED, decoder, RATE, soak } from './support.js';

const OPEN = { ...BLOCKED, weather: { state: 'open' } };
const UNFRAMED = { ...BLOCKED, source: { type: 'bpsk', symbolRate: RATE / 4 } };

test('--baseline fails a decoder that has got worse, and no other', async () => {
  const hex = decoder('frames', 'hex');
  const { out } = await soak(hex);
  const [same, worse] = await Promise.all([
    soak(`${hex} | sed 50d`, ['--baseline', out]),
    soak(`${hex} | awk 'NR % 4'`, ['--baseline', out]),
  ]);
  expect([same.code, worse.code, worse.report.verdict]).toEqual([0, 1, 'failed']);
  expect(worse.text).toContain('Worse than the baseline: 60 good frames against 79');
  expect(readFileSync(join(worse.out, 'junit.xml'), 'utf8')).toContain('<failure type="baseline"');
  await expect(soak(hex, ['--baseline', out], OPEN)).rejects.toThrow(
    /another signal: it differs in scenario/,
  );
});

test('--find gives the Es/N0 at which an ideal BPSK receiver errs once in 100 bits', async () => {
  // Q(√(2·Es/N0)) = 0.01 at 4.32 dB.
  const scenario = { ...UNFRAMED, duration: 2, noise: undefined, weather: { state: 'open' } };
  const { code, report, stderr } = await soak(
    decoder('bits'),
    ['--find', 'noise.esN0Db=0..8', '--max-ber', '1e-2'],
    scenario,
  );
  expect(stderr).not.toContain('Warning');
  const { value, low, high } = report.search;
  expect([code, report.verdict, low < 4.32, high > 4.32]).toEqual([0, 'held', true, true]);
  expect([Math.abs(value - 4.32) < 0.15, high - low < 0.6]).toEqual([true, true]);
});

test('--max-ber lays errors at the weather’s door, with a replay, and unrelated bits have no lock', async () => {
  const [faded, clear, unrelated, halted] = await Promise.all([
    soak(decoder('bits'), ['--max-ber', '1e-3', '--replay-time', '100'], UNFRAMED),
    soak(decoder('bits'), ['--max-ber', '1e-6', '--duration', '2s'], UNFRAMED),
    soak('cat', ['--bits', 'packed', '--duration', '100ms'], UNFRAMED),
    soak(
      `${decoder('bits')} | { head -c 40000; cat >/dev/null; }`,
      ['--max-ber', '1e-3', '--duration', '2s'],
      UNFRAMED,
    ),
  ]);
  expect([faded, clear, unrelated, halted].map(({ run }) => run.verdict)).toEqual([
    'errors',
    'held',
    'no-lock',
    'errors',
  ]);
  const [open, blocked] = faded.report.byState
    .filter(({ ramp }) => !ramp)
    .map(({ sent, received }) => 1 - received / sent);
  expect([open < 0.005, Math.abs(blocked - 0.5) < 0.02, faded.run.failure.state]).toEqual([
    true,
    true,
    'blocked',
  ]);
  expect(faded.run.replay.window.samples).toBeLessThan(5 * RATE);
  expect((await run('sh', ['-c', faded.run.replayCommand])).text).toContain('Failed: too many errors');
});
