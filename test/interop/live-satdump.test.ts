// SatDump decodes GOES HRIT in real time at 2.4 MS/s, and publishes its frames over nanomsg.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { framingOf } from '../../src/sources/framings/index.js';
import { ask, listening, servingCli } from '../server/harness.js';
import { scratch, start } from '../support/cli.js';
import { needing, shared } from '../support/interop.js';

const SECONDS = 4;
/** 927,000 symbols a second, at rate 1/2, in frames of 8,192 bits. */
const SENT_FRAMES = Math.floor((SECONDS * 927_000) / 2 / 8192);
/** It needs some frames to lock, and holds the last ones in its buffers. */
const SPARE_FRAMES = 25;
const FRAME_BYTES = 892;
/** SatDump cannot hold a sender back, and its UDP socket holds 10 ms. A host that stalls it that long spoils a try. */
const BUSY_HOST = { retry: { count: 3, condition: /socket overflowed/ } };

/** How many datagrams the kernel had no room for at this port. */
function overflowsAt(port) {
  const sockets = readFileSync('/proc/net/udp', 'utf8')
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  return Number(sockets.find(([, local]) => parseInt(local?.split(':')[1], 16) === port).at(-1));
}

async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts SatDump, and returns the list that its frames go to once it is listening. */
async function satdumpFrames(sourceFlags) {
  const port = await freePort();
  const flags = `--samplerate 2.4e6 --frequency 1694.1e6 --address 127.0.0.1 --nanomsg_port ${port} ${sourceFlags}`;
  start(shared('tools/with-satdump'), ['live', 'goes_hrit_tcp', scratch(), ...flags.split(' ')]);
  const dial = async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    return socket.on('error', () => {});
  };
  const socket = await vi.waitFor(dial, { timeout: 100_000, interval: 100 });
  onTestFinished(() => void socket.destroy());
  socket.write(Buffer.from('0053500000210000', 'hex'));
  const chunks = [];
  socket.on('data', (chunk) => chunks.push(chunk));
  return () => {
    // After the greeting, each frame follows its 8-byte length.
    const bytes = Buffer.concat(chunks).subarray(8);
    const size = 8 + FRAME_BYTES;
    return Array.from({ length: Math.floor(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size + 8, (n + 1) * size),
    );
  };
}

needing('shared').each([
  ['rtl_tcp', '--rtl-tcp 0', '--source rtltcp --ip_address 127.0.0.1'],
  ['nanomsg', '--nanomsg 0 --nanomsg-format cf32', '--source net_source --mode nng_sub'],
  ['UDP', '--udp 127.0.0.1:PORT --udp-size 32KiB', '--source net_source --mode udp'],
])('SatDump holds lock live over %s', BUSY_HOST, async (name, serveFlags, sourceFlags) => {
  // A second client holds the stream back until SatDump is ready.
  const flags = `--duration ${SECONDS}s --wait-for 2 ${serveFlags.replace('PORT', String(await freePort()))}`;
  const serve = await servingCli(['goes-hrit-storm', ...flags.split(' ')]);
  const { outputs } = await ask(serve, '/api/status');
  const { text } = await ask(serve, '/api/scenario');
  const port = Number(new URL(outputs[0].url).port);
  const frames = await satdumpFrames(`${sourceFlags} --port ${port}`);
  await listening(serve, '/events');
  const { code, stderr } = await serve.done;
  expect({ code, stderr }).toEqual({ code: 0, stderr: expect.not.stringMatching(/clips|losing|lost/) });
  if (name === 'UDP') expect(overflowsAt(port), 'SatDump’s socket overflowed').toBe(0);

  await expect.poll(() => frames().length, { timeout: 10_000 }).toBeGreaterThan(SENT_FRAMES - SPARE_FRAMES);
  const framing = framingOf({ scenario: resolveScenario(JSON.parse(text)) });
  const first = frames()[0].readUIntBE(2, 3);
  expect(frames().findIndex((frame, n) => !frame.equals(framing.frame(first + n)))).toBe(-1);
});
