// Finds our frames in hex dumps: rows that begin with an offset (GNU Radio, gr-satellites, xxd, hexdump -C),
// or a whole frame on one line, with or without spaces.
import { FRAME_ID, HEADER_BYTES } from '../../sources/ccsds/frames.js';
import type { LineReader } from '../decoder/output.js';

const ID_PAIRS = Array.from(FRAME_ID, (byte) => byte.toString(16).padStart(2, '0'));
/**
 * Two spaces end a row's bytes, but for the pair in the middle of a `hexdump -C` row. So does a word: another
 * thread's log line can land inside a row, and may begin with hex digits.
 */
const ROW =
  /^\s*(?:0x)?([\da-f]{4,8})(?:: +| {2})((?:[\da-f]{2} ){8} (?:[\da-f]{2} ?){1,8}|(?:[\da-f]{2} ?)+)(?!\w)/i;
/** From the first hex digit of a word, or after a sync marker. */
const ONE_LINE = new RegExp(
  `(?:(?<![\\da-f])|1a ?cf ?fc ?1d ?)(${ID_PAIRS.join(' ?')}(?: ?[\\da-f]{2}){3} ?00(?: ?[\\da-f]{2})*)(?!\\w)`,
  'i',
);
const SYNC_THEN_FRAME = new RegExp(`^(?:1acffc1d)?(${ID_PAIRS.join('')}.{${2 * HEADER_BYTES - 4},})`, 'i');

/** `onFrame` gets what was shown of each frame: its header at least, and `frameBytes` at most. */
export function hexDumpReader(frameBytes: number, onFrame: (bytes: Buffer) => void): LineReader {
  let digits = '';
  const end = (): void => {
    const frame = SYNC_THEN_FRAME.exec(digits)?.[1];
    if (frame) onFrame(Buffer.from(frame, 'hex').subarray(0, frameBytes));
    digits = '';
  };
  return {
    end,
    line(text) {
      const row = text.length < 2 * HEADER_BYTES && digits === '' ? null : ROW.exec(text);
      const offset = row ? parseInt(row[1], 16) : NaN;
      const continues = offset > 0 && 2 * offset === digits.length;
      if (!continues && digits !== '') end();
      if (continues || offset === 0) {
        digits += row![2].replaceAll(' ', '');
        if (digits.length >= 2 * frameBytes + (/^1a/i.test(digits) ? 8 : 0)) end();
      } else if (text.length >= 2 * HEADER_BYTES && !/^\s*[\da-f]{4,8}:/i.test(text)) {
        digits = ONE_LINE.exec(text)?.[1].replaceAll(' ', '') ?? '';
        if (digits !== '') end();
      }
    },
  };
}
