// Turns what was seen in a run into its verdict and figures.
import { defaultGrowthLimitMb, MEGABYTE, type MemoryTrace } from '../decoder/memory.js';
import type { OutputLog } from '../decoder/output.js';
import type { Consumption } from '../feeds/feed.js';
import type { FrameCounter } from '../frames/counter.js';
import type { Failure, RunOutcome, RunSpec, Verdict } from '../types.js';
import type { ChannelLog } from './channel-log.js';
import { notesOn } from './notes.js';
import { outages, recoveries, timeBins, totalsByState, weatherBands } from './statistics.js';
import { judge } from './verdict.js';
import type { Ending } from './watch.js';

export interface Observations {
  ending: Ending;
  consumption: Consumption;
  channel: ChannelLog;
  counter: FrameCounter;
  memory: MemoryTrace;
  output: OutputLog;
  wallS: number;
}

export function summarise({ scenario, window, settings }: RunSpec, seen: Observations): RunOutcome {
  const { ending, consumption, channel, memory, output, wallS } = seen;
  const { sampleRate } = scenario;
  const endSample = window.startSample + window.samples;
  const fedSample = consumption.short ? consumption.sample : endSample;
  const spells = channel.spells
    .filter(({ from }) => from < fedSample)
    .map((spell) => ({ ...spell, to: Math.min(spell.to, fedSample) }));
  const reception = seen.counter.reception(fedSample);
  const framed = reception?.framed;
  const gaps = framed && outages(framed, fedSample);

  const growth = memory.steadyGrowthBytes();
  const allowedBytes = (settings.maxGrowthMb ?? defaultGrowthLimitMb(wallS)) * MEGABYTE;
  const [verdict, reason] = judge({
    ending,
    consumption,
    settings,
    began: consumption.sample > window.startSample,
    leakedBytes: growth !== undefined && growth > allowedBytes ? growth : undefined,
    frames: reception?.counts,
  });

  const failureOf = (kind: Verdict): Failure => {
    const atOutage = kind === 'loss' && gaps?.longest;
    const sample = Math.max(window.startSample, atOutage ? atOutage.startSample : consumption.sample);
    return {
      sample,
      state: channel.stateAt(sample),
      latestSample: Math.min(endSample, kind === 'loss' ? endSample : consumption.latestSample),
      status: ending.kind === 'exited' ? ending.status : undefined,
    };
  };
  const summary = {
    verdict,
    reason,
    failure: verdict === 'held' ? undefined : failureOf(verdict),
    sampleRate,
    window,
    wallS,
    frames: reception?.counts,
    byState: totalsByState(spells, reception, sampleRate),
    recoveries: framed ? recoveries(spells, framed, (state) => channel.levelDb(state), sampleRate) : [],
    outages: gaps,
    peakMemoryMb: memory.peakBytes > 0 ? memory.peakBytes / MEGABYTE : null,
    outputBytes: output.totalBytes,
  };
  return {
    summary: {
      ...summary,
      notes: notesOn(summary, settings, { memoryJudged: growth !== undefined, spells: spells.length }),
    },
    detail: {
      bins: reception ? timeBins(reception, window, sampleRate) : [],
      weather: weatherBands(spells, sampleRate),
      gain: channel.gain(sampleRate),
      memory: memory.points.map(({ sample, bytes }) => ({
        timeS: sample / sampleRate,
        megabytes: bytes / MEGABYTE,
      })),
      output: output.text(),
    },
  };
}
