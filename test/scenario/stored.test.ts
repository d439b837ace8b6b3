// test/stored/scenario-1.json was saved by release 0.1.0, with each kind of live change that it had.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadScenario } from '../../src/setup/open-run.js';
import { rendered, ROOT } from '../support/cli.js';

const PATH = join(ROOT, 'test/stored/scenario-1.json');

test('a scenario of format 1 opens whole', async () => {
  const said = [];
  const say = (message) => said.push(message);
  expect(await loadScenario(PATH, {}, { info: say, warn: say })).toEqual(
    JSON.parse(readFileSync(PATH, 'utf8')),
  );
  expect(said).toEqual([]);
});

test.each([
  ['cf32', 'ad0accc375da195e9650d7512ae7c73a92e9ab43aaabeed30aca3098086d1482'],
  ['cs16', '83e2f92e77464fd504ecff6fc937b20457e7a9cab1edabe4c42447c2fcb5e8a6'],
])('it renders the %s bytes that release 0.1.0 rendered', async (format, hash) => {
  const bytes = await rendered([PATH, '--format', format]);
  expect(createHash('sha256').update(bytes).digest('hex')).toBe(hash);
});
