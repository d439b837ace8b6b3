// A DVB-S2 baseband frame to 64,800 coded bits: scrambler, BCH, LDPC (ETSI EN 302 307-1, 5.2.2 and 5.3).
import { Workspace } from '../../../kernels/workspace.js';
import { OVERHANG_BYTES, placed } from '../bytes.js';
import { type CyclicCode, cyclicEncoder, feedbackRows } from '../cyclic-code.js';
import { scrambler15 } from '../lfsr.js';
import { LDPC_ADDRESSES } from './ldpc-addresses.js';

export const CODED_BITS = 64_800;

/** With QPSK. `corrects` is the BCH code's t. */
export const CODE_RATES = {
  '2/5': { modcod: 3, basebandBits: 25_728, corrects: 12 },
  '5/6': { modcod: 9, basebandBits: 53_840, corrects: 10 },
  '8/9': { modcod: 10, basebandBits: 57_472, corrects: 8 },
  '9/10': { modcod: 11, basebandBits: 58_192, corrects: 8 },
};
export type CodeRate = keyof typeof CODE_RATES;

/** The BCH generator is the product of the first t of these. Bit k is the coefficient of x^k. */
const BCH_FACTORS = [
  0x1002d, 0x10173, 0x10fbd, 0x15a55, 0x11f2f, 0x1f7b5, 0x1af65, 0x17367, 0x10ea1, 0x175a7, 0x13a2d, 0x11ae3,
];
const GROUP_BITS = 360;
/** As the kernel lays out a row of parity bits. */
const LDPC_ROW_BYTES = 368;

function bchCode(dataBytes: number, corrects: number): CyclicCode {
  const generator = BCH_FACTORS.slice(0, corrects).reduce((product, factor) => {
    let sum = 0n;
    for (let k = 0; k <= 16; k++) if ((factor >> k) & 1) sum ^= product << BigInt(k);
    return sum;
  }, 1n);
  const parityBytes = 2 * corrects;
  const degree = BigInt(8 * parityBytes);
  /** x^(degree + bit) mod g(x). */
  const rowOfBit = (bit: number): number[] => {
    let rest = generator ^ (1n << degree);
    for (let step = 0; step < bit; step++) rest = (rest << 1n) ^ (rest >> (degree - 1n) ? generator : 0n);
    return Array.from({ length: parityBytes }, (_, i) =>
      Number((rest >> (degree - BigInt(8 * i + 8))) & 255n),
    );
  };
  return { dataBytes, parityBytes, rows: () => feedbackRows(rowOfBit) };
}

/** What it returns is good until the next call. */
export function fecEncoder(rate: CodeRate): (baseband: Uint8Array) => Uint8Array {
  const { basebandBits, corrects } = CODE_RATES[rate];
  const space = new Workspace();
  const groups = LDPC_ADDRESSES[rate].split(',').map((group) => group.trim().split(' ').map(Number));
  const rows = CODED_BITS / GROUP_BITS - groups.length;
  const addresses = placed(space, Uint16Array.from(groups.flatMap((group) => [group.length, ...group])));
  const scrambler = placed(space, scrambler15('000000010101001', basebandBits / 8));
  const appendBch = cyclicEncoder(space, bchCode(basebandBits / 8, corrects));
  const work = space.allocate((rows + 2) * LDPC_ROW_BYTES);
  const block = space.allocate(CODED_BITS / 8 + OVERHANG_BYTES);
  return (baseband) => {
    space.bytes.set(baseband, block);
    space.kernels.xorBytes(block, baseband.length, scrambler);
    appendBch(block);
    space.kernels.appendLdpc(block, groups.length, rows, addresses, work);
    return space.bytes.subarray(block, block + CODED_BITS / 8);
  };
}
