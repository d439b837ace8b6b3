// The only place where wall time appears.
import { FadecastError, type Reporter } from '../errors.js';
import type { Pace } from './types.js';

/** After a stall, at most this much of the stream comes in a burst. The rest is late for good. */
const MAX_BURST_MS = 250;
const WARN_EVERY_MS = 10_000;
/** However busy the run is, timers and sockets get a turn this often. */
const TURN_MS = 4;
const PACES = { min: 1e-6, max: 1e6 };

export function paceFactor(pace: Pace): number {
  if (pace === 'max') return Infinity;
  if (pace === 'realtime') return 1;
  if (typeof pace === 'number' && pace >= PACES.min && pace <= PACES.max) return pace;
  const mend = `Use realtime, max, or a factor from ${PACES.min} to ${PACES.max}.`;
  throw new FadecastError('BAD_PACE', `"${pace}" is not a pace. ${mend}`);
}

/** Says when each block is due. Times count from one origin, so the pace does not drift. */
export class Pacer {
  private origin?: { sample: number; ms: number };
  private lateMs = 0;
  private lostMs = 0;
  private warnedMs = -Infinity;
  /** When the run last came back from a wait. Unset during one, which may itself take longer than a turn. */
  private turnMs?: number = performance.now();

  constructor(
    private readonly samplesPerS: number,
    private readonly reporter: Reporter,
  ) {}

  get lagS(): number {
    return (this.lostMs + this.lateMs) / 1000;
  }

  /** After a wait that was no fault of the machine's, such as a pause: the next block is due at once. */
  restart(): void {
    this.origin = undefined;
  }

  /** Milliseconds to wait before the block at `sample`. 0 asks for one turn of the event loop. */
  waitMs(sample: number): number | undefined {
    const nowMs = performance.now();
    const earlyMs = this.samplesPerS === Infinity ? 0 : this.earlyMs(sample, nowMs);
    if (earlyMs < 1 && nowMs - (this.turnMs ??= nowMs) < TURN_MS) return undefined;
    this.turnMs = undefined;
    return earlyMs < 1 ? 0 : earlyMs;
  }

  private earlyMs(sample: number, nowMs: number): number {
    const origin = (this.origin ??= { sample, ms: nowMs });
    const earlyMs = origin.ms + (1000 * (sample - origin.sample)) / this.samplesPerS - nowMs;
    this.lateMs = Math.max(0, Math.min(MAX_BURST_MS, -earlyMs));
    const lostMs = -earlyMs - MAX_BURST_MS;
    if (lostMs > 0) {
      origin.ms += lostMs;
      this.lostMs += lostMs;
      if (nowMs - this.warnedMs > WARN_EVERY_MS) {
        this.warnedMs = nowMs;
        const cause = `This machine or the input cannot keep the pace: the stream is ${this.lagS.toFixed(1)} s behind`;
        this.reporter.warn(`${cause}. No sample is lost. Lower the sample rate or the pace.`);
      }
    }
    return earlyMs;
  }
}
