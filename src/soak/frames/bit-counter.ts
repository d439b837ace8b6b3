// Scores a decoder that writes bits, and keeps where in the run its errors fell.
import type { BitFormatChoice } from '../../analysis/score/formats.js';
import { Scorer } from '../../analysis/score/scorer.js';
import type { Emulator } from '../../emulator/types.js';
import { codeOf, messageOf } from '../../errors.js';
import { reopenRun } from '../../setup/open-run.js';
import { modulationOf } from '../../sources/source-kinds.js';
import type { LineReader } from '../decoder/output.js';
import { endOf, type RunSpec, type SampleWindow } from '../types.js';
import { seconds } from '../words.js';
import { FrameSet } from './frame-set.js';
import { ListedGrid } from './grid.js';
import type { Counter, Reception } from './reception.js';

const SLOTS = 1 << 14;
/** Every receiver needs time to lock, and ends with bits in hand. Up to these shares of a run are not held against it. */
const GRACE = { start: 0.1, end: 0.02 };
/** The densest errors are looked for in this many parts of the run. */
const PARTS = 200;

export class BitCounter implements Counter {
  private readonly scorer: Scorer;
  /** For each slot of the run, the bits given in lock and the errors among them. */
  private readonly given = new Float64Array(SLOTS);
  private readonly errors = new Float64Array(SLOTS);
  private readonly lock = { from: Infinity, to: -Infinity };
  private readonly misfit: string[] = [];
  private pushedBytes = 0;
  private score?: Awaited<ReturnType<Scorer['finish']>>;
  private work = Promise.resolve();

  private constructor(
    private readonly spec: RunSpec,
    private readonly emulator: Emulator,
  ) {
    this.scorer = new Scorer(emulator, {
      format: spec.settings.bits as BitFormatChoice,
      ideal: false,
      onStretch: ({ fromSample, toSample, bits, errors, locked }) =>
        locked && this.add(fromSample, toSample, bits, errors),
    });
  }

  static async open(spec: RunSpec): Promise<BitCounter> {
    return new BitCounter(spec, await reopenRun(spec.scenario, spec.window));
  }

  /** No receiver writes more than a complex float for each sample. */
  get progress(): Counter['progress'] {
    return { identified: Math.min(this.pushedBytes, 8 * this.spec.window.samples), unnumbered: 0 };
  }

  reader(): LineReader {
    return { line() {}, end() {} };
  }

  /** It does not reject: `finish` reports any failure. */
  push(bytes: Buffer): Promise<void> {
    this.pushedBytes += bytes.length;
    this.work = this.work.then(() => this.take(bytes));
    return this.work.catch(() => {});
  }

  async finish(): Promise<void> {
    this.score = await this.work.then(() => this.scorer.finish()).finally(() => this.emulator.stop());
  }

  reception(counted: SampleWindow, stoppedSample: number): Reception {
    const { lock, score } = this;
    const start =
      lock.from <= counted.startSample + GRACE.start * counted.samples
        ? Math.max(lock.from, counted.startSample)
        : counted.startSample;
    const end = Math.min(
      stoppedSample,
      lock.to >= endOf(counted) - GRACE.end * counted.samples ? lock.to : Infinity,
    );
    const within = (from: number, to: number): { sent: number; bits: number; errors: number } => {
      const [a, b] = [from, to].map((sample) => Math.max(start, Math.min(end, sample)));
      // The slots at the ends of the lock are only partly filled.
      const [first, last] = [a <= lock.from ? -Infinity : a, b >= lock.to ? Infinity : b];
      const [bits, errors] = [this.given, this.errors].map((slots) =>
        a < b ? this.sum(slots, first, last) : 0,
      );
      return { sent: Math.max(bits, this.bitsBefore(b) - this.bitsBefore(a)), bits, errors };
    };
    const between = (from: number, to: number): { sent: number; received: number } => {
      const { sent, bits, errors } = within(from, to);
      return { sent, received: (sent + bits) / 2 - errors };
    };
    const all = within(start, end);
    const [bits, errors] = [all.bits, all.errors].map(Math.round);
    const { sent, received } = between(start, end);
    const edge = (part: number): number => start + ((end - start) * part) / PARTS;
    const wrong = Array.from({ length: PARTS }, (_, part) => between(edge(part), edge(part + 1))).map(
      (part) => part.sent - part.received,
    );
    const lockS = (start - counted.startSample) / this.spec.scenario.sampleRate;
    return {
      bits: { sentBits: Math.round(sent), bits, errors, slips: score!.slips },
      counts: {
        exact: true,
        sent,
        received,
        lost: sent - received,
        unfed: 0,
        duplicates: 0,
        stray: 0,
        corrupt: 0,
      },
      between,
      slots: this.lockedSlots(counted),
      wrongSample: Math.round(edge(wrong.indexOf(Math.max(...wrong)) + 0.5)),
      notes: [
        ...this.misfit,
        ...(this.pushedBytes === 0 ? ['The decoder wrote nothing to stdout, where its bits are read.'] : []),
        ...(this.pushedBytes > 0 && bits === 0
          ? ['The bits must be the demodulator’s, before any Viterbi, differential or frame decoding.']
          : []),
        ...(lockS > 0.001 * (counted.samples / this.spec.scenario.sampleRate)
          ? [`The ${seconds(lockS)} before the first lock are not counted.`]
          : []),
      ],
    };
  }

  /** Bytes that stop fitting their format are the decoder's fault, and no bit after them counts. */
  private async take(bytes: Buffer): Promise<void> {
    try {
      if (this.misfit.length === 0) await this.scorer.push(bytes);
    } catch (error) {
      if (codeOf(error) !== 'BAD_BITS') throw error;
      this.misfit.push(messageOf(error));
    }
  }

  private lockedSlots(counted: SampleWindow): Reception['slots'] {
    const { window } = this.spec;
    const ends = Array.from(
      this.given,
      (_, slot) => window.startSample + (window.samples * (slot + 1)) / SLOTS,
    );
    const good = new FrameSet(0, SLOTS);
    this.given.forEach((bits, slot) => bits > 0 && good.add(slot));
    return { grid: new ListedGrid(ends, counted), good };
  }

  private bitsBefore(sample: number): number {
    return this.emulator.symbolPosition(sample)! * modulationOf(this.spec.scenario.source)!.bitsPerSymbol;
  }

  /** Calls `visit` for each slot between two samples, with how much of the slot lies between them. */
  private overSlots(
    from: number,
    to: number,
    visit: (slot: number, share: number, span: number) => void,
  ): void {
    const { startSample, samples } = this.spec.window;
    const [a, b] = [from, to].map((sample) =>
      Math.max(0, Math.min(SLOTS, (SLOTS * (sample - startSample)) / samples)),
    );
    for (let slot = Math.floor(a); slot < b; slot++)
      visit(slot, Math.min(b, slot + 1) - Math.max(a, slot), b - a);
  }

  private sum(slots: Float64Array, from: number, to: number): number {
    let sum = 0;
    this.overSlots(from, to, (slot, share) => (sum += share * slots[slot]));
    return sum;
  }

  private add(from: number, to: number, bits: number, errors: number): void {
    this.lock.from = Math.min(this.lock.from, from);
    this.lock.to = Math.max(this.lock.to, to);
    this.overSlots(from, Math.max(to, from + 1), (slot, share, span) => {
      this.given[slot] += (bits * share) / span;
      this.errors[slot] += (errors * share) / span;
    });
  }
}
