// Worker threads for render, serve and soak: when they are hired, and how far ahead they work.
import { availableParallelism } from 'node:os';
import type { Crew, Span } from '../emulator/crew.js';
import { paceFactor } from '../emulator/pacer.js';
import { checkCount } from '../emulator/plan.js';
import type { Emulator } from '../emulator/types.js';
import { type Reporter, SILENT } from '../errors.js';
import { accelerator } from '../kernels/accelerator.js';
import { floorPowerOfTwo } from '../kernels/curve.js';
import { takesInput } from '../scenario/resolve-signal.js';
import type { Change, Scenario } from '../scenario/schema.js';
import { parseCount } from '../scenario/units.js';
import { parseFlag } from '../setup/run-flags.js';
import { Lookahead, SPARE_STRIPES, STRIPES_PER_THREAD, type Wants } from './lookahead.js';
import { Pool } from './pool.js';

/** With `auto`, the run hires workers once it proves to need them. */
export type Threads = number | 'auto';

export interface CrewOptions {
  reporter?: Reporter;
  /** False if no live change will come, so that workers may go far ahead. */
  isSteered?: boolean;
}

export const THREADS_HELP = 'worker threads, or auto for as many as the run needs; they change no bit';
const MAX_THREADS = 64;
/** Each worker takes some 40 MB. Two keep every preset's pace with the accelerator; without it, more may be needed. */
const AUTO_THREADS = { usual: 2, pacedInWebAssembly: 4 };
export const MOST_STRIPE_SAMPLES = 2 ** 18;
/** A live change that names no time begins after the samples that have been ordered, so those are kept to this long. */
const AHEAD_S = 0.04;
/** The load is judged over this long. The first such time is passed over, since it holds the compiling. */
const WATCH_MS = 150;
/** Workers are hired when samples take this share of the main thread, which in a server also sends them. */
const BUSY_SHARE = { paced: 0.4, unpaced: 0.6 };
/** A paced stream this fast gets its workers before it begins. */
const FAST_SAMPLES_PER_S = 30e6;
/** Its workers first make this many samples each. Until their code is compiled they would fall half a second behind. */
const REHEARSAL_SAMPLES = 2 ** 24;
/** Less work than this is done by the time that workers have started and warmed up. */
const WORTH_MS = 700;

export function parseThreads(text = 'auto'): Threads {
  if (text === 'auto') return text;
  const threads = parseFlag('--threads', text, parseCount);
  checkCount('--threads', threads, 1, MAX_THREADS);
  return threads;
}

function autoThreads(emulator: Emulator): number {
  const needsMore = emulator.status().pace !== 'max' && accelerator().absence;
  return Math.min(availableParallelism(), AUTO_THREADS[needsMore ? 'pacedInWebAssembly' : 'usual']);
}

/** The emulator's option `crew`. */
export function threadCrew(
  threads: Threads,
  options: CrewOptions = {},
): (emulator: Emulator) => Crew | undefined {
  return (emulator) => {
    const count = threads === 'auto' ? autoThreads(emulator) : threads;
    const { source } = emulator.scenario;
    if (count === 1) return undefined;
    if (!takesInput(source) || source.type === 'file')
      return new ThreadCrew(emulator, count, threads !== 'auto', options);
    if (threads !== 'auto') {
      options.reporter?.warn(
        'A pipe can only be read in order, so this runs on one thread. Save it to a file to use more.',
      );
    }
    return undefined;
  };
}

class ThreadCrew implements Crew {
  private readonly pacedSamplesPerS: number;
  /** Whether the run waits for the workers to start, and does not go on alone meanwhile. */
  private readonly waits: boolean;
  private isNeeded: boolean;
  private isClosed = false;
  private team?: { pool: Pool; lookahead: Lookahead };
  private watch = { startMs: NaN, usage: process.cpuUsage(), workMs: 0, samples: 0, isFirst: true };
  private mostSamplesAhead = Infinity;

  constructor(
    private readonly emulator: Emulator,
    private readonly threads: number,
    isDemanded: boolean,
    private readonly options: CrewOptions,
  ) {
    const { sampleRate, weather } = emulator.scenario;
    this.pacedSamplesPerS = paceFactor(emulator.status().pace) * sampleRate;
    this.waits = this.isNeeded = isDemanded || this.isFast;
    // A chart's events answer the signal, so they must not fall far behind it at any pace.
    const closesLoop = options.isSteered !== false && weather.chart !== undefined;
    this.limitAhead(closesLoop && !this.isPaced ? sampleRate : this.pacedSamplesPerS);
    // They rehearse while the server waits for its clients.
    if (this.isFast) this.team = this.hire();
  }

  get nextSample(): number {
    return this.team?.lookahead.nextSample ?? 0;
  }

  private get isPaced(): boolean {
    return Number.isFinite(this.pacedSamplesPerS);
  }

  private get isFast(): boolean {
    return this.isPaced && this.pacedSamplesPerS >= FAST_SAMPLES_PER_S;
  }

  ready(sample: number, wants: Wants): Promise<void> | number {
    if (!this.isNeeded || this.isClosed) return 0;
    const { pool, lookahead } = (this.team ??= this.hire());
    if (pool.failure) {
      // The run goes on alone, and meets a fault of the input at the sample where one thread would.
      const { reporter = SILENT } = this.options;
      if (!pool.failure.isExpected)
        reporter.warn(`A worker failed, so one thread does the rest: ${pool.failure.failure}`);
      this.close();
      return 0;
    }
    if (!pool.hasStarted) return this.waits ? pool.news() : 0;
    return lookahead.ready(sample, wants);
  }

  take(sample: number, count: number): Span {
    return this.team!.lookahead.take(sample, count);
  }

  noteOwnWork(count: number, elapsedMs: number): void {
    this.team?.lookahead.noteStep();
    if (this.isNeeded) return;
    const { watch, emulator } = this;
    const nowMs = performance.now();
    watch.startMs ||= nowMs - elapsedMs;
    watch.workMs += elapsedMs;
    watch.samples += count;
    if (nowMs - watch.startMs < WATCH_MS) return;
    this.watch = { startMs: nowMs, usage: process.cpuUsage(), workMs: 0, samples: 0, isFirst: false };
    // On a busy machine much of the elapsed time is other programs', and more threads would not help.
    const { user, system } = process.cpuUsage(watch.usage);
    const share = Math.min(watch.workMs, (user + system) / 1000) / (nowMs - watch.startMs);
    if (watch.isFirst || share < BUSY_SHARE[this.isPaced ? 'paced' : 'unpaced']) return;
    const samplesPerMs = watch.samples / watch.workMs;
    this.isNeeded = (emulator.endSample - emulator.status().sample) / samplesPerMs > WORTH_MS;
    if (this.isNeeded && this.options.isSteered !== false)
      this.limitAhead(1000 * samplesPerMs * this.threads);
  }

  tell(change: Change): void {
    if (change.sample >= this.nextSample) return this.team?.pool.tellAll({ change });
    // Workers have passed the change, and a channel cannot go back.
    this.team!.lookahead.rewind(change.sample);
    this.team!.pool.tellAll({ scenario: this.scenario() });
  }

  close(): void {
    this.team?.pool.close();
    this.team = undefined;
    this.isClosed = true;
  }

  private limitAhead(samplesPerS: number): void {
    this.mostSamplesAhead = Math.min(this.mostSamplesAhead, AHEAD_S * samplesPerS);
  }

  /** The run with its changes so far. A saved one with no end would stop where it has come to. */
  private scenario(): Scenario {
    const { startSample, endSample } = this.emulator;
    return {
      ...this.emulator.saveScenario(),
      samples: Number.isFinite(endSample) ? endSample - startSample : undefined,
    };
  }

  private rehearsalSamples(): number {
    const { startSample, endSample, scenario } = this.emulator;
    const isWorthIt = this.isFast && endSample - startSample > 2 * REHEARSAL_SAMPLES;
    return isWorthIt && !takesInput(scenario.source) ? REHEARSAL_SAMPLES : 0;
  }

  private hire(): { pool: Pool; lookahead: Lookahead } {
    const { emulator, threads } = this;
    const stripes = STRIPES_PER_THREAD * threads;
    // More threads take shorter stripes, so that the rings stay small.
    const longest = Math.min(
      (2 * MOST_STRIPE_SAMPLES) / Math.min(threads, 8),
      this.mostSamplesAhead / stripes,
    );
    const stripeSamples = floorPowerOfTwo(longest);
    const pool = new Pool(
      { scenario: this.scenario(), rehearsalSamples: this.rehearsalSamples() },
      threads,
      (stripes + SPARE_STRIPES) * stripeSamples,
    );
    const lengthAt = (sample: number): number =>
      Math.min(stripeSamples - (sample % stripeSamples), emulator.endSample - sample);
    return { pool, lookahead: new Lookahead(pool, stripes, lengthAt) };
  }
}
