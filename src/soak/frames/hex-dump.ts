// Turns the hex dumps in a decoder's text into bytes: rows that begin with an offset (GNU Radio, xxd, hexdump -C, od),
// lines of bare digits (xxd -p), and digits inside a line, written as 7f01, 7f 01, \x7f\x01 or 0x7f, 0x01.
import type { LineReader } from '../decoder/output.js';

/**
 * Two spaces end a row's bytes, but for the pair in the middle of a `hexdump -C` row. So does a word: another
 * thread's log line can land inside a row, and may begin with hex digits.
 */
const ROW =
  /^\s*(?:0x)?([\da-f]{4,12})(?:: +| {2}|(?<=^\w{6}) (?=\w\w(?: |$)))((?:[\da-f]{2} ){8} (?:[\da-f]{2} ?){1,8}|(?:[\da-f]{2} ?)+)(?!\w)/i;
const BARE = /^(?:[\da-f]{2})+$/i;
const INSIDE = /(?<![\da-f])(?:(?:\\x|0x)?[\da-f]{2}(?:, ?|[ :])?){6,}(?!\w)/gi;
/** `xxd -p` wraps at this many bytes, wherever a frame may begin. */
const WRAPPED_BYTES = 30;
/** `hexdump` writes * for repeats of a row. More than this many bytes of them are not frames. */
const MOST_REPEATED_BYTES = 1 << 20;

export interface DumpSink {
  push(bytes: Buffer): void;
  /** Ends one dump. */
  end(): void;
}

const bytesOf = (digits: string): Buffer => Buffer.from(digits.replace(/\\x|0x|[ ,:]/gi, ''), 'hex');

/** `beginsFrame` says whether a line's bytes begin with a frame, and so begin a new dump. */
export function hexDumpReader(newSink: () => DumpSink, beginsFrame: (bytes: Buffer) => boolean): LineReader {
  const [rows, lines] = [newSink(), newSink()];
  let [nextOffset, repeats, width, wraps] = [0, false, 0, false];
  let lastRow: Buffer = Buffer.alloc(0);

  const addRow = (offset: number, bytes: Buffer): void => {
    const skipped = offset - nextOffset;
    if (repeats && skipped > 0 && skipped <= MOST_REPEATED_BYTES) rows.push(Buffer.alloc(skipped, lastRow));
    else if (skipped !== 0) rows.end();
    rows.push(bytes);
    [nextOffset, lastRow, repeats] = [offset + bytes.length, bytes, false];
  };
  return {
    line(text) {
      if (text === '*') return void (repeats = lastRow.length > 0);
      if (BARE.test(text)) {
        const [offset, bytes] = [parseInt(text, 16), Buffer.from(text, 'hex')];
        // `hexdump` ends with its last offset alone.
        if (repeats && text.length <= 12) return addRow(offset, Buffer.alloc(0));
        // A dump that wraps has lines of one width, and a shorter last one.
        const fits = bytes.length === width || (wraps && bytes.length < width);
        const continues = fits && (width === WRAPPED_BYTES || !beginsFrame(bytes));
        if (!continues) lines.end();
        [width, wraps] = [bytes.length, continues || bytes.length === WRAPPED_BYTES];
        return lines.push(bytes);
      }
      const row = ROW.exec(text);
      if (row) return addRow(parseInt(row[1], 16), bytesOf(row[2]));
      for (const [digits] of text.matchAll(INSIDE)) {
        lines.end();
        lines.push(bytesOf(digits));
        lines.end();
      }
    },
    end() {
      rows.end();
      lines.end();
    },
  };
}
