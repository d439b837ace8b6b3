import { expect, test } from 'vitest';
import { serverUrl } from '../../src/client/address.js';
import { Decoder } from '../../src/client/decoder.js';

const hello = '{"type":"hello","protocol":1,"format":"cs16"}';
const hex = (text) => Uint8Array.from(Buffer.from(text.replaceAll(' ', ''), 'hex')).buffer;
/** Sample 2³², one sample, after a gap: 16384, −8192. */
const block = hex('0000000001000000 01000000 01000000 0040 00e0');
const decodeAll = (messages, decoder = new Decoder()) => messages.map((message) => decoder.decode(message));

test('a block is read as the protocol lays it out', () => {
  const [, decoded] = decodeAll([hello, block]);
  expect(decoded).toMatchObject({ type: 'block', sample: 2 ** 32, count: 1, afterGap: true });
  expect([...decoded.data]).toEqual([0.5, -0.25]);
});

test('a gap accounts for the samples that it names', () => {
  const gap = JSON.stringify({ type: 'gap', sample: 2 ** 32 + 1, count: 9 });
  expect(decodeAll([hello, block, gap, hex('0a00000001000000 01000000 01000000 00000000')])[3].sample).toBe(
    2 ** 32 + 10,
  );
});

test.each([
  [[block], /before hello/],
  [[hello, block, block], /in place of 4294967297/],
  [[hello, block, '{"type":"end","sample":4294967299}'], /in place of/],
  [[hello, hex('00')], /no header/],
  [[hello, block.slice(0, 18)], /length/],
  [['null'], /not a JSON object/],
  [['{"type":"hello","protocol":2}'], /version 2/],
  [[hello, '{"type":"error","code":"X","message":"the cause"}'], /the cause/],
])('a broken stream is an error (%#)', (messages, pattern) => {
  expect(() => decodeAll(messages)).toThrow(pattern);
});

test.each([
  ['9000', 'ws://127.0.0.1:9000/'],
  [' localhost:9000/gains ', 'ws://localhost:9000/gains'],
  ['HTTP://[::1]:9000/?token=a#b', 'ws://[::1]:9000/?token=a'],
  ['https://bench.example', 'wss://bench.example/'],
])('"%s" is an address', (text, url) => {
  expect(serverUrl(text, 'ws').href).toBe(url);
});

test.each(['', 'tcp://localhost:1', '99999'])('"%s" is no address', (text) => {
  expect(() => serverUrl(text, 'ws')).toThrow(/not a server's address/);
});
