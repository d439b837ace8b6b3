// An ideal receiver for BPSK at four samples a symbol and roll-off 0.35, on a channel with no phase shift.
// It reads cf32 from stdin, and writes one byte for each bit.
const [REACH, ROLLOFF] = [24, 0.35];
const TAPS = Array.from({ length: 2 * REACH + 1 }, (_, n) => {
  const t = (n - REACH) / 4 + 1e-9;
  const top = Math.sin(Math.PI * t * (1 - ROLLOFF)) + 4 * ROLLOFF * t * Math.cos(Math.PI * t * (1 + ROLLOFF));
  return top / (Math.PI * t * (1 - (4 * ROLLOFF * t) ** 2));
});

let rest = Buffer.alloc(8 * REACH);
for await (const chunk of process.stdin) {
  const bytes = Buffer.concat([rest, chunk]);
  const iq = new Float32Array(new Uint8Array(bytes.subarray(0, bytes.length & ~7)).buffer);
  const bits = Buffer.alloc(Math.max(0, Math.floor((iq.length / 2 - TAPS.length) / 4) + 1));
  for (let k = 0; k < bits.length; k++) {
    let sum = 0;
    for (let n = 0; n < TAPS.length; n++) sum += TAPS[n] * iq[2 * (4 * k + n)];
    bits[k] = Number(sum < 0);
  }
  process.stdout.write(bits);
  rest = bytes.subarray(32 * bits.length);
}
