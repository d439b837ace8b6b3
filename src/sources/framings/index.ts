import type { z } from 'zod';
import type { Reporter } from '../../errors.js';
import { choice, file, section } from '../../scenario/fields.js';
import { LIMITS } from '../../scenario/limits.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import { allFields } from '../kinds.js';
import type { SourceRun } from '../source.js';
import { ccsds } from './ccsds.js';
import type { Framing, FramingKind } from './framing.js';

export const FRAMING_KINDS = [ccsds] as const;

export const framingSchema = section({
  code: choice(FRAMING_KINDS.map(({ code }) => code))
    .optional()
    .describe('The link’s coding; ccsds if absent.'),
  ...allFields(FRAMING_KINDS),
  payload: file({ maxBytes: LIMITS.payloadBytes })
    .optional()
    .describe('A file whose bytes fill the frames. Absent, they come from the seed.'),
});

export type FramingSettings = z.output<typeof framingSchema>;

function kindOf({ code = 'ccsds' }: FramingSettings): FramingKind {
  return FRAMING_KINDS.find((kind) => kind.code === code)!;
}

function withDefaults(given: FramingSettings): FramingSettings {
  return { code: 'ccsds', ...kindOf(given).defaults, ...given };
}

export function resolveFraming(given: FramingSettings, type: string, _reporter: Reporter): FramingSettings {
  const { code, sourceTypes } = kindOf(given);
  if (sourceTypes && !sourceTypes.includes(type)) {
    throw new ScenarioProblem(['source', 'type'], `${code} frames need ${sourceTypes.join(' or ')}.`);
  }
  void _reporter;
  return withDefaults(given);
}

export const describeFraming = (settings: FramingSettings): string => kindOf(settings).describe(settings);

export const informationShare = (given: FramingSettings): number =>
  kindOf(given).informationShare(withDefaults(given));

/** Undefined for a source without frames. */
export function framingOf(run: SourceRun): Framing | undefined {
  const settings = run.scenario.source.framing;
  return settings && kindOf(settings).create(settings, run);
}
