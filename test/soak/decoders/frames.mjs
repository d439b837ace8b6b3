// A small receiver for BPSK at four samples a symbol, NRZ-L, interleave 1, on a channel with no phase shift.
// It corrects nothing: a frame is good only if every C2 bit agrees with the C1 bits.
// Usage: frames.mjs number|plain|hex|spoilt|binary|text [FILE|PORT]
import { createReadStream } from 'node:fs';
import { connect } from 'node:net';

const [style, from] = process.argv.slice(2);
const FRAME_BITS = 8 * 255;
/** The coded sync marker, less the 12 symbols that depend on the frame before. */
const MARKER = 0x035d49c24ff2686bn.toString(2).padStart(64, '0').slice(12);
const RANDOMISER = [1, 1, 1, 1, 1, 1, 1, 1];
for (let n = 8, s = RANDOMISER; n < FRAME_BITS; n++) s[n] = s[n - 1] ^ s[n - 3] ^ s[n - 5] ^ s[n - 8];

function decode(symbols) {
  const u = [0, 1, 1, 1, 0, 1];
  for (let k = 0, n = 6; k < FRAME_BITS; k++, n++) {
    u[n] = symbols[2 * k] ^ u[n - 1] ^ u[n - 2] ^ u[n - 3] ^ u[n - 6];
    if (symbols[2 * k + 1] ^ u[n] ^ u[n - 2] ^ u[n - 3] ^ u[n - 5] ^ u[n - 6]) return;
  }
  const frame = Buffer.alloc(223);
  for (let k = 0; k < 8 * 223; k++) frame[k >> 3] |= (u[k + 6] ^ RANDOMISER[k]) << (7 - (k & 7));
  const number = frame.readUIntBE(2, 3);
  if (style === 'spoilt' && number % 10 === 5) frame[100] ^= 1;
  if (style === 'binary') return void process.stdout.write(frame);
  console.log(
    {
      text: `message ${frame.toString('base64', 6, 20)}`,
      number: `good frame ${number}`,
      plain: 'good frame',
    }[style] ?? frame.toString('hex'),
  );
}

const input = !from
  ? process.stdin
  : /^\d+$/.test(from)
    ? connect(from, '127.0.0.1')
    : createReadStream(from);
let [rest, symbols] = [Buffer.alloc(0), ''];
for await (const chunk of input) {
  const bytes = Buffer.concat([rest, chunk]);
  const whole = bytes.length - (bytes.length % 32);
  for (let at = 0; at < whole; at += 32) symbols += bytes.readFloatLE(at) < 0 ? '1' : '0';
  rest = bytes.subarray(whole);
  for (let at; (at = symbols.indexOf(MARKER)) >= 0;) {
    const start = at + MARKER.length;
    if (symbols.length < start + 2 * FRAME_BITS) break;
    symbols = symbols.slice(start);
    decode(symbols);
  }
}
