// Watches a running decoder until it exits, hangs or outgrows its memory.
import { totalmem } from 'node:os';
import type { Decoder } from '../decoder/decoder.js';
import { MEGABYTE, type MemoryTrace } from '../decoder/memory.js';
import { HAS_PROC, memoryBytesOf } from '../decoder/process-tree.js';
import type { Feed } from '../feeds/feed.js';
import type { Counter } from '../frames/reception.js';
import type { SoakSettings } from '../types.js';

export type Ending =
  | { kind: 'exited'; status: number }
  | { kind: 'stalled'; afterEnd: boolean }
  | { kind: 'outgrew'; limitMb: number }
  /** By us, as --stop-after asks. `chattering` says that lines without numbers had not stopped coming. */
  | { kind: 'stopped'; chattering?: boolean };

export interface Watched {
  decoder: Decoder;
  feed: Feed;
  /** Called at each look, for what the decoder has given so far. */
  given(): Counter['progress'];
  /** Whether nothing more is wanted of the decoder. */
  isDone(): boolean;
  memory: MemoryTrace;
  settings: SoakSettings;
  signal: AbortSignal;
  onSample(sample: number): void;
}

/** Looks come quickly at first, so that a short run has enough memory readings, and slow down later. */
const LOOK_MS = { least: 20, most: 250, shareOfElapsed: 1 / 25 };
/** A longer pause between looks means that we were suspended, which is not the decoder's fault. */
const LONGEST_PAUSE_MS = 1000;

function defaultMemoryLimitMb(): number {
  return Math.floor(Math.min(totalmem(), process.constrainedMemory() || Infinity) / 2 / MEGABYTE);
}

export async function watch(watched: Watched): Promise<Ending> {
  const { decoder, feed, memory, settings, signal } = watched;
  const limitMb = settings.maxMemoryMb ?? defaultMemoryLimitMb();
  const began = performance.now();
  let [lastLook, lastProgress, lastLines, idleMs, linesOnlyMs] = [began, '', 0, 0, 0];

  const look = (): Ending | undefined => {
    const pids = decoder.pids();
    const { progress, waiting, ended } = feed.poll(pids);
    watched.onSample(feed.sample());
    if (HAS_PROC) memory.add(feed.sample(), memoryBytesOf(pids));
    if (memory.peakBytes > limitMb * MEGABYTE) return { kind: 'outgrew', limitMb };

    // A decoder may still be working through what it has read. New frames show that; other output does not.
    const { identified, unnumbered } = watched.given();
    if (watched.isDone()) return { kind: 'stopped' };
    const state = `${progress} ${ended && identified}`;
    const now = performance.now();
    const passedMs = Math.min(now - lastLook, LONGEST_PAUSE_MS);
    const isStill = waiting && state === lastProgress;
    idleMs = isStill && !(ended && unnumbered > lastLines) ? idleMs + passedMs : 0;
    linesOnlyMs = isStill && ended ? linesOnlyMs + passedMs : 0;
    [lastLook, lastProgress, lastLines] = [now, state, unnumbered];
    if (ended && settings.stopAfterS !== undefined) {
      if (idleMs >= 1000 * settings.stopAfterS) return { kind: 'stopped' };
      // A status line that --match takes for a frame would go on for ever.
      const chattering = linesOnlyMs >= 1000 * (settings.stallTimeoutS + settings.stopAfterS);
      return chattering ? { kind: 'stopped', chattering } : undefined;
    }
    return idleMs >= 1000 * settings.stallTimeoutS ? { kind: 'stalled', afterEnd: ended } : undefined;
  };

  let timer: NodeJS.Timeout | undefined;
  const noticed = new Promise<Ending>((resolve, reject) => {
    const again = (): void => {
      try {
        signal.throwIfAborted();
        const ending = look();
        if (ending) return resolve(ending);
      } catch (error) {
        return reject(error);
      }
      const delayMs = (lastLook - began) * LOOK_MS.shareOfElapsed;
      timer = setTimeout(again, Math.min(LOOK_MS.most, Math.max(LOOK_MS.least, delayMs)));
    };
    again();
  });
  const exited = decoder.exited.then((status): Ending => ({ kind: 'exited', status }));
  return Promise.race([noticed, exited, feed.done.then(() => noticed)]).finally(() => clearTimeout(timer));
}
