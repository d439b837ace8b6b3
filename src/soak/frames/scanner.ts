// Finds frames in a stream of bytes, with or without their markers and parity between them.
import type { Framing } from '../../sources/framings/framing.js';

/** In a dump of unknown bytes, a frame that is not intact must begin this near the start to be taken for one. */
const LEADING_BYTES = 16;

export interface FrameJudge {
  /** Whether the header of one of the run's frames is at `offset`. */
  beginsAt(bytes: Buffer, offset: number): boolean;
  /** Takes the frame if `bytes`, all of it or its beginning, are those that were sent. */
  takeIntact(bytes: Buffer): boolean;
  /** `bytes` is absent where the header is unreadable too. */
  takeCorrupt(bytes?: Buffer): void;
}

export function isOneFrame({ frameBytes, recordBytes, marker }: Framing, length: number): boolean {
  return [frameBytes, frameBytes + marker.length, recordBytes].includes(length);
}

export class FrameScanner {
  private pending: Buffer = Buffer.alloc(0);
  /** Where `pending` begins in the stream, and where the last frame ended. */
  private position = 0;
  private lastEnd?: number;
  /** The bytes between one frame and the next, once that has been seen. */
  private spacing?: number;

  /** `onlyFrames` says that the stream should hold nothing else, so that any other bytes are corrupt frames. */
  constructor(
    private readonly framing: Framing,
    private readonly judge: FrameJudge,
    private readonly onlyFrames: boolean,
  ) {}

  push(bytes: Buffer): void {
    this.pending = this.pending.length > 0 ? Buffer.concat([this.pending, bytes]) : bytes;
    this.scan(this.framing.frameBytes);
  }

  /** Ends the stream. The next byte begins another. */
  end(): void {
    const length = this.position + this.pending.length;
    // A dump of one frame may be cut short on purpose. The last of many was cut by the decoder's end.
    if (this.lastEnd === undefined && !this.onlyFrames) this.scan(this.framing.headerBytes);
    if (this.lastEnd === undefined && isOneFrame(this.framing, length)) this.judge.takeCorrupt();
    else if (this.lastEnd !== undefined || this.onlyFrames) this.chargeGap(length);
    [this.pending, this.position, this.lastEnd] = [Buffer.alloc(0), 0, undefined];
  }

  private scan(leastBytes: number): void {
    const { pending, framing } = this;
    let at = 0;
    for (; at + leastBytes <= pending.length; at++) {
      if (!this.judge.beginsAt(pending, at)) continue;
      const bytes = pending.subarray(at, at + framing.frameBytes);
      const start = this.position + at;
      const isIntact = this.judge.takeIntact(bytes);
      if (!isIntact && !this.mayBeginFrame(start)) continue;
      if (this.lastEnd !== undefined || this.onlyFrames) this.chargeGap(start);
      this.lastEnd = start + bytes.length;
      // A corrupt frame may be a short one, with the next beginning inside it.
      if (isIntact) at += bytes.length - 1;
      else this.judge.takeCorrupt(bytes);
    }
    this.pending = pending.subarray(at);
    this.position += at;
  }

  /** Data and parity look like a header now and then. */
  private mayBeginFrame(start: number): boolean {
    const { frameBytes, recordBytes, marker } = this.framing;
    if (this.lastEnd === undefined) return this.onlyFrames || start <= LEADING_BYTES;
    const [gap, most] = [start - this.lastEnd, recordBytes - frameBytes];
    const spacings = this.spacing === undefined ? [0, marker.length, most - marker.length] : [this.spacing];
    return gap >= most || spacings.includes(gap);
  }

  /** A gap with room for frames held some whose headers were damaged. */
  private chargeGap(end: number): void {
    const { frameBytes, recordBytes } = this.framing;
    const spacing = this.spacing ?? recordBytes - frameBytes;
    const gap = end - (this.lastEnd ?? 0);
    if (gap >= frameBytes) {
      const frames = Math.floor((gap + spacing / 2) / (frameBytes + spacing));
      for (let frame = 0; frame < frames; frame++) this.judge.takeCorrupt();
    } else if (gap >= 0 && this.lastEnd !== undefined && gap < frameBytes / 2) this.spacing = gap;
  }
}
