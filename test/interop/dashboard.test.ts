import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';
import { FadecastError } from '../../src/errors.js';
import { openSocket, serve, until } from '../dashboard/support.js';
import { REACTING } from '../server/harness.js';
import { launchChromium } from '../support/chromium.js';
import {
  floatsOf,
  rendered,
  ROOT,
  run,
  scenarioFile,
  scratch,
  start,
  startFadecast,
} from '../support/cli.js';
import { needing, PYTHON } from '../support/interop.js';
import { PYTHON_ENV } from './flowgraphs/python.js';

const test = needing('chromium');
const SCENARIO = {
  seed: 1,
  sampleRate: 48_000,
  source: { type: 'qpsk' },
  noise: { snrDb: 40 },
  states: { rain: { powerDb: -20, dopplerHz: 50 } },
};

let browser;
afterAll(() => browser?.close());

/** A page, and whatever it has complained of or fetched from elsewhere. */
async function openPage(url, options = {}) {
  browser ??= await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, ...options });
  onTestFinished(() => page.close());
  page.setDefaultTimeout(60_000);
  const problems = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => request.url().includes(new URL(url).host) || problems.push(request.url()));
  await page.goto(url);
  return { page, problems };
}

const shows = (page, selector, text) => page.locator(selector).filter({ hasText: text }).waitFor();
const stateButton = (page, name, pressed = undefined) =>
  page.getByRole('button', { name, exact: true, pressed });

/** How many of a display's pixels have this opaque colour. */
const pixelsOf = (page, id, colour) =>
  page.locator(`#${id} canvas`).evaluate((canvas, [red, green, blue]) => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter(
      (value, at) => at % 4 === 0 && value === red && data[at + 1] === green && data[at + 2] === blue,
    ).length;
  }, colour);
const RAIN_BLUE = [0x3d, 0x8b, 0xf2];

async function savedScenario(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save' }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

test('a click on rain changes the state, the plots and a client’s samples, and the saved run replays', async () => {
  const program = startFadecast(['serve', scenarioFile(SCENARIO), '--port', '0', '--wait-for', '1']);
  const [, url] = await program.said(/dashboard +(http:\S+)\//);
  const { page, problems } = await openPage(url);
  await shows(page, '#banner', 'waiting for 1 more client');

  const received = [];
  const client = await openSocket({ url }, '/iq?raw=1', (bytes) => received.push(bytes));
  const recentPowerDb = () => {
    const values = floatsOf(Buffer.concat(received.slice(-40)));
    return 10 * Math.log10(values.reduce((sum, value) => sum + 2 * value ** 2, 0) / values.length);
  };
  await shows(page, '#clients', 'iq as cf32');
  await stateButton(page, 'clear', true).waitFor();
  await until(() => received.length > 40);
  expect(Math.abs(recentPowerDb())).toBeLessThan(1);
  expect(await pixelsOf(page, 'gain', RAIN_BLUE)).toBe(0);
  await shows(page, '#gain-note', /min −?[01]\.\d dB/);

  await stateButton(page, 'rain').click();
  await stateButton(page, 'rain', true).waitFor();
  await shows(page, '#script', 'held by hand');
  await shows(page, '#gain-note', /min −[3-9]\d\.\d dB/);
  await shows(page, '#envelope-note', /\d{3} readings, ≈\d+ independent/);
  for (const id of ['gain', 'timeline']) await until(async () => (await pixelsOf(page, id, RAIN_BLUE)) > 10);
  await until(() => recentPowerDb() < -17);

  await page.getByLabel('SNR in dB').fill('3');
  await page.keyboard.press('Enter');
  await until(() => Math.abs(recentPowerDb() + 3) < 0.5);
  await page.getByRole('button', { name: 'Pause' }).click();
  await shows(page, '#phase', 'Paused');
  const replayed = await rendered([scenarioFile(await savedScenario(page), 'saved.json')]);
  await until(() => Buffer.concat(received).length >= replayed.length);
  expect(replayed.equals(Buffer.concat(received))).toBe(true);
  expect(problems).toEqual([]);

  await page.getByRole('button', { name: 'Resume' }).click();
  await shows(page, '#phase', 'Running');
  program.child.kill('SIGINT');
  await once(client, 'close');
  await shows(page, '#banner', 'The stream has ended');
  expect(await stateButton(page, 'clear').isDisabled()).toBe(true);
  const whole = await rendered([scenarioFile(await savedScenario(page), 'saved.json')]);
  expect(whole.equals(Buffer.concat(received))).toBe(true);
});

test('it says when the connection is lost, and picks up the next server', async () => {
  const program = startFadecast(['serve', scenarioFile(SCENARIO), '--port', '0']);
  const [, url, port] = await program.said(/dashboard +(http:\S+:(\d+))\//);
  const { page } = await openPage(url);
  await shows(page, '#phase', 'Running');
  // A stopped process closes nothing, like a pulled cable.
  program.child.kill('SIGSTOP');
  await shows(page, '#banner', 'connection to the server is lost');
  expect(await page.getByRole('button', { name: 'Pause' }).isDisabled()).toBe(true);
  program.child.kill('SIGCONT');
  await shows(page, '#phase', 'Running');
  program.child.kill('SIGKILL');
  await Promise.all([shows(page, '#phase', 'No connection'), program.done]);

  await serve(
    { sampleRate: 8000, states: { fog: { model: 'loo' } }, weather: { state: 'fog' } },
    {},
    { port },
  );
  await stateButton(page, 'fog', true).waitFor();
  expect(await page.locator('#banner').isHidden()).toBe(true);
});

test('a stream that fails says why', async () => {
  let fail;
  const failure = new Promise((_, reject) => (fail = reject));
  const input = { kind: 'live', read: () => failure, close: async () => {} };
  const { page } = await openPage((await serve({ source: { type: 'stdin' } }, { input })).url);
  await page.locator('.state').first().waitFor();
  fail(new FadecastError('BROKEN', 'The input broke.'));
  await shows(page, '#banner', 'The stream failed: The input broke.');
});

test('it works from the keyboard, in both themes, and reports a refused change', async () => {
  const server = await serve(SCENARIO);
  const { page } = await openPage(server.url, { colorScheme: 'dark' });
  await stateButton(page, 'clear', true).waitFor();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const isDark = () =>
    page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)) < 128);
  expect(await isDark()).toBe(true);
  await press('Tab', 'Tab', 'Tab', 'Enter');
  expect(await isDark()).toBe(false);

  await press('Tab', 'ArrowDown', 'ArrowDown', 'Enter');
  await stateButton(page, 'cloudy.full', true).waitFor();
  await press('4');
  await stateButton(page, 'rain', true).waitFor();
  await press('Tab', 'Space');
  await stateButton(page, 'clear', true).waitFor();
  await press('Tab', '2', 'p', 'Shift+Tab', 'Space');
  await shows(page, '#ramp-error', '"2p" is not a time');
  expect(await page.getByLabel('Ramp').getAttribute('aria-invalid')).toBe('true');
  expect(server.emulator.saveScenario().changes).toHaveLength(3);
  await press('p');
  await until(() => server.status().paused);

  await page.reload();
  await shows(page, '#phase', 'Paused');
  expect(await isDark()).toBe(false);
});

test('many names, and names like markup, stay text and fit 1,024 px', async () => {
  const odd = [
    '<img src=x onerror=alert(1)>',
    '"><b>hail</b>',
    'constructor',
    '雷雨',
    'W'.repeat(64),
    'rain.x.y.z',
  ];
  const names = [...odd, ...Array.from({ length: 246 }, (_, index) => `cell${index % 7}.${index}`)];
  const next = Object.fromEntries(odd.map((name) => [name, 1]));
  const server = await serve({
    name: '</title><script>alert(1)</script>'.repeat(6),
    sampleRate: 8000,
    states: Object.fromEntries(names.map((name) => [name, { model: 'rice' }])),
    weather: { markov: { states: Object.fromEntries(odd.map((name) => [name, { meanDwell: 0.2, next }])) } },
  });
  const { page, problems } = await openPage(server.url, { viewport: { width: 1024, height: 768 } });
  await shows(page, '#script', 'Markov chain');
  for (const name of [...odd, names.at(-1)]) {
    await stateButton(page, name).dispatchEvent('click');
    await until(
      async () =>
        server.status().state === name && (await page.locator('#read-state').textContent()) === name,
    );
  }
  expect(await page.locator('.state').count()).toBe(256);
  expect(await page.locator('main img, main b, body script').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(1024);
  expect(problems).toEqual([]);
});

test('the page may run only its own script, and turn no text into markup', async () => {
  const { page } = await openPage((await serve(SCENARIO)).url);
  await expect(page.evaluate(() => (document.body.innerHTML = '<b>x</b>'))).rejects.toThrow(/TrustedHTML/);
  await expect(page.addStyleTag({ content: 'p { color: red }' })).rejects.toThrow(/Content Security Policy/);
});

test('it asks for the token, and then steers with it', async () => {
  const server = await serve(SCENARIO, {}, { token: 'a+b&c' });
  const { page } = await openPage(`${server.url}/?token=old`);
  await shows(page, '#banner', 'not the server’s token');
  await page.getByLabel('Token').fill('a+b&c');
  await page.keyboard.press('Enter');
  await stateButton(page, 'rain').click();
  await stateButton(page, 'rain', true).waitFor();
  expect(await page.locator('#snippet').textContent()).not.toMatch(/token/);
});

test('a pass shows its elevation and Doppler, whole, at 1,024 px', async () => {
  const link = { preset: 'fy3d', maxElevationDeg: 60, station: 'kuala-lumpur' };
  const server = await serve({ link }, { pace: 0.001 });
  const { page, problems } = await openPage(server.url, { viewport: { width: 1024, height: 768 } });
  await shows(page, '#read-elevation', '5.0°');
  await shows(page, '#read-doppler', `+${(server.status().dopplerHz / 1000).toFixed(1)} kHz`);
  const cut = await page
    .locator('dd')
    .evaluateAll((all) => all.filter((dd) => dd.scrollWidth > dd.clientWidth).length);
  expect(cut).toBe(0);
  expect(problems).toEqual([]);
});

needing(
  'chromium',
  'python:websockets',
  'python:numpy',
)('the copied snippets run', async () => {
  const server = await serve(SCENARIO);
  const { page } = await openPage(server.url, { permissions: ['clipboard-read', 'clipboard-write'] });
  for (const [kind, program, flags, printed] of [
    ['Python', PYTHON, ['-u', '-c'], /^[01]\.\d+\n/],
    ['JavaScript', process.execPath, ['--input-type=module', '-e'], /^\d+ -?\d/],
  ]) {
    await page.getByLabel('Kind of snippet').selectOption(kind);
    await page.getByRole('button', { name: 'Copy' }).click();
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    const { child, done } = start(program, [...flags, copied], { cwd: ROOT });
    let output = '';
    child.stdout.on('data', (text) => (output += text).includes('\n') && child.kill());
    const { stderr } = await done;
    expect(output, stderr).toMatch(printed);
  }
});

const STATION = {
  ...REACTING,
  name: 'A station with a long name, which a narrow page must wrap and never cut',
  sampleRate: 100e3,
  source: { type: 'qpsk', symbolRate: 25e3 },
  interferers: [{ name: 'radar', frequencyHz: 30e3, powerDb: -10, on: false }],
};
const atNode = (page, name) => shows(page, '.node[aria-current] bdi', name);

test('it draws the chart, and sends events, switches and drops', async () => {
  const server = await serve(STATION);
  const { page, problems } = await openPage(server.url);
  await atNode(page, 'acquire');
  expect(await page.locator('.node small').allTextContents()).toEqual([
    'locked → fade',
    'unlocked → recover',
    'after 10s → acquire',
  ]);
  expect(await page.locator('#nodes svg path').count()).toBe(3);
  await page.getByRole('button', { name: 'unlocked', exact: true }).click();
  await shows(page, '#notice', 'which this node ignores');
  await page.getByRole('button', { name: 'locked', exact: true }).click();
  await atNode(page, 'fade');
  await stateButton(page, 'rain', true).waitFor();

  await shows(page, '#faults', '30 kHz');
  await page.getByLabel('radar').check();
  await page.getByLabel('Samples to drop').fill('94');
  await page.getByRole('button', { name: 'Drop now' }).click();
  await shows(page, '#notice', '94 samples cut');
  expect(server.emulator.saveScenario().changes).toMatchObject([
    { event: 'unlocked' },
    { event: 'locked' },
    { name: 'radar', on: true },
    { samples: 94 },
  ]);
  expect(problems).toEqual([]);
  await page.getByLabel('Samples to drop').fill('-1');
  await page.getByRole('button', { name: 'Drop now' }).click();
  await shows(page, '#drop-samples-error', 'samples');
});

test('on a phone the readouts and the gain come first, and no text is cut', async () => {
  const server = await serve(STATION);
  await openSocket(server, '/iq?with=gains,clean,bits');
  await openSocket(server, '/score');
  const { page } = await openPage(server.url, { viewport: { width: 360, height: 740 } });
  await shows(page, '#receiver-note', 'no lock');
  await shows(page, '#clients', 'with gains');
  const seen = await page.evaluate(() => ({
    order: [...document.querySelectorAll('.readouts, section')]
      .sort((a, b) => a.getBoundingClientRect().top - b.getBoundingClientRect().top)
      .map((part) => part.querySelector('h2')?.textContent ?? 'readouts'),
    gainBottom: document.getElementById('gain').getBoundingClientRect().bottom,
    cut: [...document.querySelectorAll('html, header *, main :not(.plot, .plot *, svg *)')]
      .filter((node) => node.clientWidth > 0 && node.scrollWidth > node.clientWidth)
      .map((node) => node.outerHTML.slice(0, 60)),
  }));
  expect(seen.order.slice(0, 3)).toEqual(['readouts', 'Channel gain', 'Receiver']);
  expect(seen.gainBottom).toBeLessThan(740);
  expect(seen.cut).toEqual([]);
});

needing(
  'chromium',
  'grcc',
  'python:gnuradio.zeromq',
  'python:websockets',
)('the GNU Radio flowgraph is scored live, and its lock moves the chart', async () => {
  const folder = scratch();
  const env = { ...PYTHON_ENV, HOME: folder };
  const compiled = await run('grcc', ['-o', folder, join(ROOT, 'examples/gnuradio/qpsk_receiver.grc')], {
    env,
  });
  expect(compiled.code, compiled.text + compiled.stderr).toBe(0);
  const states = { clear: { model: 'none' }, rain: { model: 'lognormal', meanDb: -1, stdDb: 0 } };
  const outputs = [{ transport: 'zmq-push', address: 0 }];
  const server = await serve({ ...STATION, states, noise: { ebN0Db: 7 } }, {}, { outputs, waitFor: 1 });
  const { page, problems } = await openPage(server.url, { colorScheme: 'dark' });
  await atNode(page, 'acquire');
  expect(await page.locator('.receiver').isHidden()).toBe(true);

  const flags = ['--samples', server.status().outputs[0].url, '--server', server.url];
  start(PYTHON, [join(folder, 'qpsk_receiver.py'), ...flags], { env });
  await atNode(page, 'fade');
  await shows(page, '#receiver-note', /^locked · BER \d/);
  await until(() => server.status().receiver.bits > 200_000);
  // Q(√(2·Eb/N0)) is 7.7e-4 at 7 dB, and 6.0e-3 at 5 dB: a decibel below the fade's 6 dB.
  expect(server.status().receiver.ber).toSatisfy((ber) => ber > 7.7e-4 && ber < 6e-3);
  const TRACE_BLUE = [0x5f, 0xd4, 0xff];
  expect(await pixelsOf(page, 'receiver', TRACE_BLUE)).toBeGreaterThan(50);
  const [gain, receiver] = await Promise.all(
    ['gain', 'receiver'].map((id) => page.locator(`#${id} .u-over`).boundingBox()),
  );
  expect([receiver.x, receiver.width, receiver.y > gain.y]).toEqual([gain.x, gain.width, true]);

  server.emulator.setSnr(-30, { ramp: 0 });
  await atNode(page, 'recover');
  await shows(page, '#receiver-note', /^no lock/);
  expect(problems).toEqual([]);
});
