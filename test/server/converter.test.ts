import { expect, test } from 'vitest';
import { listening, serving } from './harness.js';

async function clipping(scenario, change = (emulator) => emulator) {
  const server = await serving({ seed: 1, sampleRate: 1e6, ...scenario }, { run: { samples: 1e6 } });
  change(server.emulator);
  await (
    await listening(server, '/iq?format=cu8')
  ).closed;
  return {
    ...server.status().clipping.cu8,
    warnings: server.log.filter((line) => /clips/.test(line)).length,
  };
}

test('the rare peaks of noise that the default scale allows are counted, with no warning', async () => {
  const { clipped, warnings } = await clipping({ noise: { snrDb: -30 } });
  expect(clipped).toBeGreaterThan(20);
  expect(warnings).toBe(0);
});

test('noise that has outgrown the default scale draws one warning', async () => {
  const louder = (emulator) => emulator.setSnr(-33, { at: 0.9, ramp: 0 });
  expect(await clipping({ noise: { snrDb: -30 } }, louder)).toMatchObject({ warnings: 1 });
});

test('with a scale that the user chose, any clipping draws a warning', async () => {
  const { clipped, warnings } = await clipping({ noise: { snrDb: -30 }, outputScale: 0.01 });
  expect(clipped).toBeLessThan(50);
  expect(warnings).toBe(1);
});

test('a signal that is too weak for its format draws a warning', async () => {
  const server = await serving({ outputScale: 0.01 }, { run: { samples: 1000 } });
  await listening(server, '/iq?format=cs8');
  await server.done;
  expect(
    server.log.filter((line) => /^warning: The cs8 output spans only \d of its/.test(line)),
  ).toHaveLength(1);
});
