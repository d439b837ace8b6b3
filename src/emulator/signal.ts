import type { Workspace } from '../kernels/workspace.js';
import { isPsk } from '../scenario/resolve-signal.js';
import type { SourceSettings } from '../scenario/schema.js';
import { framedBits } from '../sources/ccsds/framed-bits.js';
import { payloadKey } from '../sources/ccsds/frames.js';
import type { InputWindow } from '../sources/input-window.js';
import { pskLevels, PskSource } from '../sources/psk.js';
import { randomBits } from '../sources/random-bits.js';
import { RecordedSource } from '../sources/recorded.js';
import type { SignalLevels, Source } from '../sources/source.js';
import { TONE_LEVELS, toneSource } from '../sources/tone.js';
import type { Plan } from './plan.js';

/** The input in `window` if there is one, and else the scenario's built-in source. */
export function createSource(
  space: Workspace,
  { scenario, clock, payload }: Plan,
  window?: InputWindow,
): Source {
  if (window) return new RecordedSource(space, clock, window);
  const { source, seed } = scenario;
  if (!isPsk(source)) return toneSource(space, clock, scenario);
  const bits = source.framing
    ? framedBits(source.framing, { key: payloadKey(seed), payload })
    : randomBits(seed);
  return new PskSource(space, clock, scenario, bits);
}

export function builtInLevels(source: SourceSettings): SignalLevels {
  return isPsk(source) ? pskLevels(source) : TONE_LEVELS;
}
