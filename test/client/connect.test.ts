import { once } from 'node:events';
import { firstValueFrom, lastValueFrom, of, toArray } from 'rxjs';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { connect, control, gaplessBlocks } from '../../src/client/index.js';
import { computed, eventually, SCENARIO, serving } from '../server/harness.js';
import { bytesOf } from '../support/cli.js';

test('connect gives the whole run, and completes after its end', async () => {
  const run = { samples: 150_000 };
  const messages = await lastValueFrom(connect((await serving(SCENARIO, { run })).url).pipe(toArray()));
  const [blocks, texts] = [true, false].map((is) => messages.filter(({ type }) => (type === 'block') === is));
  expect(texts.map(({ type }) => type)).toEqual(['hello', 'weather', 'weather', 'end']);
  expect(Buffer.concat(blocks.map(({ data }) => bytesOf(data))).equals(await computed(SCENARIO, run))).toBe(
    true,
  );
});

test('unsubscribing closes the connection', async () => {
  const server = await serving();
  expect(await firstValueFrom(connect(server.url, { format: 'cu8' }))).toMatchObject({ format: 'cu8' });
  await eventually(() => expect(server.status().clients).toEqual([]));
});

test("a refusal carries the server's code, and a missing server is named", async () => {
  const server = await serving();
  await expect(firstValueFrom(connect(`${server.url}/iq?format=x`))).rejects.toMatchObject({
    code: 'UNKNOWN_FORMAT',
  });
  await server.close();
  await expect(firstValueFrom(connect(server.url))).rejects.toMatchObject({ code: 'NO_SERVER' });
});

test('a connection that closes before the end is an error', async () => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket) =>
    socket.close(1000),
  );
  onTestFinished(() => server.close());
  await once(server, 'listening');
  await expect(lastValueFrom(connect(`${server.address().port}`))).rejects.toMatchObject({
    code: 'CONNECTION_LOST',
  });
});

test('gaplessBlocks keeps the blocks, and fails at a gap', async () => {
  const through = (...messages) => lastValueFrom(of(...messages).pipe(gaplessBlocks(), toArray()));
  expect(await through({ type: 'hello' }, { type: 'block' })).toEqual([{ type: 'block' }]);
  await expect(through({ type: 'gap', sample: 7, count: 3 })).rejects.toThrow(/3 samples from sample 7/);
});

test('control takes the token from the address, and does not send NaN as "no noise"', async () => {
  const { url } = await serving(SCENARIO, { token: 'sesame' });
  await expect(control(url).status()).rejects.toMatchObject({ code: 'TOKEN_NEEDED' });
  const server = control(`${url}/?token=sesame`);
  await expect(server.setSnr(NaN)).rejects.toThrow(/finite/);
  expect(await server.setSnr(4, { at: '2s' })).toEqual({ sample: 2e6, timeS: 2 });
  expect((await server.saveScenario()).changes).toMatchObject([{ sample: 2e6, snrDb: 4 }]);
});
