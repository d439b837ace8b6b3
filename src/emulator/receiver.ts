// A receiver's faults, in the order in which a signal meets them: interferer, local oscillator, mixer.
// The noise is circular, so it need not pass through the oscillator.
import { GaussianProcess } from '../fading/gaussian-process.js';
import { drawOscillator, type Oscillator } from '../kernels/oscillator.js';
import { CHUNK_SAMPLES, type Pointer, type Workspace } from '../kernels/workspace.js';
import { streamKey } from '../random/keys.js';
import type { ReceiverSettings, Scenario } from '../scenario/schema.js';
import { fromDb } from '../scenario/units.js';

/** Changes a complex buffer in place, for samples within one chunk. */
export type Stage = (signal: Pointer, firstSample: number, count: number) => void;

export function rotation(space: Workspace, oscillator: Oscillator): Stage {
  const phasor = space.scratch('phasor');
  return (signal, firstSample, count) => {
    drawOscillator(space, phasor, firstSample, count, oscillator);
    space.kernels.multiply(signal, count, signal, phasor);
  };
}

function interferer(space: Workspace, turnsPerSample: number, powerDb: number): Stage {
  const [phasor, level] = [space.scratch('phasor'), space.buffer()];
  space.kernels.fill(level, CHUNK_SAMPLES, Math.sqrt(fromDb(powerDb)));
  return (signal, firstSample, count) => {
    drawOscillator(space, phasor, firstSample, count, { turnsPerSample });
    space.kernels.scaleAdd(signal, count, phasor, level);
  };
}

function phaseNoise(space: Workspace, process: GaussianProcess, rmsTurns: number): Stage {
  const [phasor, turns] = [space.scratch('phasor'), space.scratch('turns')];
  return (signal, firstSample, count) => {
    process.draw(turns, firstSample, count, rmsTurns);
    space.kernels.rotate(phasor, count, 0, 0, turns);
    space.kernels.multiply(signal, count, signal, phasor);
  };
}

/** The stages before the noise is added. A fault that is not asked for has none. */
export function frontEnd(space: Workspace, { receiver = {}, sampleRate, seed }: Scenario): Stage[] {
  const { frequencyOffsetHz = 0, frequencyDriftHzPerS = 0 } = receiver;
  const stages: Stage[] = [];
  if (receiver.interferer) {
    stages.push(interferer(space, receiver.interferer.frequencyHz / sampleRate, receiver.interferer.powerDb));
  }
  if (frequencyOffsetHz !== 0 || frequencyDriftHzPerS !== 0) {
    const at = (sample: number): number => (frequencyDriftHzPerS / 2) * (sample / sampleRate) ** 2;
    const wander = frequencyDriftHzPerS === 0 ? undefined : { at, cellSamples: CHUNK_SAMPLES };
    stages.push(rotation(space, { turnsPerSample: frequencyOffsetHz / sampleRate, wander }));
  }
  if (receiver.phaseNoise) {
    const { rmsDeg, bandwidthHz } = receiver.phaseNoise;
    const key = streamKey(seed, 'phase noise');
    stages.push(
      phaseNoise(space, new GaussianProcess(space, key, 'gaussian', bandwidthHz / sampleRate), rmsDeg / 360),
    );
  }
  return stages;
}

/** Q′ = g·(Q·cos φ − I·sin φ), and then the DC offset. Undefined for a perfect mixer. */
export function mixer(space: Workspace, receiver: ReceiverSettings = {}): Stage | undefined {
  const { iqGainDb = 0, iqPhaseDeg = 0, dcOffset: { i, q } = { i: 0, q: 0 } } = receiver;
  if (!(iqGainDb || iqPhaseDeg || i || q)) return undefined;
  const gain = Math.sqrt(fromDb(iqGainDb));
  const skew = (iqPhaseDeg * Math.PI) / 180;
  const [fromI, fromQ] = [-gain * Math.sin(skew), gain * Math.cos(skew)];
  return (signal, _, count) => space.kernels.affine(signal, count, fromI, fromQ, i, q);
}
