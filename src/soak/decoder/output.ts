// What a decoder writes, in bounded memory however much that is.
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';

/** Kept from each end of the output. */
const KEPT_OUTPUT_BYTES = 32 * 1024;
/** A longer line is cut into lines of about this length. */
const MAX_LINE_CHARACTERS = 1024 * 1024;

export class OutputLog {
  totalBytes = 0;
  private head = Buffer.alloc(0);
  private tail = Buffer.alloc(0);

  add(chunk: Buffer): void {
    this.totalBytes += chunk.length;
    const room = KEPT_OUTPUT_BYTES - this.head.length;
    if (room > 0) this.head = Buffer.concat([this.head, chunk.subarray(0, room)]);
    const rest = chunk.subarray(room).subarray(-KEPT_OUTPUT_BYTES);
    this.tail = Buffer.concat([this.tail, rest]).subarray(-KEPT_OUTPUT_BYTES);
  }

  text(): string {
    const omitted = this.totalBytes - this.head.length - this.tail.length;
    const gap = Buffer.from(omitted > 0 ? `\n[… ${omitted} bytes left out …]\n` : '');
    return stripVTControlCharacters(Buffer.concat([this.head, gap, this.tail]).toString());
  }
}

/** Takes the lines of one output stream. */
export interface LineReader {
  line(text: string): void;
  end(): void;
}

/** Cuts bytes into lines without colour codes. A carriage return ends a line too, as in a progress display. */
export class LineSplitter {
  private readonly utf8 = new StringDecoder();
  private partial = '';

  constructor(private readonly reader: LineReader) {}

  add(chunk: Buffer): void {
    const lines = this.utf8.write(chunk).split(/[\r\n]/);
    lines[0] = this.partial + lines[0];
    this.partial = lines.at(-1)!.length < MAX_LINE_CHARACTERS ? lines.pop()! : '';
    for (const line of lines) this.emit(line);
  }

  end(): void {
    this.emit(this.partial);
    this.reader.end();
  }

  private emit(line: string): void {
    if (line !== '') this.reader.line(line.includes('\x1b') ? stripVTControlCharacters(line) : line);
  }
}
