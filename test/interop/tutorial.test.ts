// Follows the tutorial as it stands, and the examples of scoring.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { asUser } from '../support/as-user.js';
import { run } from '../support/cli.js';
import { needing } from '../support/interop.js';
import { blocksOf } from '../support/markdown.js';

const PAGE = 'docs/tutorial.md';
const NUMBER = /\d+(\.\d+)?(e-\d+)?/g;

async function outputsOf(blocks, user) {
  const outputs = [];
  for (const line of blocks.flatMap((block) => block.trim().split('\n'))) {
    const { code, stderr, text } = await run('sh', ['-c', line], user);
    expect({ line, code, stderr }).toEqual({ line, code: 0, stderr: expect.not.stringContaining('warning') });
    outputs.push(text);
  }
  return outputs;
}

needing('python:numpy')(
  'the tutorial gives the score that it shows, and its soak can fail',
  async () => {
    const user = asUser();
    const [receiver] = blocksOf(PAGE, 'python');
    writeFileSync(join(user.cwd, 'link.yaml'), blocksOf(PAGE, 'yaml')[0]);
    writeFileSync(join(user.cwd, 'rx.py'), receiver);
    const commands = blocksOf(PAGE, 'sh');
    const score = (await outputsOf(commands, user)).find((text) => text.startsWith('Bit error rate'));
    // Another NumPy may round a few decisions the other way.
    const [shown] = blocksOf(PAGE, 'text');
    const near = (text) => expect.toSatisfy((value) => Math.abs(value - text) <= 0.01 * text);
    expect(score.replace(NUMBER, '#')).toBe(shown.replace(NUMBER, '#'));
    expect(score.match(NUMBER)).toEqual(shown.match(NUMBER).map(near));
    for (const file of ['fadecast-ber.html', 'soak/report.html', 'soak/junit.xml'])
      expect(existsSync(join(user.cwd, file)), file).toBe(true);

    writeFileSync(join(user.cwd, 'rx.py'), receiver.replace('0.35, 101', '0.35, 3'));
    expect((await run('sh', ['-c', `${commands.at(-1).trim()} --fresh --seeds 1 --once`], user)).code).toBe(
      1,
    );
  },
  300_000,
);

needing('python:numpy')(
  'the examples of score and ber --decoder run',
  async () => {
    const user = asUser();
    const outputs = await outputsOf(
      [blocksOf('docs/score.md', 'sh')[0], blocksOf('docs/ber.md', 'sh')[1]],
      user,
    );
    expect(outputs[1]).toMatch(/In lock throughout/);
    const rows = readFileSync(join(user.cwd, 'fadecast-ber.csv'), 'utf8').trim().split('\n').slice(1);
    expect(rows.map((row) => Math.abs(row.split(',')[10]) < 1)).toEqual([true, true, true, true]);
  },
  300_000,
);
