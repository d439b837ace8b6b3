import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Agenda } from '../../src/weather/agenda.js';
import { Forecaster } from '../../src/weather/forecast.js';
import { Weather } from '../../src/weather/weather.js';
import { arbitraryWeather, END_SAMPLE } from './arbitrary-weather.js';

const runs = (numRuns) => ({ seed: 1, numRuns: Number(process.env.RUNS ?? numRuns) });

const brief = (cue, { node, held, endSample }) =>
  [cue.sample, cue.variant.state, cue.variant.revision, cue.rampSamples, node?.path, held, endSample].join();

/** The statechart alone: it is told of every sample, so nothing is folded. */
function eachSample(scenario, look) {
  const weather = new Weather(scenario);
  const orders = [];
  weather.follow((order) => orders.push(order));
  const seen = Array.from({ length: END_SAMPLE }, (_, sample) => (weather.advanceTo(sample), look(weather)));
  return { seen, orders };
}

const standing = (weather) => brief(weather.blend, weather.actor.getSnapshot().context);

test('the fold takes the statechart’s steps, at every sample', () => {
  const property = fc.property(arbitraryWeather, (scenario) => {
    const orders = [];
    const agenda = new Agenda(scenario, (order) => orders.push(order));
    const seen = Array.from({ length: END_SAMPLE }, (_, sample) => {
      agenda.seek(sample + 1);
      return brief(agenda.cue, agenda.course);
    });
    expect(JSON.stringify({ seen, orders })).toBe(JSON.stringify(eachSample(scenario, standing)));
  });
  fc.assert(property, runs(120));
});

test('after a seek the statechart goes on as if it had run all the way', () => {
  const look = (weather) => {
    const { isRamping, blend, nextSample, actor } = weather;
    const shares = isRamping && [...blend.from].map(([{ state }, share]) => [state, share]);
    return JSON.stringify([standing(weather), actor.getSnapshot().value, shares, nextSample]);
  };
  const starts = fc.array(fc.nat(END_SAMPLE - 60), { minLength: 1, maxLength: 5 });
  const property = fc.property(arbitraryWeather, starts, (scenario, firsts) => {
    const { seen } = eachSample(scenario, look);
    const samples = new Set(firsts.flatMap((first) => Array.from({ length: 60 }, (_, step) => first + step)));
    const weather = new Weather(scenario);
    for (const sample of [...samples].sort((a, b) => a - b)) {
      while (!weather.seek(sample, 7));
      weather.advanceTo(sample);
      expect(look(weather)).toBe(seen[sample]);
    }
  });
  fc.assert(property, runs(60));
});

test('a forecast from any sample has the statechart’s SNR, switches, drops and end', () => {
  const property = fc.property(arbitraryWeather, fc.nat(END_SAMPLE - 100), (scenario, from) => {
    const { seen, orders } = eachSample(scenario, (weather) => weather.actor.getSnapshot().context.endSample);
    const forecaster = new Forecaster(scenario);
    const last = orders.findLast(({ sample, noise }) => noise && sample <= from);
    expect(forecaster.snrDbAt(from)).toBe(last && (last.noise.snrDb ?? null));
    const faults = (cues) =>
      Array.from({ length: 100 }, (_, step) => {
        const past = cues.filter(({ sample }) => sample <= from + step);
        const isDropped = past.some(({ sample, drop }) => drop && from + step < sample + drop.samples);
        return [past.findLast(({ interferers }) => interferers)?.interferers.radar, isDropped].join();
      });
    expect(faults(forecaster.faultCues(from, from + 100))).toEqual(faults(orders));
    const endSample = new Forecaster(scenario).endSample(END_SAMPLE);
    expect(endSample < END_SAMPLE ? endSample : Infinity).toBe(seen.at(-1));
  });
  fc.assert(property, runs(60));
});
