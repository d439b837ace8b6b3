// What travels on the dashboard's feed, for both of its ends. It is no public protocol.
import type { ServerStatus } from '../client/status.js';
import type { PathModel } from '../fading/path-model.js';
import type { Modulation } from '../sources/source.js';
import type { ChartView } from '../weather/chart-view.js';

export const FEED_PATH = '/dashboard/feed';
export const FRAMES_PER_S = 15;
/** Readings of h in a second of wall time. */
export const READINGS_PER_S = 500;
export const SPECTRUM_BINS = 1024;
/** The noise bandwidth of the Hann window. */
export const RESOLUTION_BINS = 1.5;

export interface StateView {
  name: string;
  /** The model and its figures, in a few words. */
  summary: string;
  /** One path with the same envelope as the state's h. Absent for a model with no law, such as recorded gains. */
  path?: PathModel;
  /** False where no single path has that envelope. `path` then has about its size. */
  exact: boolean;
}

/** Between two indices into `states`. Only Markov weather gives a probability. */
export type Transition = [from: number, to: number, probability?: number];

/** Comes first, and again when a state's settings have changed. */
export interface SetupMessage {
  type: 'setup';
  /** Tells a restarted server from a mended connection. */
  runId: string;
  name?: string;
  /** The source, sample rate, carrier and seed. */
  facts: string[];
  sampleRate: number;
  startS: number;
  endS: number | null;
  rampS: number;
  script: 'fixed' | 'timeline' | 'markov' | 'chart';
  chart?: ChartView;
  faults: { label: string; lines: string[] }[];
  /** The gain includes a link's losses, which a reading's envelope does not. */
  hasLink: boolean;
  states: StateView[];
  transitions: Transition[];
  /** The ideal points, when the constellation is taken at symbol instants. */
  symbols?: Modulation['points'];
}

export interface StatusMessage extends Omit<ServerStatus, 'states'> {
  type: 'status';
  /** The setup has them. */
  states: undefined;
  /** `clients` may hold only those with the most drops. */
  clientCount: number;
  /** Seconds of the stream in a second of wall time; at pace `max`, to within a factor of two. */
  speed: number;
  /** Of the last reading; null with none, or with no signal at all. */
  gainDb: number | null;
  /** With that gain and the sky's noise; null with no noise, or with several paths. */
  fadedSnrDb: number | null;
  /** The constellation has had a carrier offset taken out. */
  tracking: boolean;
}

export interface Spell {
  fromS: number;
  state: number;
}

export interface OutlookMessage {
  type: 'outlook';
  /** How far ahead to show. */
  spanS: number;
  /** `spells` is complete up to here. */
  untilS: number;
  spells: Spell[];
}

export interface EndMessage {
  type: 'end';
  error?: string;
  /** The saved scenario's text, since the server is about to go. Absent if it is large. */
  scenario?: string;
}

export type TextMessage = SetupMessage | StatusMessage | OutlookMessage | EndMessage;

export interface Reading {
  timeS: number;
  state: number;
  /** |h|. */
  gain: number;
  /** What the state's model describes; NaN during a ramp, which no model does. */
  envelope: number;
}

/** The binary message: what has been measured since the last one. */
export interface Frame {
  readings: Reading[];
  /** From the lowest frequency up. Empty until there are enough samples. */
  spectrumDb: Float32Array;
  /** Interleaved I, Q. */
  constellation: Float32Array;
}

/** Float64: two counts, then four values a reading. Float32: the spectrum, then the constellation. */
export function encodeFrame({ readings, spectrumDb, constellation }: Frame): ArrayBuffer {
  const doubles = [readings.length, spectrumDb.length];
  for (const { timeS, state, gain, envelope } of readings) doubles.push(timeS, state, gain, envelope);
  const buffer = new ArrayBuffer(8 * doubles.length + spectrumDb.byteLength + constellation.byteLength);
  new Float64Array(buffer, 0, doubles.length).set(doubles);
  const floats = new Float32Array(buffer, 8 * doubles.length);
  floats.set(spectrumDb);
  floats.set(constellation, spectrumDb.length);
  return buffer;
}

export function decodeFrame(buffer: ArrayBuffer): Frame {
  const [count, bins] = new Float64Array(buffer, 0, 2);
  const doubles = new Float64Array(buffer, 16, 4 * count);
  const floats = new Float32Array(buffer, 16 + doubles.byteLength);
  const readings = Array.from({ length: count }, (_, index) => {
    const [timeS, state, gain, envelope] = doubles.subarray(4 * index, 4 * index + 4);
    return { timeS, state, gain, envelope };
  });
  return { readings, spectrumDb: floats.subarray(0, bins), constellation: floats.subarray(bins) };
}
