import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { saved } from '../recordings/files.js';
import { floatsOf, rendered, ROOT, run, scratch, start, startFadecast } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const recording = (name) => shared(`data/recordings/${name}`);
const TFA = ['--input', recording('tfa-twinplus_433.92M_250k.cu8'), '--seed', '1'];
const RAIN = ['--seed', '1', '--set', 'weather.state=rain', '--set', 'noise.snrDb=15'];
const QPSK = [
  ...RAIN,
  '--sample-rate',
  '250k',
  '--set',
  'source.type=qpsk',
  '--set',
  'source.symbolRate=50k',
];

/** Starts `serve` with one more output, and waits until it has a port. */
async function serve(args, flag) {
  const server = startFadecast(['serve', ...args, '--port', '0', '--wait-for', '1', flag, '0']);
  const [, port] = await server.said(/tcp:\/\/127\.0\.0\.1:(\d+) \(/);
  return { ...server, port };
}

const flowgraph = (name, ...args) =>
  start(PYTHON, [join(ROOT, `test/interop/flowgraphs/${name}.py`), ...args.map(String)], {
    env: { ...process.env, HOME: scratch() },
  });

async function received(receiver) {
  const { code, stdout, stderr } = await receiver.done;
  expect(code, stderr).toBe(0);
  return stdout;
}

describe('rtl_433', () => {
  const test = needing('shared', 'rtl_433');
  async function decode(args, input = '') {
    const { code, text, stderr } = await run('rtl_433', ['-c', '0', '-F', 'json', ...args], { input });
    expect(code, stderr).toBe(0);
    return text
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }
  const fromRender = async (args) => decode(['-r', 'cu8:-'], await rendered([...args, '--format', 'cu8']));
  const TFA_READING = { model: 'TFA-TwinPlus', id: 7, temperature_C: 23.9, humidity: 56 };

  test('decodes the TFA recording through clear weather, and not at −20 dB SNR', async () => {
    expect(await fromRender(TFA)).toMatchObject([TFA_READING]);
    expect(await fromRender([...TFA, '--set', 'noise.snrDb=-20'])).toEqual([]);
  });

  test('decodes the Danfoss archive through clear weather', async () => {
    expect(await fromRender(['--input', recording('danfoss-cfr.sigmf'), '--seed', '1'])).toMatchObject([
      { model: 'Danfoss-CFR', id: 4382, temperature_C: 26.852 },
    ]);
  });

  test('decodes over rtl_tcp', async () => {
    const { port, done } = await serve(TFA, '--rtl-tcp');
    expect(await decode(['-d', `rtl_tcp:127.0.0.1:${port}`])).toMatchObject([TFA_READING]);
    expect(await done).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/asks for/) });
  });

  test('draws a warning when it asks for another rate', async () => {
    const { port, done } = await serve(TFA, '--rtl-tcp');
    await decode(['-d', `rtl_tcp:127.0.0.1:${port}`, '-s', '1000k']);
    expect((await done).stderr).toMatch(/warning: .*asks for 1 MS\/s, but the stream is 250 kS\/s/);
  });
});

needing('python:osmosdr')('gr-osmosdr reads rtl_tcp from its first sample', async () => {
  const { port } = await serve([...QPSK, '--pace', 'max'], '--rtl-tcp');
  const iq = floatsOf(await received(flowgraph('receive', 'osmosdr', port, 100_000)));
  const codes = await rendered([...QPSK, '--samples', '100000', '--format', 'cu8']);
  // It reads a byte b as (b − 127.4)/128.
  expect(Buffer.from(iq.map((value) => Math.round(128 * value + 127.4))).equals(codes)).toBe(true);
});

describe('GNU Radio', () => {
  const test = needing('python:gnuradio.zeromq');

  test.each([
    ['sub', '--zmq-pub'],
    ['pull', '--zmq-push'],
    ['req', '--zmq-rep'],
    ['tcp', '--tcp'],
  ])('its %s source receives exactly what render writes', async (source, flag) => {
    const args = [...QPSK, '--samples', '500003'];
    const { port, done } = await serve([...args, '--pace', 'max'], flag);
    expect((await received(flowgraph('receive', source, port, 500_003))).equals(await rendered(args))).toBe(
      true,
    );
    expect(await done).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/warning/) });
  });

  test('its UDP source receives exactly what render writes', async () => {
    const probe = createSocket('udp4');
    await once(probe.bind(0, '127.0.0.1'), 'listening');
    const { port } = probe.address();
    await once(probe.close(), 'close');
    // 80 datagrams fit in its socket, so a busy machine loses none.
    const samples = 80 * 184 - 5;
    const args = [...QPSK, '--samples', `${samples}`];
    const receiver = flowgraph('receive', 'udp', port, samples);
    await receiver.said(/flowgraph running/);
    startFadecast(['serve', ...args, '--port', '0', '--udp', `127.0.0.1:${port}`]);
    expect((await received(receiver)).equals(await rendered(args))).toBe(true);
  });

  test.each([
    ['push', ''],
    ['rep', '?socket=req'],
  ])(
    'a flowgraph transmits from its %s sink through the channel and back, with no sample added or lost',
    async (sink, query) => {
      const samples = 500_003;
      const path = saved('sent.cf32', await rendered([...QPSK, '--samples', `${samples}`]));
      const channel = [...RAIN, '--seed', '2', '--sample-rate', '250k', '--set', 'noise.signalPowerDb=0'];
      const [url] = await flowgraph('transmit', sink, path).said(/tcp:\/\/[\d.]+:\d+/);
      const { port } = await serve(
        [...channel, '--input', url + query, '--samples', `${samples}`, '--pace', 'max'],
        '--zmq-push',
      );
      const faded = await received(flowgraph('receive', 'pull', port, samples));
      expect(faded.equals(await rendered([...channel, '--input', path]))).toBe(true);
      expect(faded.equals(readFileSync(path))).toBe(false);
    },
  );
});

needing('nanocat').each(['cs8', 'cf32'])(
  'nanocat receives exactly what render writes, as %s',
  async (format) => {
    const args = [...QPSK, '--samples', '500000'];
    const bytes = await rendered([...args, '--format', format]);
    const { port } = await serve([...args, '--pace', 'max', '--nanomsg-format', format], '--nanomsg');
    const nanocat = run('nanocat', [
      '--sub',
      '--connect',
      `tcp://127.0.0.1:${port}`,
      '--raw',
      '--recv-timeout',
      '2',
    ]);
    expect((await nanocat).stdout.equals(bytes)).toBe(true);
  },
);

needing('shared', 'gr_satellites')(
  'gr-satellites gets its 57 PicSat frames with no fading, and fewer in rain',
  async () => {
    async function frames(...settings) {
      // It loses the last frames of a file that ends with them.
      const sets = ['source.tail=5s', 'noise.snrDb=15', ...settings].flatMap((setting) => ['--set', setting]);
      const path = saved(
        'picsat.cf32',
        await rendered(['--input', recording('picsat-9k6_48k.cf32'), '--seed', '1', ...sets]),
      );
      const args = ['PicSat', '--rawfile', path, '--iq', '--samp_rate', '48000', '--hexdump'];
      const { code, text, stderr } = await run(PYTHON, [shared('tools/gr-satellites-offline'), ...args]);
      expect(code, stderr).toBe(0);
      return text.match(/pdu length/g)?.length ?? 0;
    }
    expect(await frames('states.clear.model=none')).toBe(57);
    expect(await frames('weather.state=rain')).toSatisfy((count) => count > 0 && count < 50);
  },
);
