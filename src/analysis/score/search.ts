// Finds a stretch of received bits anywhere in a long stretch of sent ones. Every run of 24 received bits, under every
// turn, goes into a hash table, and the sent bits are looked up in it. One run without an error is enough.
import { type Comparer, KEY_BITS, type Match } from './comparer.js';

export const PROBE_BITS = 1024;
export const MAX_PROBES = 8;
const KEY_MASK = (1 << KEY_BITS) - 1;
const KEYS_AT_ONCE = 4096;
/** A candidate is dropped early if it errs on over a third of these many bits. */
const GLANCE_BITS = 192;

/** Past the first few, one key in this many is followed up at most. Chance alone gives one in 256. */
const KEYS_PER_CANDIDATE = 32;

/** Whether a key repeats every 8 or 12 bits, as a run of zeros does. It would be found everywhere. */
const isDull = (key: number): boolean => key >> 8 === (key & 0xffff) || key >> 12 === (key & 0xfff);

/** `entries[slot]` is 1 + (probe·turns + turn)·PROBE_BITS + the offset at which the key starts. */
function indexOf(bits: Comparer, probes: readonly number[]): { keys: Int32Array; entries: Int32Array } {
  const { turns, bitsPerSymbol: step } = bits;
  const size = 1 << Math.ceil(Math.log2(2 * probes.length * turns.length * PROBE_BITS));
  const [keys, entries] = [new Int32Array(size), new Int32Array(size)];
  probes.forEach((position, probe) => {
    const seen = bits.received.from(position);
    turns.forEach(({ meant }, turn) => {
      for (let phase = 0; phase < step; phase++) {
        let key = 0;
        for (let at = phase; at + step <= PROBE_BITS; at += step) {
          key = ((key << step) | meant[seen[at]]) & KEY_MASK;
          if (at + step < KEY_BITS + phase || isDull(key)) continue;
          keys[key & (size - 1)] = key;
          entries[key & (size - 1)] = 1 + (probe * turns.length + turn) * PROBE_BITS + at + step - KEY_BITS;
        }
      }
    });
  });
  return { keys, entries };
}

function confirm(
  bits: Comparer,
  probes: readonly number[],
  entry: number,
  symbol: number,
): Match | undefined {
  const { turns, bitsPerSymbol: step } = bits;
  const variant = Math.floor(entry / PROBE_BITS);
  const position = probes[Math.floor(variant / turns.length)];
  const origin = position + (entry % PROBE_BITS) - symbol * step;
  const alignment = { origin, turn: turns[variant % turns.length] };
  const first = Math.max(bits.firstOf(alignment), Math.ceil((position - origin) / step));
  const end = Math.min(bits.endOf(alignment), Math.floor((position + PROBE_BITS - origin) / step));
  if ((end - first) * step < PROBE_BITS / 2) return undefined;
  if (bits.rateOf(bits.match(alignment, first, first + GLANCE_BITS / step)) > 1 / 3) return undefined;
  const match = bits.match(alignment, first, end);
  return bits.rateOf(match) < 0.3 && bits.isConvincing(match) ? match : undefined;
}

/**
 * Looks for the PROBE_BITS at each of the received positions `probes`, among the symbols from `first` to `end`.
 * Where the sent bits repeat, it takes the place whose origin is nearest `likelyOrigin`.
 */
export function search(
  bits: Comparer,
  probes: readonly number[],
  { first, end }: { first: number; end: number },
  likelyOrigin: number,
): Match | undefined {
  const step = bits.bitsPerSymbol;
  const keySymbols = KEY_BITS / step;
  const { keys, entries } = indexOf(bits, probes);
  const distance = ({ alignment }: Match): number => Math.abs(alignment.origin - likelyOrigin);
  let best: Match | undefined;
  let allowance = 256;
  for (let start = first; start + keySymbols <= end; start += KEYS_AT_ONCE * keySymbols) {
    // Origins only fall from here on.
    if (best && likelyOrigin - (Math.max(...probes) + PROBE_BITS - start * step) > distance(best)) break;
    const sent = bits.sent.labels(start, Math.min(KEYS_AT_ONCE * keySymbols, end - start)).slice();
    for (let at = 0; at + keySymbols <= sent.length; at += keySymbols) {
      let key = 0;
      for (let n = 0; n < keySymbols; n++) key = (key << step) | sent[at + n];
      const slot = key & (keys.length - 1);
      allowance += 1 / KEYS_PER_CANDIDATE;
      if (keys[slot] !== key || entries[slot] === 0 || allowance < 1) continue;
      allowance--;
      const match = confirm(bits, probes, entries[slot] - 1, start + at);
      if (match && (!best || distance(match) < distance(best))) best = match;
    }
  }
  return best;
}
