// The package's `fadecast/client`, for Node and for browsers.
export { FadecastError } from '../errors.js';
export type { SampleFormat } from '../kernels/formats.js';
export { connect, gaplessBlocks } from './connect.js';
export { control, type ChangeAnswer, type Control } from './control.js';
export type { BlockMessage, StreamMessage } from './decoder.js';
export type {
  DropMessage,
  EndMessage,
  GapMessage,
  HelloMessage,
  Part,
  SourceDescription,
  WeatherMessage,
} from './protocol.js';
export type { ClientStatus, ReceiverStatus, ServerStatus } from './status.js';
