import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { BLOCKED, countsOf, decoder, NUMBERED, reportIn, soak } from '../soak/support.js';
import { CLI, fadecast, ROOT, run, scenarioFile, scratch } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

/** An environment in which the example finds gr_satellites only through the offline launcher. */
function offline() {
  const bin = join(scratch(), 'bin');
  mkdirSync(bin);
  symlinkSync(shared('tools/gr-satellites-offline'), join(bin, 'gr_satellites'));
  return { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
}

needing('shared', 'gr_satellites')(
  'gr-satellites decodes 95 of 100 HRIT frames at 10 dB when clear, and fewer in rain',
  async () => {
    const out = scratch();
    const hundredFrames = ['--samples', String(100 * 16_384 * 5), '--set', 'noise.snrDb=10'];
    const args = ['--decoder', 'examples/soak/hrit-decoder.py {rate}', '--sweep', 'weather.state=clear,rain'];
    const { code } = await fadecast(['soak', 'hrit-storm', ...args, ...hundredFrames, '--out', out], {
      cwd: ROOT,
      env: offline(),
    });
    const [clear, rain] = reportIn(out).runs.map(({ frames }) => frames);
    expect(code).toBe(0);
    // A dumped frame counts only if its bytes are those that were sent.
    expect(clear).toMatchObject({ exact: true, sent: 100, corrupt: 0, stray: 0 });
    expect(JSON.parse(readFileSync(join(out, 'runs/1.json'), 'utf8')).detail.output).toMatch(
      /0000: 7f 01 [^]*0370:( \w\w){12}/,
    );
    expect(clear.received).toBeGreaterThanOrEqual(95);
    expect(rain.received).toBeLessThan(clear.received);
  },
);

needing('python:gnuradio')(
  'the example turns uploads off and restores the old names before it starts gr_satellites',
  async () => {
    const folder = scratch();
    const mock =
      'import os\nfrom gnuradio.blocks import byte_t, pdu_to_tagged_stream, tagged_stream_to_pdu\nprint(os.environ["GR_SATELLITES_SUBMIT_TLM"])';
    writeFileSync(join(folder, 'gr_satellites'), mock, { mode: 0o755 });
    const env = { ...process.env, PATH: folder, HOME: folder, GR_SATELLITES_SUBMIT_TLM: '1' };
    expect((await run(PYTHON, [join(ROOT, 'examples/soak/hrit-decoder.py'), '1'], { env })).text).toBe('0\n');
  },
);

needing(
  'shared',
  'sbatch',
  'parallel',
)('a Slurm job array and GNU parallel give the counts of one run', async () => {
  const cwd = scratch();
  const options = { cwd, env: { ...process.env, FADECAST: CLI, HOME: cwd } };
  const campaign = [scenarioFile(BLOCKED), '--decoder', decoder('frames', 'number'), ...NUMBERED];
  campaign.push('--duration', '2s', '--seeds', '1..4', '--set', 'noise.snrDb=9');
  const script = join(ROOT, 'examples/soak/slurm-array.sh');
  const sbatch = ['sbatch', '--wait', '--array=1-2', '--cpus-per-task=1', script, 'slurm', ...campaign];
  const parallel = [
    '-q',
    '-I',
    '%%',
    CLI,
    'soak',
    ...campaign,
    '--shard',
    '%%/2',
    '--out',
    'gnu/shard-%%',
    ':::',
    '1',
    '2',
  ];
  const results = await Promise.all([
    run(shared('tools/with-slurm'), sbatch, options),
    run('parallel', parallel, options),
    fadecast(['soak', ...campaign, '--out', 'whole'], options),
  ]);
  for (const { code, stderr } of results) expect(code, stderr).toBe(0);
  const whole = countsOf(reportIn(join(cwd, 'whole')));
  expect([whole.totals.sent, whole.totals.lost > 0, whole.totals.received > 0]).toEqual([80, true, true]);
  for (const name of ['slurm', 'gnu']) {
    expect(
      (await fadecast(['merge', `${name}/shard-1`, `${name}/shard-2`, '--out', name], options)).code,
    ).toBe(0);
    expect(countsOf(reportIn(join(cwd, name)))).toEqual(whole);
  }
});

needing(PYTHON)('an XML parser reads junit.xml', async () => {
  const { out } = await soak('cat >/dev/null; [ {seed} = 1 ] # <&"', [
    '--seeds',
    '1..3',
    '--shard',
    '1/2',
    '--duration',
    '1s',
  ]);
  const program =
    'import sys, xml.etree.ElementTree as x\nprint([c[0].tag for c in x.parse(sys.argv[1]).iter("testcase")])';
  expect((await run(PYTHON, ['-c', program, join(out, 'junit.xml')])).text).toBe(
    "['system-out', 'failure']\n",
  );
});
