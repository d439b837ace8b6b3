import type { z } from 'zod';
import type { Reporter } from '../../errors.js';
import { choice, section } from '../../scenario/fields.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import { allFields } from '../all-fields.js';
import type { SourceRun } from '../source.js';
import { ccsds } from './ccsds.js';
import { contentFields, createContent, describeContent, resolveContent } from './content.js';
import { dvbs2Grb, dvbs2Ts } from './dvbs2.js';
import { aqua, fengyun3, fengyun3Mpt, meteorHrpt, metop, rdas, terra } from './fixed-chains.js';
import type { Framing, FramingKind } from './framing.js';
import { noaaHrpt } from './noaa-hrpt.js';
import { svissr } from './svissr.js';

export const FRAMING_KINDS = [
  ccsds,
  metop,
  fengyun3,
  fengyun3Mpt,
  aqua,
  terra,
  rdas,
  meteorHrpt,
  noaaHrpt,
  svissr,
  dvbs2Grb,
  dvbs2Ts,
] as const;

export const framingSchema = section({
  code: choice(FRAMING_KINDS.map(({ code }) => code))
    .optional()
    .describe('The link’s coding; ccsds if absent.'),
  ...allFields(FRAMING_KINDS),
  ...contentFields,
});

export type FramingSettings = z.output<typeof framingSchema>;

function kindOf({ code = 'ccsds' }: FramingSettings): FramingKind {
  return FRAMING_KINDS.find((kind) => kind.code === code)!;
}

function withDefaults(given: FramingSettings): FramingSettings {
  return { code: 'ccsds', ...kindOf(given).defaults, ...given };
}

export function resolveFraming(
  given: FramingSettings,
  sourceType: string,
  reporter: Reporter,
): FramingSettings {
  const { code, fields, sourceTypes, layout, imager } = kindOf(given);
  if (sourceTypes && !sourceTypes.includes(sourceType)) {
    const reason = `${code} frames are not sent in ${sourceType}. Set source.type to ${sourceTypes.join(' or ')}.`;
    throw new ScenarioProblem(['source', 'framing', 'code'], reason);
  }
  const settings = withDefaults(given);
  for (const key of Object.keys(given) as (keyof FramingSettings)[]) {
    if (key === 'code' || key in fields || key in contentFields) continue;
    reporter.warn(`source.framing.${key} has no effect on ${code} frames.`);
    delete settings[key];
  }
  return resolveContent(settings, layout(settings).dataBytes, imager);
}

export function describeFraming(settings: FramingSettings): string {
  return `${kindOf(settings).describe(settings)}, with ${describeContent(settings)}`;
}

/** The share of the channel bits that are the frames' own. */
export function informationShare(given: FramingSettings): number {
  const { informationBits, bitsPerFrame } = kindOf(given).layout(withDefaults(given));
  return informationBits / bitsPerFrame;
}

export function createFraming(settings: FramingSettings, run: SourceRun, bitsPerSymbol: number): Framing {
  const { source } = run.scenario;
  const { dataBytes, bitsPerFrame, create } = kindOf(settings).layout(settings);
  const framesPerS = (source.symbolRate! * bitsPerSymbol) / bitsPerFrame;
  return create(createContent(settings, run, { dataBytes, framesPerS }), source);
}
