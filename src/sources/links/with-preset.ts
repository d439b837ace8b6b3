import { presetNamed } from '../../scenario/presets.js';
import { isPsk } from '../../scenario/resolve-signal.js';
import type { GivenScenario } from '../../scenario/schema.js';

/** `given` with the preset's values under its own. */
export function withPreset(given: GivenScenario): GivenScenario {
  const preset = presetNamed(given.link?.preset);
  if (!preset) return given;
  const { carrierHz, sampleRate, modulation, symbolRate, rolloff, framing } = preset;
  const type = given.source?.type ?? (given.source?.path ? 'file' : modulation);
  const isFramed = framing && type === modulation && given.link?.framing !== false;
  const source = {
    type,
    ...(type !== 'tone' && { symbolRate }),
    ...(isPsk({ type }) && { rolloff }),
    ...given.source,
    ...(isFramed && { framing: { ...framing, ...given.source?.framing } }),
  };
  return { carrier: carrierHz, sampleRate, ...given, source };
}
