// Turns what was seen in a run into its verdict and figures.
import { faultSpans } from '../../faults/report.js';
import { stationSpans } from '../../link/station/faults.js';
import type { Scenario } from '../../scenario/schema.js';
import { Forecaster } from '../../weather/forecast.js';
import { defaultGrowthLimitMb, MEGABYTE } from '../decoder/memory.js';
import type { Consumption } from '../feeds/feed.js';
import { totalsByFault, type FaultSpan } from '../frames/by-fault.js';
import type { Counter, Reception } from '../frames/reception.js';
import {
  endOf,
  isShortfall,
  type Failure,
  type RunDetail,
  type RunOutcome,
  type RunSpec,
  type RunSummary,
  type SampleWindow,
} from '../types.js';
import { MAX_SPELLS, type ChannelLog, type Spell } from './channel-log.js';
import { notesOn } from './notes.js';
import type { DecoderRecord } from './observe.js';
import {
  faultBands,
  lostAtEnd,
  outages,
  recoveries,
  timeBins,
  totalsByState,
  weatherBands,
  withRamps,
} from './statistics.js';
import { judge } from './verdict.js';

export interface Observations extends DecoderRecord {
  consumption: Consumption;
  channel: ChannelLog;
  counter?: Counter;
  /** With the events that the decoder raised. */
  scenario: Scenario;
  pictures?: RunDetail['pictures'];
}

function spellsIn(spells: readonly Spell[], fromSample: number, toSample: number): Spell[] {
  return spells
    .map((spell) => ({ ...spell, from: Math.max(spell.from, fromSample), to: Math.min(spell.to, toSample) }))
    .filter(({ from, to }) => from < to);
}

function rampEnds(scenario: Scenario, fromSample: number, toSample: number): Map<number, number> {
  const cues = new Forecaster(scenario).spells(fromSample, toSample, MAX_SPELLS);
  return new Map(cues.map(({ sample, rampSamples }) => [sample, sample + rampSamples]));
}

function* faultsIn(scenario: Scenario, window: SampleWindow): Generator<FaultSpan> {
  const { sampleRate } = scenario;
  yield* faultSpans(scenario, window.startSample, endOf(window));
  for (const { name, fromS, toS } of stationSpans(
    scenario,
    window.startSample / sampleRate,
    endOf(window) / sampleRate,
  ))
    yield { name, from: fromS * sampleRate, to: toS * sampleRate };
}

export function summarise({ window: planned, settings }: RunSpec, seen: Observations): RunOutcome {
  const { ending, consumption, channel, memory, output, wallS, scenario } = seen;
  const { sampleRate } = scenario;
  const endSample = Math.min(endOf(planned), channel.endSample);
  const window = { ...planned, samples: endSample - planned.startSample };
  const firstSample = Math.min(
    endSample,
    window.startSample + Math.round((settings.leadInS ?? 0) * sampleRate),
  );
  const counted = { startSample: firstSample, samples: endSample - firstSample };
  const fedSample = consumption.short ? Math.min(endSample, consumption.sample) : endSample;
  const spells = spellsIn(channel.spells, firstSample, fedSample);

  const found = seen.counter?.reception(counted, fedSample);
  const reception = found?.isSilent ? undefined : found;
  const stretches = withRamps(spells, rampEnds(scenario, firstSample, fedSample), found);
  const figuresOf = (of?: Reception): NonNullable<RunSummary['ifCounted']> => ({
    frames: of?.bits ? undefined : of?.counts,
    byState: totalsByState(stretches, of, sampleRate),
    byFault: of && totalsByFault(faultsIn(scenario, counted), of, fedSample),
  });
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
    reception,
  });

  const failureOf = (): Failure => {
    const isInOutput = isShortfall(verdict) || verdict === 'corrupt';
    const inOutput = verdict === 'loss' ? gaps?.longest.startSample : (reception?.wrongSample ?? firstSample);
    const sample = Math.min(
      endSample,
      Math.max(window.startSample, (isInOutput ? inOutput : undefined) ?? consumption.sample),
    );
    return {
      sample,
      state: channel.stateAt(sample),
      latestSample: isInOutput ? endSample : Math.min(endSample, consumption.latestSample),
      status: ending.kind === 'exited' ? ending.status : undefined,
    };
  };
  const summary = {
    verdict,
    reason,
    failure: verdict === 'held' ? undefined : failureOf(),
    sampleRate,
    window,
    wallS,
    ...figuresOf(reception),
    bits: reception?.bits,
    ifCounted: found?.isSilent ? figuresOf(found) : undefined,
    changes: settings.events && scenario.changes,
    recoveries: framed ? recoveries(spells, framed, (state) => channel.levelDb(state), sampleRate) : [],
    outages: gaps,
    peakMemoryMb: memory.peakBytes > 0 ? memory.peakBytes / MEGABYTE : null,
    outputBytes: output.totalBytes,
  };
  const notes = notesOn(summary, settings, {
    memoryJudged: growth !== undefined,
    spells: spells.length,
    lostAtEnd: framed ? lostAtEnd(framed) : 0,
  });
  return {
    summary: {
      ...summary,
      notes: [...seen.notes, ...(consumption.notes ?? []), ...(reception?.notes ?? []), ...notes],
    },
    detail: {
      bins: found ? timeBins(found, counted, sampleRate) : [],
      weather: weatherBands(stretches, sampleRate),
      faults: faultBands(faultsIn(scenario, window), window, sampleRate),
      gain: channel.gain(sampleRate),
      memory: memory.points.map(({ sample, bytes }) => ({
        timeS: sample / sampleRate,
        megabytes: bytes / MEGABYTE,
      })),
      output: output.text(),
      pictures: seen.pictures,
    },
  };
}
