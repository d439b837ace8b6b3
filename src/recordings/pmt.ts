// GNU Radio's serialised values (PMTs), as far as a file's header needs them. Numbers are big-endian.

export type Entries = Map<string, string | number | boolean | undefined>;

const [TRUE, FALSE, SYMBOL, INT32, DOUBLE, COMPLEX, NULL, PAIR, VECTOR, DICT, , UINT64, TUPLE, INT64] =
  Array(14).keys();
const MAX_DEPTH = 16;

/**
 * The plain entries of the dictionaries in `bytes`, which lie end to end. A dictionary is a list of (symbol, value)
 * pairs. Reading stops at the end, or at the first thing that is not understood.
 */
export function readDictionaries(bytes: Buffer): Entries {
  const entries: Entries = new Map();
  let at = 0;
  const take = (length: number): number => (at += length) - length;

  function value(depth: number): string | number | boolean | undefined {
    const tag = bytes.readUInt8(take(1));
    if (depth > MAX_DEPTH) throw new RangeError();
    if (tag === TRUE || tag === FALSE) return tag === TRUE;
    if (tag === INT32) return bytes.readInt32BE(take(4));
    if (tag === DOUBLE) return bytes.readDoubleBE(take(8));
    if (tag === UINT64) return Number(bytes.readBigUInt64BE(take(8)));
    if (tag === INT64) return Number(bytes.readBigInt64BE(take(8)));
    if (tag === SYMBOL) return bytes.toString('latin1', take(bytes.readUInt16BE(take(2))), at);
    if (tag === COMPLEX) take(16);
    else if (tag === TUPLE || tag === VECTOR)
      for (let left = bytes.readUInt32BE(take(4)); left > 0; left--) value(depth + 1);
    else if (tag === PAIR || tag === DICT) for (let left = 2; left > 0; left--) value(depth + 1);
    else if (tag !== NULL) throw new RangeError();
    return undefined;
  }

  try {
    while (at < bytes.length) {
      const tag = bytes[take(1)];
      if (tag === NULL) continue;
      // Older versions have no tag for a dictionary.
      if ((tag !== DICT && tag !== PAIR) || bytes[take(1)] !== PAIR) break;
      const [key, entry] = [String(value(0)), value(0)];
      if (!entries.has(key)) entries.set(key, entry);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return entries;
}
