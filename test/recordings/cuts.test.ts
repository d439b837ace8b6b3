import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { fadecast, rendered, scenarioFile } from '../support/cli.js';

test('a SigMF capture begins after each cut, and the file still renders again', async () => {
  const drops = [
    { at: 0.09, samples: 20 },
    { at: 0.2, samples: 30 },
    { at: 0.3, samples: 5, fill: 'zeros' },
    { at: 0.4, samples: 7 },
  ];
  const path = scenarioFile({ seed: 1, sampleRate: 1000, duration: 1, receiver: { drops } });
  const [meta, data] = ['meta', 'data'].map((half) => join(dirname(path), `x.sigmf-${half}`));
  await fadecast(['render', path, '--start', '0.1s', '-o', meta]);
  const { captures } = JSON.parse(readFileSync(meta, 'utf8'));
  expect(captures.map((capture) => [capture['core:sample_start'], capture['core:global_index']])).toEqual([
    [0, 110],
    [90, 230],
    [260, 407],
  ]);
  expect(Buffer.from(await rendered([meta])).equals(readFileSync(data))).toBe(true);
  expect((await fadecast(['info', meta])).code).toBe(0);
});
