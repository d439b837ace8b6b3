// A semi-Markov chain as a chart: a node for each state, with one timer whose length and target are drawn.
import type { UniformStream } from '../random/keys.js';
import type { Spell, WeatherSettings } from '../scenario/schema.js';
import { formatTime } from '../scenario/units.js';
import { type Chart, createNode } from './chart.js';

const DEFAULT_DWELL_SIGMA = 0.5;

function drawDwellS(
  { meanDwell, dwell, dwellSigma = DEFAULT_DWELL_SIGMA }: Spell,
  random: UniformStream,
): number {
  if (dwell === 'fixed') return meanDwell;
  const exponential = -Math.log(1 - random());
  if (dwell === 'exponential') return meanDwell * exponential;
  // Box–Muller; the mean of e^(σz) is e^(σ²/2).
  const normal = Math.sqrt(2 * exponential) * Math.cos(2 * Math.PI * random());
  return meanDwell * Math.exp(dwellSigma * (normal - dwellSigma / 2));
}

export function markovChart({ markov, ramp }: WeatherSettings): Chart {
  const { states, start, ramp: rampS = ramp } = markov!;
  const nodes = new Map(
    Object.keys(states).map((name) => {
      const key = ['weather', 'markov', 'states', name];
      return [name, createNode({ name, key, act: { state: name, rampS }, isFinal: false })];
    }),
  );
  for (const [name, source] of nodes) {
    const possible = Object.entries(states[name].next).filter(([, weight]) => weight > 0);
    if (possible.length === 1 && possible[0][0] === name) continue;
    // By name, so that the order of keys in a file changes nothing.
    possible.sort(([a], [b]) => (a < b ? -1 : 1));
    let upTo = 0;
    const branches = possible.map(([state, weight]) => ({
      target: nodes.get(state)!,
      upTo: (upTo += weight),
    }));
    const spell = states[name];
    const words = `${formatTime(spell.meanDwell)}${spell.dwell === 'fixed' ? '' : ' on average'}`;
    source.timers = [{ source, branches, words, delayS: (random) => drawDwellS(spell, random) }];
  }
  return { initial: nodes.get(start!)!, nodes: [...nodes.values()] };
}
