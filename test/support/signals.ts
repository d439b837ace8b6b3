import { createEmulator } from '../../src/emulator/emulator.js';

export const NO_FADING = { states: { clear: { model: 'none' } } };

export function joined(arrays) {
  const whole = new Float32Array(arrays.reduce((sum, array) => sum + array.length, 0));
  arrays.reduce((at, array) => (whole.set(array, at), at + array.length), 0);
  return whole;
}

/** Runs an emulator to its end. `each` is called after every step. */
export async function drain(emulator, each = (step) => void step) {
  const steps = [];
  for await (const step of emulator.steps({ gains: true })) {
    steps.push(step);
    each(step);
  }
  return {
    iq: joined(steps.map((step) => step.iq.data)),
    gains: joined(steps.map((step) => step.gains.data)),
    events: steps.flatMap((step) => step.events),
  };
}

export const emulate = (scenario, options = {}) => drain(createEmulator({ seed: 1, ...scenario }, options));

/** A file in memory. */
export function memoryInput(iq, { kind = 'file', pieceSamples = Infinity } = {}) {
  return {
    kind,
    lengthSamples: kind === 'file' ? iq.length / 2 : undefined,
    read: async (first, most) => iq.slice(2 * first, 2 * (first + Math.min(most, pieceSamples))),
    close: async () => {},
  };
}

export function samplesOf(count, valueAt) {
  const iq = new Float32Array(2 * count);
  for (let n = 0; n < count; n++) iq.set(valueAt(n), 2 * n);
  return iq;
}

export const phasor = (turns) => [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
export const powerOf = (iq) => iq.reduce((sum, value) => sum + value * value, 0) / (iq.length / 2);
export const decibels = (power) => 10 * Math.log10(power);
export const minus = (a, b) => a.map((value, index) => value - b[index]);
export const largestError = (a, b) =>
  a.reduce((most, value, index) => Math.max(most, Math.abs(value - b[index])), 0);

/** The largest |z[n] − z[n − 1]|. */
export function largestStep(iq) {
  let most = 0;
  for (let at = 2; at < iq.length; at += 2)
    most = Math.max(most, Math.hypot(iq[at] - iq[at - 2], iq[at + 1] - iq[at - 1]));
  return most;
}

export const sameBits = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));
