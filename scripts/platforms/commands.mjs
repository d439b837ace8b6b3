// Tries render, serve and a stdin soak on whatever Node runs this, with no shell and no Unix tools.
// Usage: commands.mjs WANTED.cs16, a render of SCENARIO from another machine; or commands.mjs --make WANTED.cs16
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import WebSocket from 'ws';

const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const CLI = fromRoot('dist/cli/main.js');
const SCENARIO = ['storm', '--seed', '1', '--samples', '1e6'];
const fadecast = (args, options) =>
  execFileSync(process.execPath, [CLI, ...args], {
    maxBuffer: 1e8,
    timeout: 300_000,
    stdio: 'pipe',
    ...options,
  });
const render = (...args) => fadecast(['render', ...SCENARIO, '--format', 'cs16', ...args]);

if (process.argv[2] === '--make') {
  render('-o', process.argv[3]);
  process.exit();
}

const wanted = readFileSync(process.argv[2]);
const assertWanted = (bytes) => assert(bytes.equals(wanted), `${bytes.length} bytes, which differ`);
const folder = mkdtempSync(join(tmpdir(), 'fadecast-'));
after(() => rmSync(folder, { recursive: true, force: true }));

test('render writes the same bytes to stdout', () => assertWanted(render('-o', '-')));

test('render on two threads replaces a SigMF recording, which renders itself again', () => {
  const meta = join(folder, 'a b.sigmf-meta');
  fadecast(['render', 'demo', '--samples', '9', '-o', meta]);
  render('--threads', '2', '-o', meta);
  assertWanted(readFileSync(meta.replace(/meta$/, 'data')));
  assertWanted(fadecast(['render', meta, '-o', '-']));
});

test('render fades stdin as it does a file', () => {
  const fade = [
    'render',
    '--seed',
    '1',
    '--input-format',
    'cs16',
    '--sample-rate',
    '1M',
    '-o',
    '-',
    '--input',
  ];
  assert(fadecast([...fade, '-'], { input: wanted }).equals(fadecast([...fade, process.argv[2]])));
});

test('serve sends the same bytes over WebSocket', { timeout: 300_000 }, async (context) => {
  const server = spawn(process.execPath, [CLI, 'serve', ...SCENARIO, '--port', '0', '--pace', 'max']);
  context.after(() => server.kill());
  const exit = once(server, 'close');
  const url = await new Promise((resolve, reject) => {
    let said = '';
    server.stderr.on(
      'data',
      (text) => /ws:\S+\/iq/.test((said += text)) && resolve(/ws:\S+\/iq/.exec(said)[0]),
    );
    exit.then(() => reject(new Error(said)));
  });
  const blocks = [];
  const socket = new WebSocket(`${url}?format=cs16`);
  await once(
    socket.on('message', (data, isBinary) => isBinary && blocks.push(data.subarray(16))),
    'close',
  );
  assertWanted(Buffer.concat(blocks));
  assert.equal((await exit)[0], 0);
});

const soak = (script) => {
  const decoder = `"${process.execPath}" -e "${script}"`;
  return fadecast(
    ['soak', ...SCENARIO, '--format', 'cs16', '--once', '--stall-timeout', '60s', '--decoder', decoder],
    {
      env: { ...process.env, COPY: join(folder, 'copy.cs16') },
    },
  );
};

test('soak feeds a decoder the same bytes on stdin', () => {
  soak("process.stdin.pipe(require('fs').createWriteStream(process.env.COPY))");
  assertWanted(readFileSync(join(folder, 'copy.cs16')));
});

test('soak fails a decoder that crashes', () => {
  assert.throws(
    () => soak("process.stdin.once('data', function () { process.exit(3) })"),
    ({ status, stdout, stderr }) => status === 1 && /crash.*status 3/.test(`${stdout}${stderr}`),
  );
});
