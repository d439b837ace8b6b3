import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { context } from 'esbuild';
import { expect, onTestFinished } from 'vitest';
import { ask, eventually, listening, servingCli } from '../server/harness.js';
import { launchChromium } from '../support/chromium.js';
import { rendered, ROOT, run } from '../support/cli.js';
import { needing, PYTHON, shared } from '../support/interop.js';

const example = (name) => join(ROOT, 'examples', name);

const HASHING_CLIENT = `
import asyncio, hashlib, json, sys, websockets
async def main():
    digest, texts = hashlib.sha256(), []
    async with websockets.connect(sys.argv[1]) as socket:
        async for message in socket:
            if isinstance(message, str): texts.append(json.loads(message)["type"])
            else: digest.update(memoryview(message)[16:])
    print(json.dumps(dict(hash=digest.hexdigest(), texts=texts, code=socket.close_code)))
asyncio.run(main())`;

needing('python:websockets')(
  "Python's websockets gets render's bytes in real time at 6 MS/s, beside a client that never reads",
  async () => {
    const args = ['demo', '--sample-rate', '6M', '--duration', '8s'];
    const serve = await servingCli([...args, '--wait-for', '2']);
    (await listening(serve)).socket.pause();
    const python = await run(PYTHON, ['-c', HASHING_CLIENT, `ws://127.0.0.1:${serve.port}/iq`]);
    expect(python.stderr).toBe('');
    // The server is still waiting for the stalled client, with its queue full.
    expect(8 * (await ask(serve, '/api/status')).clients[0].droppedSamples).toBeGreaterThan(250e6);
    const [, peakKib] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${serve.child.pid}/status`, 'utf8'));
    expect(1024 * Number(peakKib)).toBeLessThan(250e6);
    expect(JSON.parse(python.text)).toEqual({
      hash: createHash('sha256')
        .update(await rendered(args))
        .digest('hex'),
      texts: ['hello', 'weather', 'weather', 'end'],
      code: 1000,
    });
  },
);

needing('python:websockets', 'python:numpy')('receiver.py prints the power and the weather', async () => {
  const state = 'states.clear={model: lognormal, meanDb: -6, stdDb: 0}';
  const serve = await servingCli([
    '--sample-rate',
    '100k',
    '--duration',
    '3s',
    '--pace',
    'max',
    '--set',
    state,
  ]);
  const { code, text } = await run(PYTHON, [example('receiver.py'), `ws://127.0.0.1:${serve.port}/iq`]);
  expect(code).toBe(0);
  expect(text).toMatch(/"state":"clear".*\n(.* -6\.0 dB\n){3}.*"end"/);
});

needing('python:websockets', 'shared')(
  'transmitter.py sends a recording through, as render fades it',
  async () => {
    const recording = shared('data/recordings/tfa-twinplus_433.92M_250k.cu8');
    const channel = [
      '--sample-rate',
      '250k',
      '--seed',
      '1',
      '--set',
      'weather.state=rain',
      '--set',
      'noise.powerDb=-30',
    ];
    const serve = await servingCli([
      ...channel,
      '--set',
      'source={type: uplink, format: cu8}',
      '--wait-for',
      '1',
    ]);
    const receiver = await listening(serve);
    const python = await run(PYTHON, [
      example('transmitter.py'),
      recording,
      `ws://127.0.0.1:${serve.port}/uplink`,
    ]);
    expect([python.stderr, (await serve.done).code]).toEqual(['', 0]);
    expect(receiver.bytes().equals(await rendered([...channel, '--input', recording]))).toBe(true);
  },
);

needing('chromium')('the browser example receives and steers, once its origin is allowed', async () => {
  const bundler = await context({
    entryPoints: [example('browser/receiver.js')],
    bundle: true,
    format: 'esm',
    outdir: example('browser'),
    write: false,
  });
  onTestFinished(() => bundler.dispose());
  const origin = `http://127.0.0.1:${(await bundler.serve({ host: '127.0.0.1', port: 0, servedir: example('browser') })).port}`;
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const shows = (id, pattern) => eventually(async () => expect(await page.textContent(id)).toMatch(pattern));

  const strict = await servingCli(['--sample-rate', '48k']);
  await page.goto(`${origin}/?server=${strict.url}`);
  await shows('#weather', `--allow-origin ${origin}`);
  await strict.said(/warning: .*--allow-origin/);

  const rain = 'states.rain={model: lognormal, meanDb: -9, stdDb: 0}';
  const open = await servingCli(['--sample-rate', '48k', '--allow-origin', origin, '--set', rain]);
  await page.goto(`${origin}/?server=${open.url}`);
  await shows('#weather', 'clear');
  await page.click('#rain');
  await shows('#weather', 'rain');
  await shows('#power', '-9.0 dB');
});
