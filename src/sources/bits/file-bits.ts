// A file's bits, again and again, with no padding. For example, source: { type: qpsk, bits: sent.bin }.
import type { Reporter } from '../../errors.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import type { BitSource } from '../bit-source.js';
import { fillFrom } from '../coding/bytes.js';

export const BIT_FORMATS = ['packed', 'unpacked', 'text'] as const;
type BitFormat = (typeof BIT_FORMATS)[number];

const GROUP_BYTES = 4096;
const GROUP_BITS = 8 * GROUP_BYTES;

const isDigit = (byte: number): boolean => byte === 0x30 || byte === 0x31;
const isBlank = (byte: number): boolean => byte === 0x20 || byte === 0x09 || byte === 0x0a || byte === 0x0d;

const FORMATS: Record<BitFormat, { words: string; allows(byte: number): boolean }> = {
  unpacked: { words: 'a byte of 0 or 1 for each bit', allows: (byte) => byte < 2 },
  text: { words: 'the digits 0 and 1', allows: (byte) => isDigit(byte) || isBlank(byte) },
  packed: { words: '8 bits a byte, the highest first', allows: () => true },
};

function formatOf(file: Uint8Array, given: BitFormat | undefined, reporter?: Reporter): BitFormat {
  if (given) {
    const at = given === 'packed' ? -1 : file.findIndex((byte) => !FORMATS[given].allows(byte));
    if (at < 0) return given;
    const reason = `${given} means ${FORMATS[given].words}, but byte ${at} is ${file[at]}. Try packed.`;
    throw new ScenarioProblem(['source', 'bitsFormat'], reason);
  }
  const format = (['unpacked', 'text'] as const).find((name) => file.every(FORMATS[name].allows)) ?? 'packed';
  reporter?.info(`source.bits is read as ${FORMATS[format].words}; source.bitsFormat chooses otherwise`);
  return format;
}

function packedBits(file: Uint8Array): (bytes: Uint8Array, index: number) => void {
  return (bytes, index) => fillFrom(file, ((index % file.length) * GROUP_BYTES) % file.length, bytes);
}

function unpackedBits(bits: Uint8Array): (bytes: Uint8Array, index: number) => void {
  return (bytes, index) => {
    let at = ((index % bits.length) * GROUP_BITS) % bits.length;
    for (let n = 0; n < GROUP_BITS; n++) {
      bytes[n >> 3] |= (bits[at] & 1) << (7 - (n & 7));
      if (++at === bits.length) at = 0;
    }
  };
}

export function fileBits(file: Uint8Array, given?: BitFormat, reporter?: Reporter): BitSource {
  const format = formatOf(file, given, file.length > 0 ? reporter : undefined);
  const content = format === 'text' ? file.filter(isDigit) : file;
  if (content.length === 0) {
    const reason = 'the file holds no bits. Give one that does, or remove the key for random bits.';
    throw new ScenarioProblem(['source', 'bits'], reason);
  }
  const fill = format === 'packed' ? packedBits(content) : unpackedBits(content);
  return {
    groupBytes: GROUP_BYTES,
    group(index) {
      const bytes = new Uint8Array(GROUP_BYTES);
      fill(bytes, index);
      return bytes;
    },
  };
}
