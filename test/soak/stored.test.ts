// test/stored/campaign-1 was written by the first release: two shards, of which the second failed.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { differences } from '../../src/soak/campaign/compare.js';
import { fadecast, ROOT, scratch } from '../support/cli.js';
import { NUMBERED, reportIn } from './support.js';

const STORED = join(ROOT, 'test/stored/campaign-1');
const read = (path) => JSON.parse(readFileSync(path, 'utf8'));

function copy() {
  const cwd = scratch();
  cpSync(STORED, cwd, { recursive: true });
  cpSync(join(ROOT, 'test/soak/decoders/frames.mjs'), join(cwd, 'frames.mjs'));
  return cwd;
}

test('a campaign of format 1 opens, resumes and merges whole, also with a shard made today', async () => {
  const cwd = copy();
  const soak = (shard, out) =>
    fadecast(
      [
        'soak',
        'scenario.json',
        '--decoder',
        'node frames.mjs number',
        ...NUMBERED,
        '--max-loss',
        '50%',
        '--sweep',
        'noise.snrDb=30,0',
        '--seeds',
        '1..2',
        '--shard',
        shard,
        '--out',
        out,
        '--replay-time',
        '0',
      ],
      { cwd },
    );

  const merged = await fadecast(['merge', 'shard-1', 'shard-2', '--out', 'merged'], { cwd });
  const report = reportIn(join(cwd, 'merged'));
  expect([merged.code, merged.stderr, report.campaign]).toEqual([1, '', '08107cb6feb6']);
  expect(report.totals).toMatchObject({ runs: 4, failed: 2, sent: 40, received: 14 });
  for (const run of [1, 2, 3, 4]) {
    const stored = read(join(STORED, `shard-${2 - (run % 2)}/runs/${run}.json`));
    expect(report.runs[run - 1]).toMatchObject(stored.summary);
    expect(read(join(cwd, `merged/runs/${run}.json`))).toEqual(stored);
  }

  rmSync(join(cwd, 'shard-1/runs/3.json'));
  const [resumed] = await Promise.all([soak('1/2', 'shard-1'), soak('2/2', 'today')]);
  expect([resumed.code, resumed.stderr]).toEqual([0, expect.stringContaining('1 of 2 runs already done')]);
  await fadecast(['merge', 'shard-1', 'today', '--out', 'mixed'], { cwd });
  const mixed = reportIn(join(cwd, 'mixed'));
  expect([mixed.totals, mixed.missing]).toEqual([report.totals, []]);
});

test('a stored run that showed no frame is counted as lost', async () => {
  const cwd = copy();
  const path = join(cwd, 'shard-1/runs/3.json');
  const stored = read(path);
  delete stored.summary.frames;
  for (const row of stored.summary.byState) Object.assign(row, { sent: null, received: 0 });
  writeFileSync(path, JSON.stringify(stored));
  await fadecast(['merge', 'shard-1', '--out', 'merged'], { cwd });
  const { totals, byState } = reportIn(join(cwd, 'merged'));
  expect([totals.sent, totals.received, totals.failed, byState.map(({ sent }) => sent)]).toEqual([
    20,
    7,
    1,
    [16, 4],
  ]);
});

test('engines differ only for a scenario whose samples changed between them', () => {
  const stored = read(join(STORED, 'shard-1/campaign.json'));
  const under = (engine, campaign = stored) => ({ ...campaign, engine, id: `${engine}` });
  const nakagami = structuredClone(stored);
  nakagami.points[0].scenario.states.blocked = { model: 'nakagami', m: 2 };
  expect(differences(under(1), under(2))).toBe('');
  expect(differences(under(1, nakagami), under(2, nakagami))).toBe('version of fadecast');
  expect(differences(under(1), under(999))).toBe('version of fadecast');
});
