// `soak --with`, against the real SatDump and gr-satellites, and a stand-in for goesrecv, which Debian lacks.
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { framingOf } from '../../src/sources/framings/index.js';
import { loadScenario } from '../../src/setup/open-run.js';
import { reportIn } from '../soak/support.js';
import { fadecast, rendered, scratch } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const SATDUMP = ['satdump', `#!/bin/sh\nexec '${shared('tools/with-satdump')}' "$@"`];
const GR_SATELLITES = ['gr_satellites', `#!/bin/sh\nexec '${shared('tools/gr-satellites-offline')}' "$@"`];

/** Soaks in an empty folder, with `script` first on PATH under the program's name. */
async function soakWith([program, script], args, env = {}) {
  const cwd = scratch();
  writeFileSync(join(cwd, program), script, { mode: 0o755 });
  const options = { cwd, env: { ...process.env, ...env, PATH: `${cwd}${delimiter}${process.env.PATH}` } };
  const result = await fadecast(
    ['soak', '--seed', '1', ...args, '--with', program, '--out', 'out', '--replay-time', '0'],
    options,
  );
  expect(result.code, result.stderr).toBeLessThan(2);
  const report = reportIn(join(cwd, 'out'));
  return { ...result, cwd, report, frames: report.runs[0].frames };
}

needing('shared')(
  'SatDump gives HRIT frames byte for byte, and its picture is shown beside ours',
  async () => {
    const { code, frames, cwd } = await soakWith(SATDUMP, [
      'goes-hrit',
      '--duration',
      '5s',
      '--lead-in',
      '200ms',
    ]);
    expect([code, frames.lost, frames.corrupt, frames.verified]).toEqual([0, 0, 0, 270]);
    const page = readFileSync(join(cwd, 'out/report.html'), 'utf8');
    expect(page).toMatch(/<img alt="As sent[^]*<img alt="The decoder’s G16_/);
  },
);

needing('shared')('a FengYun-3D run ends with its frames, though SatDump would go on', async () => {
  const { code, frames } = await soakWith(SATDUMP, ['fy3d', '--duration', '60ms', '--lead-in', '20ms']);
  expect([code, frames.lost, frames.verified > 200]).toEqual([0, 0, true]);
});

needing('shared')(
  '--find puts SatDump’s HRIT threshold near 1.1 dB',
  async () => {
    const args = ['goes-hrit', '--duration', '40s', '--find', 'noise.esN0Db=0.5..1.5', '--max-loss', '1%'];
    const { code, report } = await soakWith(SATDUMP, args);
    const { value, low, high } = report.search;
    // SatDump loses frames some 25 at a time, so a loss of 1 % takes 2,000 frames a value to find.
    expect([code, Math.abs(value - 1.1) < 0.25, low < value, value < high]).toEqual([0, true, true, true]);
  },
  900_000,
);

needing('shared', 'gr_satellites')(
  'gr-satellites gets the sample rate that it needs, and decodes HRIT',
  async () => {
    const { code, frames, stderr } = await soakWith(GR_SATELLITES, ['goes-hrit', '--duration', '1s']);
    expect([code, frames.sent, frames.verified >= 54]).toEqual([0, 56, true]);
    expect(stderr).toContain('the sample rate is raised to 4635000');
  },
);

needing('python:gnuradio')(
  'the adapters turn off uploads and downloads, and restore the names that gr-satellites needs',
  async () => {
    const python = `#!${PYTHON}\nimport os\nfrom gnuradio.blocks import byte_t, pdu_to_tagged_stream\nprint("upload", os.environ["GR_SATELLITES_SUBMIT_TLM"])`;
    const shell =
      '#!/bin/sh\ncd "$HOME/.config/satdump" && cat settings.json && wc -c gk2a_keys.bin && echo "$@" "$XDG_CACHE_HOME"';
    const short = ['goes-hrit', '--duration', '50ms'];
    const gr = await soakWith(['gr_satellites', python], short, { GR_SATELLITES_SUBMIT_TLM: '1' });
    expect(gr.text).toContain('| upload 0');
    const { cwd } = await soakWith(['satdump', shell], short, { HOME: '/home/user', XDG_CACHE_HOME: '' });
    const { output } = JSON.parse(readFileSync(join(cwd, 'out/runs/1.json'), 'utf8')).detail;
    expect(output).toMatch(
      /"urls_to_fetch":\[\][^]*2 gk2a_keys.bin[^]*--tle_override .* \/home\/user\/.cache/,
    );
  },
);

needing('nanocat')(
  'a stand-in for goesrecv gets cs8 from its configuration, and its published frames are compared',
  async () => {
    const folder = scratch();
    const framing = framingOf({ scenario: await loadScenario('goes-hrit', { seed: '1' }) });
    const frames = Buffer.concat([0, 1, 2, 4].map((n) => framing.frame(n)));
    writeFileSync(join(folder, 'frames'), frames);
    // It speaks through nanomsg's own library. Like goesrecv, it never exits.
    const script = `#!/bin/sh
    setting() { sed -n "s/^$1 = \\"\\(.*\\)\\"/\\1/p" "$conf"; }
    conf=$2; cp "$conf" ${folder}/conf
    nanocat --pub --bind "$(setting bind)" --delay 1 --interval 1000 --file ${folder}/frames &
    sleep 2
    exec nanocat --sub --connect "$(setting connect)" --raw >${folder}/samples`;
    const { code, frames: counts } = await soakWith(
      ['goesrecv', script],
      ['goes-hrit', '--duration', '100ms'],
    );
    expect([code, counts.sent, counts.verified]).toEqual([0, 5, 4]);
    expect(readFileSync(join(folder, 'conf'), 'utf8')).toMatch(
      /mode = "hrit"\nsource = "nanomsg"[^]*sample_rate = 2400000\n/,
    );
    const sent = await rendered(['goes-hrit', '--seed', '1', '--duration', '100ms', '--format', 'cs8']);
    expect(readFileSync(join(folder, 'samples')).subarray(0, sent.length).equals(sent)).toBe(true);
  },
);
