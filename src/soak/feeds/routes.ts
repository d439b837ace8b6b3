// The ways in which the signal can reach a decoder.
import type { Pace } from '../../emulator/types.js';
import { SAMPLE_FORMATS, type SampleFormat } from '../../kernels/formats.js';
import { TRANSPORTS } from '../../server/transports/index.js';
import type { SoakSettings } from '../types.js';

export const WEBSOCKET = 'ws';

/** These do not wait for a slow receiver, so their losses would be blamed on the decoder. */
export const LOSSY_TRANSPORTS = ['udp', 'zmq-pub'];

export const ROUTES = ['stdin', 'file', WEBSOCKET, ...TRANSPORTS.map(({ name }) => name)].filter(
  (name) => !LOSSY_TRANSPORTS.includes(name),
);

const transportOf = (via: string): (typeof TRANSPORTS)[number] | undefined =>
  TRANSPORTS.find(({ name }) => name === via);

export const formatsOf = (via: string): readonly SampleFormat[] =>
  transportOf(via)?.formats ?? SAMPLE_FORMATS;

export const unpacedLossOf = (via: string): string | undefined => transportOf(via)?.unpacedLoss;

/** Real time where receivers discard what they cannot take, and where the weather waits on the decoder's output. */
export function paceOf({ pace, via, events }: SoakSettings): Pace {
  return pace ?? (unpacedLossOf(via) || events ? 'realtime' : 'max');
}
