// What frames carry after their header: seeded bytes, a file's bytes, or an instrument's picture.
import { streamKey } from '../../random/keys.js';
import { choice, file } from '../../scenario/fields.js';
import { bytesOf, pictureOf } from '../../scenario/files.js';
import { LIMITS } from '../../scenario/limits.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import { type ImagerName, IMAGERS, rowsSent, scalingNote } from '../pictures/imagers.js';
import type { SourceRun } from '../source.js';
import type { FramingSettings } from './kinds.js';
import { filePayload, seededPayload } from './payload.js';

/** What it returns is good until the next call. */
export interface Content {
  /** A frame's bytes after the header. They depend on nothing but `index`, and a far one is as quick as a near one. */
  frame(index: number): { channel: number; data: Uint8Array };
  /** Present if every frame is on one virtual channel, and the XOR of all earlier frames' data is quick to find. */
  summable?: { channel: number; xorBefore(index: number): Uint8Array };
}

const DEFAULT_CHANNEL = 1;
const MAX_PICTURE_BYTES = 64 * 2 ** 20;
/** The data of a frame of 892 bytes. */
const IMAGER_DATA_BYTES = 886;

export const contentFields = {
  payload: file({ maxBytes: LIMITS.payloadBytes })
    .optional()
    .describe('A file whose bytes fill the frames, again and again.'),
  picture: file({ maxBytes: MAX_PICTURE_BYTES, as: 'picture' })
    .optional()
    .describe('A PNG or JPEG file, sent again and again as the satellite’s imagery.'),
  content: choice(['seeded', ...(Object.keys(IMAGERS) as ImagerName[])])
    .optional()
    .describe('Bytes from the seed, or the instrument that sends the picture, which is a test card if absent.'),
};

const imagerOf = ({ content }: FramingSettings): (typeof IMAGERS)[ImagerName] | undefined =>
  content === undefined || content === 'seeded' ? undefined : IMAGERS[content];

/** @param usual The imager that a picture gets if none is named. */
export function resolveContent(given: FramingSettings, dataBytes: number, usual?: ImagerName): FramingSettings {
  const { payload, picture, code } = given;
  const content = given.content ?? (picture === undefined ? undefined : usual);
  const key = picture === undefined ? 'content' : 'picture';
  const refuse = (reason: string): never => {
    throw new ScenarioProblem(['source', 'framing', key], reason);
  };
  if (given[key] === undefined) return given;
  if (payload !== undefined) refuse('cannot be given with payload. Keep one of them.');
  if (content === 'seeded') {
    return picture === undefined ? given : refuse('cannot be given with content: seeded. Keep one of them.');
  }
  if (content === undefined) refuse(`${code} frames carry no picture. Use a link such as goes-hrit.`);
  if (dataBytes !== IMAGER_DATA_BYTES) {
    const lengths = `${IMAGER_DATA_BYTES} data bytes in a frame, and these have ${dataBytes}`;
    refuse(`${content} needs ${lengths}. Use interleave 4, or content: seeded.`);
  }
  return { ...given, content };
}

export function describeContent(settings: FramingSettings): string {
  const imager = imagerOf(settings);
  if (imager) return `${settings.picture ?? 'a test card'} as ${imager.label}`;
  return settings.payload === undefined ? 'seeded bytes' : `the bytes of ${settings.payload}`;
}

export function createContent(
  settings: FramingSettings,
  run: SourceRun,
  { dataBytes, framesPerS }: { dataBytes: number; framesPerS: number },
): Content {
  const imager = run.payload ? undefined : imagerOf(settings);
  if (imager) {
    const picture = settings.picture === undefined ? undefined : pictureOf(run.files, settings.picture);
    const note = picture && scalingNote(imager, picture);
    if (note) run.reporter?.info(note);
    return imager.send(rowsSent(imager, picture), framesPerS);
  }
  const { payload: path, channel = DEFAULT_CHANNEL } = settings;
  const bytes = run.payload ?? (path === undefined ? undefined : bytesOf(run.files, path));
  const { field, xorBefore } = bytes
    ? filePayload(bytes, dataBytes)
    : seededPayload(streamKey(run.scenario.seed, 'frames'), dataBytes);
  return { frame: (index) => ({ channel, data: field(index) }), summable: { channel, xorBefore } };
}
