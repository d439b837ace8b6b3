import { expect, test } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { totalsByFault } from '../../src/soak/frames/by-fault.js';
import { FrameSet } from '../../src/soak/frames/frame-set.js';
import { frameGridOf } from '../../src/soak/frames/grid.js';
import { recoveries } from '../../src/soak/run/statistics.js';
import { BLOCKED, RATE } from './support.js';

test('a lucky frame in the ramp does not end a fade', () => {
  // One word a second, in rain and clear by turns; + is a good frame.
  const marks = [...'.......... ++..+.++++ .......... ++++++++++ .......... +.+.+.+.+.'.replaceAll(' ', '')];
  const grid = frameGridOf(resolveScenario(BLOCKED), { startSample: 0, samples: 6 * RATE });
  const good = new FrameSet(0, 60);
  marks.forEach((mark, frame) => mark === '+' && good.add(frame));
  const spells = [0, 1, 2, 3, 4, 5].map((s) => ({
    from: s * RATE,
    to: (s + 1) * RATE,
    state: s % 2 ? 'clear' : 'rain',
  }));
  expect(recoveries(spells, { grid, good }, (state) => (state === 'rain' ? -8 : 0), RATE)).toEqual([
    { from: 'rain', to: 'clear', fades: 3, unrecovered: 1, medianS: 0.3, longestS: 0.6 },
  ]);
});

test('frames follow a receiver whose clock is fast, and QPSK halves their length', () => {
  const scenario = {
    ...BLOCKED,
    source: { ...BLOCKED.source, type: 'qpsk' },
    receiver: { clockErrorPpm: 1000 },
  };
  const grid = frameGridOf(resolveScenario(scenario), { startSample: 0, samples: 1001.01 * RATE });
  expect(grid.end).toBe(20_000);
  expect(Math.abs(grid.startOf(20_000) - 1001 * RATE)).toBeLessThanOrEqual(1);
});

test('an outage is a fault’s if it began under it, and each frame is charged once', () => {
  //             a drop     a and b    weather, then a
  const marks = '+....+++++ +..++.++++ +......+++'.replaceAll(' ', '');
  const grid = frameGridOf(resolveScenario(BLOCKED), { startSample: 0, samples: 3 * RATE });
  const good = new FrameSet(0, 30);
  [...marks].forEach((mark, frame) => mark === '+' && good.add(frame));
  const span = (name, fromS, toS) => ({ name, from: fromS * RATE, to: toS * RATE });
  const spans = [
    span('drop', 0.15, 0.16),
    span('a', 1.11, 1.39),
    span('a', 2.31, 2.39),
    span('b', 1.21, 1.29),
  ];
  expect(totalsByFault(spans, { framed: { grid, good } }, 3 * RATE)).toEqual([
    { fault: null, sent: 22, received: 16 },
    { fault: 'drop', sent: 4, received: 0 },
    { fault: 'a', sent: 3, received: 1 },
    { fault: 'a + b', sent: 1, received: 0 },
  ]);
});
