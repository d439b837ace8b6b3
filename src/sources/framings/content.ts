// What frames carry after their header: seeded bytes, a file's bytes, or an instrument's picture.
import { streamKey } from '../../random/keys.js';
import { choice, file } from '../../scenario/fields.js';
import { bytesOf, type ScenarioFiles } from '../../scenario/files.js';
import { LIMITS } from '../../scenario/limits.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import { CONTENTS } from '../pictures/index.js';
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

/** An instrument's data, which `source.framing.content` names. */
export interface ContentKind {
  name: string;
  /** A phrase for `check`, such as "VIRR lines". */
  label: string;
  /** The presets that send it with their real coding. */
  presets: readonly string[];
  /** The bytes after each frame's header. */
  frameDataBytes: number;
  takesPicture: boolean;
  /** `picture` is the path whose content is in `files`. */
  create(options: { framesPerS: number; picture?: string; files?: ScenarioFiles }): Content;
}

const DEFAULT_CHANNEL = 1;
const MAX_PICTURE_BYTES = 64 * 2 ** 20;

export const contentFields = {
  payload: file({ maxBytes: LIMITS.payloadBytes })
    .optional()
    .describe('A file whose bytes fill the frames, again and again.'),
  picture: file({ maxBytes: MAX_PICTURE_BYTES, as: 'picture' })
    .optional()
    .describe('A PNG or JPEG file, sent again and again as the satellite’s imagery.'),
  content: choice(['seeded', ...CONTENTS.map(({ name }) => name)])
    .optional()
    .describe(
      'Bytes from the seed, or the instrument that sends the picture, which is a test card if absent.',
    ),
};

export const contentNamed = (name?: string): ContentKind | undefined =>
  CONTENTS.find((kind) => kind.name === name);

/** @param usual The content that a picture gets if none is named. */
export function resolveContent(given: FramingSettings, dataBytes: number, usual?: string): FramingSettings {
  const { payload, picture, code, content = usual } = given;
  const key = picture === undefined ? 'content' : 'picture';
  const refuse = (reason: string): never => {
    throw new ScenarioProblem(['source', 'framing', key], reason);
  };
  if (given[key] === undefined) return given;
  if (payload !== undefined) refuse('cannot be given with payload. Keep one of them.');
  const kind = contentNamed(content);
  if (picture !== undefined && !kind?.takesPicture) {
    refuse(`${content ?? code} frames carry none. Use a link such as goes-hrit.`);
  }
  if (kind && kind.frameDataBytes !== dataBytes) {
    const lengths = `${kind.frameDataBytes} data bytes in a frame, and these have ${dataBytes}`;
    refuse(`${content} needs ${lengths}. Use interleave 4, or content: seeded.`);
  }
  return { ...given, content };
}

export function describeContent({ content, picture, payload }: FramingSettings): string {
  const kind = contentNamed(content);
  if (kind) return kind.takesPicture ? `${picture ?? 'a test card'} as ${kind.label}` : kind.label;
  return payload === undefined ? 'seeded bytes' : `the bytes of ${payload}`;
}

export function createContent(
  settings: FramingSettings,
  run: SourceRun,
  { dataBytes, framesPerS }: { dataBytes: number; framesPerS: number },
): Content {
  const { files } = run;
  const kind = run.payload ? undefined : contentNamed(settings.content);
  if (kind) return kind.create({ framesPerS, picture: settings.picture, files });
  const { payload: path, channel = DEFAULT_CHANNEL } = settings;
  const bytes = run.payload ?? (path === undefined ? undefined : bytesOf(files, path));
  const { field, xorBefore } = bytes
    ? filePayload(bytes, dataBytes)
    : seededPayload(streamKey(run.scenario.seed, 'frames'), dataBytes);
  return { frame: (index) => ({ channel, data: field(index) }), summable: { channel, xorBefore } };
}
