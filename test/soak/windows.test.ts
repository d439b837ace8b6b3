// The way that Windows is fed: plain pipes and no process groups. It works on any system.
import { expect, test, vi } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { runOnce } from '../../src/soak/run/run-once.js';
import { settingsFrom } from '../../src/soak/settings.js';
import { BLOCKED, decoder, RATE } from './support.js';

vi.mock('../../src/soak/shell.js', async (original) => ({ ...(await original()), IS_WINDOWS: true }));

test.each([
  [decoder('frames', 'hex'), 'held', 20],
  ['exit 0', 'early-exit', undefined],
  ['exit 3', 'crash', undefined],
  ['exec sleep 100', 'hang', undefined],
])('without named pipes, `%s` is %s', async (command, verdict, received) => {
  const settings = settingsFrom({ decoder: command, stallTimeout: verdict === 'hang' ? '300ms' : '60s' });
  const spec = {
    scenario: resolveScenario(BLOCKED),
    window: { startSample: 0, samples: 2 * RATE },
    settings,
    threads: 1,
  };
  const { summary } = await runOnce(spec, new AbortController().signal);
  expect([summary.verdict, summary.frames?.received]).toEqual([verdict, received]);
});
