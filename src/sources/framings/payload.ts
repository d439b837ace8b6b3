// Test data for frames. NRZ-M needs the parity of everything sent before a frame, so each kind of payload
// can give the XOR of all earlier data fields without making them.
import { FadecastError } from '../../errors.js';
import { asBytes } from '../../kernels/copy.js';
import { Workspace } from '../../kernels/workspace.js';
import type { StreamKey } from '../../random/keys.js';
import { fillFrom, once, OVERHANG_BYTES, placed } from '../coding/bytes.js';

/** What it returns is good until the next call. */
export interface Payload {
  /** The data field of frame `index`. */
  field(index: number): Uint8Array;
  /** field(0) ⊕ … ⊕ field(index − 1). */
  xorBefore(index: number): Uint8Array;
}

/** Field n is R(n) ⊕ R(n+1) for independent random R, so the XOR of a run of fields telescopes. */
export function seededPayload(key: StreamKey, fieldBytes: number): Payload {
  const space = new Workspace();
  const keyAt = placed(space, asBytes(key));
  const fieldAt = space.allocate(fieldBytes + OVERHANG_BYTES);
  const field = space.bytes.subarray(fieldAt, fieldAt + fieldBytes);
  const between = (first: number, end: number): Uint8Array => {
    space.kernels.seededBytes(fieldAt, fieldBytes, keyAt, first, end);
    return field;
  };
  return { field: (index) => between(index, index + 1), xorBefore: (index) => between(0, index) };
}

/** The XOR of a file's fields so far is kept at every this many. */
const CHECKPOINT_FIELDS = 64;

/** sum[(first + i) mod its length] ⊕= bytes[i]. */
function foldInto(sum: Uint8Array, bytes: Uint8Array, first = 0): Uint8Array {
  for (let at = 0, place = first; at < bytes.length; place = 0) {
    const end = Math.min(bytes.length, at + sum.length - place);
    while (at < end) sum[place++] ^= bytes[at++];
  }
  return sum;
}

/** Gives the XOR of the fields that the file's first `end` bytes fill, in one pass over the file at most. */
function prefixSums(file: Uint8Array, fieldBytes: number): (end: number) => Uint8Array {
  const stepBytes = CHECKPOINT_FIELDS * fieldBytes;
  const checkpoints: Uint8Array[] = [new Uint8Array(fieldBytes)];
  const from = (step: number, end: number): Uint8Array =>
    foldInto(checkpoints[step].slice(), file.subarray(step * stepBytes, end));
  return (end) => {
    const step = Math.floor(end / stepBytes);
    for (let next = checkpoints.length; next <= step; next++)
      checkpoints.push(from(next - 1, next * stepBytes));
    return from(step, end);
  };
}

export function checkPayload(file: Uint8Array): void {
  if (file.length > 0) return;
  const mend = 'Give a file with data, or remove source.framing.payload for seeded data.';
  throw new FadecastError('EMPTY_PAYLOAD', `The payload file is empty. ${mend}`);
}

/** The file's bytes in order, again and again, with no padding. */
export function filePayload(file: Uint8Array, fieldBytes: number): Payload {
  checkPayload(file);
  const offsetOf = (index: number): number => ((index % file.length) * fieldBytes) % file.length;
  const field = new Uint8Array(fieldBytes);
  const sumTo = prefixSums(file, fieldBytes);
  const oneLap = once(() => sumTo(file.length));
  return {
    field: (index) => fillFrom(file, offsetOf(index), field),
    xorBefore(index) {
      // Each lap of the file adds the same bytes, turned by where it begins. So the sum of laps can be doubled.
      const laps = (BigInt(index) * BigInt(fieldBytes)) / BigInt(file.length);
      const sum = new Uint8Array(fieldBytes);
      let place = 0;
      for (const digit of laps.toString(2)) {
        foldInto(sum, sum.slice(), place);
        place = (2 * place) % fieldBytes;
        if (digit === '0') continue;
        foldInto(sum, oneLap(), place);
        place = (place + file.length) % fieldBytes;
      }
      return foldInto(sum, sumTo(offsetOf(index)), place);
    },
  };
}
