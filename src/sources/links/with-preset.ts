// What a preset puts into a scenario.
import { z } from 'zod';
import { type Reporter, SILENT } from '../../errors.js';
import { choice, flag } from '../../scenario/fields.js';
import { type Preset, presetNamed, PRESETS } from '../../scenario/presets.js';
import { ScenarioProblem } from '../../scenario/problem.js';
import type { GivenScenario, ScenarioInput } from '../../scenario/schema.js';
import { findName } from '../../scenario/text.js';
import { contentNamed } from '../framings/content.js';
import type { FramingSettings } from '../framings/kinds.js';
import { sourceKindOf } from '../source-kinds.js';

const NAMES = PRESETS.map(({ name }) => name);

/** The keys of `link` that choose a downlink. */
export const presetFields = {
  preset: choice(NAMES)
    .optional()
    .describe('A satellite’s downlink: its carrier, waveform, sample rate and orbit height.'),
  framing: z
    .union([flag(), choice(['real'])], {
      error: 'must be real, for the link’s own coding, or false for random bits.',
    })
    .optional()
    .describe('real: the preset’s own coding and imagery. false: random bits in place of its frames.'),
};

/** The scenario that a preset's name stands for, in any case. Undefined if it names none. */
export function presetScenario(typed: string): ScenarioInput | undefined {
  const preset = presetNamed(findName(typed, NAMES));
  if (!preset) return undefined;
  const { name, title } = preset;
  return {
    name,
    description: title,
    link: { preset: name, framing: 'real' },
  };
}

export const takesPicture = ({ content }: Preset): boolean => contentNamed(content)?.takesPicture ?? false;

/** The preset's framing, to go under the scenario's own. */
function framingUnder(
  { link, source = {} }: GivenScenario,
  preset: Preset,
  reporter: Reporter,
): FramingSettings | undefined {
  const { name, coding, framing } = preset;
  const { code, payload, picture, content } = source.framing ?? {};
  const isOtherCode = code !== undefined && code !== (coding.code ?? 'ccsds');
  if (link?.framing === false || source.bits !== undefined || isOtherCode) return undefined;
  if (picture !== undefined && !content && !takesPicture(preset)) {
    const links = PRESETS.filter(takesPicture).map((other) => other.name);
    throw new ScenarioProblem(
      ['source', 'framing', 'picture'],
      `${name} sends none. Use ${links.join(', ')}.`,
    );
  }
  if (link?.framing === 'real' || picture !== undefined || content) {
    return { ...coding, ...(payload === undefined && preset.content && { content: preset.content }) };
  }
  if (link?.framing && !framing) {
    reporter.warn(`link.framing: true does not give ${name} its own coding. Write link.framing: real.`);
  }
  return framing;
}

/** `given` with the preset's values under its own. */
export function withPreset(given: GivenScenario, reporter = SILENT): GivenScenario {
  const preset = presetNamed(given.link?.preset);
  const wantsReal = given.link?.framing === 'real';
  if (!preset) {
    if (wantsReal)
      throw new ScenarioProblem(['link', 'framing'], 'real needs a link.preset. Add one, such as fy3d.');
    return given;
  }
  const { name, carrierHz, sampleRate, modulation, symbolRate, rolloff } = preset;
  const type = given.source?.type ?? (given.source?.path ? 'file' : modulation);
  const { fields } = sourceKindOf({ type });
  if (wantsReal && type !== modulation && 'framing' in fields) {
    reporter.warn(`${name}'s coding goes with ${modulation}, so this ${type} source does not send it.`);
  }
  const framing = type === modulation && framingUnder(given, preset, reporter);
  const source = {
    type,
    ...('symbolRate' in fields && { symbolRate }),
    ...('rolloff' in fields && rolloff && { rolloff }),
    ...given.source,
    ...(framing && { framing: { ...framing, ...given.source?.framing } }),
  };
  const delay = framing && preset.delayS;
  return { carrier: carrierHz, sampleRate, ...(delay && { delay }), ...given, source };
}
