// Looks for a short stretch of the signal that makes the decoder fail as it did in the whole run.
import { endOf, type Replay, type RunSpec, type RunSummary, type SampleWindow } from '../types.js';

const SHORTEST_S = 0.1;
const SHORTEST_SAMPLES = 8192;
const SHORTEST_FRAMES = 16;
const GROWTH = 4;
/** A window starts a multiple of this into the run, so that a decoder cuts it into the same buffers. */
const ALIGN_SAMPLES = 4096;

function failsAlike(whole: RunSummary, trial: RunSummary): boolean {
  if (trial.verdict !== whole.verdict || trial.failure?.status !== whole.failure?.status) return false;
  // Any short window can fail while the decoder locks, so the errors must be where they were.
  if (whole.verdict === 'errors')
    return trial.bits!.errors > 0 === whole.bits!.errors > 0 && trial.failure!.state === whole.failure!.state;
  if (whole.verdict !== 'loss') return true;
  if (!trial.outages) return false;
  // Any short window can lose frames while the decoder locks. That is the loss we are after only if the
  // whole run's longest outage was also at its start.
  const [original, again] = [whole.outages!.longest, trial.outages.longest];
  if (original.startSample - whole.window.startSample < original.samples / original.frames) return true;
  const overlaps = again.startSample < endOf(original) && original.startSample < endOf(again);
  return trial.frames!.received > 0 && (overlaps || !whole.frames!.exact);
}

/** Windows round the failure, each longer than the last, and all shorter than the run. */
function* growingWindows(whole: RunSummary, shortest: number): Generator<SampleWindow> {
  const { window, failure } = whole;
  for (let reach = shortest; ; reach *= GROWTH) {
    const skipped = Math.max(0, failure!.sample - reach - window.startSample);
    const startSample = window.startSample + ALIGN_SAMPLES * Math.floor(skipped / ALIGN_SAMPLES);
    // Some signal must follow, or a decoder that stops reading would look like one that has finished.
    const end = Math.min(failure!.sample + reach, failure!.latestSample + shortest, endOf(window));
    if (end - startSample >= window.samples) return;
    yield { startSample, samples: end - startSample };
    if (skipped === 0 && end >= failure!.latestSample) return;
  }
}

function halvesOf({ startSample, samples }: SampleWindow): SampleWindow[] {
  const half = ALIGN_SAMPLES * Math.floor(samples / 2 / ALIGN_SAMPLES);
  return [
    { startSample: startSample + half, samples: samples - half },
    { startSample, samples: half },
  ];
}

/**
 * Tries ever longer windows until one fails alike, then halves that while a half still does.
 * `tryWindow` resolves to undefined once the time for the search is spent.
 */
export async function findReplay(
  spec: RunSpec,
  whole: RunSummary,
  tryWindow: (window: SampleWindow) => Promise<RunSummary | undefined>,
): Promise<Replay> {
  const replay: Replay = { window: whole.window, reproduced: false, windowsTried: 0, outOfTime: false };
  // --expect-frames counts the whole run, so no part of it can be judged for loss.
  if (whole.verdict === 'loss' && !whole.outages) return replay;
  // Any window that is short enough gives nothing.
  if (['no-frames', 'no-lock', 'miscount'].includes(whole.verdict)) return replay;
  const frameSamples = ['loss', 'corrupt'].includes(whole.verdict)
    ? whole.window.samples / whole.frames!.sent!
    : 0;
  const shortest = Math.ceil(
    Math.max(
      (SHORTEST_S + (spec.settings.leadInS ?? 0)) * spec.scenario.sampleRate,
      SHORTEST_SAMPLES,
      SHORTEST_FRAMES * frameSamples,
    ),
  );
  const adoptFirst = async (windows: Iterable<SampleWindow>): Promise<boolean> => {
    for (const window of windows) {
      const trial = await tryWindow(window);
      replay.outOfTime = !trial;
      if (!trial) return false;
      replay.windowsTried++;
      if (!failsAlike(whole, trial)) continue;
      Object.assign(replay, { window, reproduced: true });
      return true;
    }
    return false;
  };
  let found = await adoptFirst(growingWindows(whole, shortest));
  // A leak near the least that can be seen would show on one try and not on the next.
  while (found && whole.verdict !== 'leak' && replay.window.samples > 4 * shortest) {
    found = await adoptFirst(halvesOf(replay.window));
  }
  return replay;
}
