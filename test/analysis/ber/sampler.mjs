// The simplest receiver: it takes the signs of the sample at each symbol's peak, with no filter.
import { readFileSync } from 'node:fs';

const [samplesPerSymbol, path = 0] = process.argv.slice(2);
const iq = new Float32Array(new Uint8Array(readFileSync(path)).buffer);
const bits = new Uint8Array(iq.length / samplesPerSymbol);
process.stdout.write(bits.map((_, bit) => iq[2 * samplesPerSymbol * (bit >> 1) + (bit & 1)] < 0));
