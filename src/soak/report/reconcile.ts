// A run is judged alone. These are the verdicts that only the whole campaign can give.
import { plannedRun, type Campaign } from '../campaign/plan.js';
import { frameGridOf } from '../frames/grid.js';
import { NO_FRAME_CAUSES } from '../run/verdict.js';
import { isShortfall, type RunSummary } from '../types.js';

/** For a result stored without `ifCounted`. Each state gets its share of the time. */
function estimateCounts(
  campaign: Campaign,
  run: number,
  { byState, window, sampleRate }: RunSummary,
): RunSummary['ifCounted'] {
  const grid = frameGridOf(plannedRun(campaign, run).spec.scenario, window);
  if (!grid) return undefined;
  const sent = grid.end - grid.first;
  let [elapsedS, shared] = [0, 0];
  const rows = byState.map((row) => {
    const before = shared;
    shared = Math.round((sent * (elapsedS += row.seconds) * sampleRate) / window.samples);
    return { ...row, sent: shared - before };
  });
  const frames = {
    exact: false,
    sent,
    received: 0,
    lost: sent,
    unfed: sent - shared,
    duplicates: 0,
    stray: 0,
    corrupt: 0,
  };
  return { frames, byState: rows };
}

/** A decoder that shows its frames in one run lost them all in a run where it showed none. */
function counted(campaign: Campaign, run: number, summary: RunSummary): RunSummary {
  const counts = summary.ifCounted ?? estimateCounts(campaign, run, summary);
  if (!counts?.frames?.sent) return summary;
  const notes = summary.notes.filter((note) => !note.startsWith('Frames were not c'));
  if (summary.failure) return { ...summary, ...counts, notes };
  const { window } = summary;
  return {
    ...summary,
    ...counts,
    notes,
    verdict: 'no-frames',
    reason: `The decoder gave none of the ${counts.frames.sent} frames, though it showed frames in other runs. ${NO_FRAME_CAUSES}`,
    failure: {
      sample: window.startSample,
      state: counts.byState[0].state,
      latestSample: window.startSample + window.samples,
    },
    replay: { window, reproduced: false, windowsTried: 0, outOfTime: false },
  };
}

export function reconciled(
  campaign: Campaign,
  done: ReadonlyMap<number, RunSummary>,
): Map<number, RunSummary> {
  const showsFrames = [...done.values()].some(({ frames }) => frames);
  const entries = [...done].map(([run, stored]): [number, RunSummary] => {
    const summary = showsFrames && !stored.frames ? counted(campaign, run, stored) : stored;
    // A search must go past the limit to find it.
    const isExpected = campaign.search && isShortfall(summary.verdict);
    return [run, { ...summary, ifCounted: undefined, ...(isExpected && { failure: undefined }) }];
  });
  return new Map(entries);
}
