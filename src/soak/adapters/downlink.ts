import { PRESETS, type Preset } from '../../scenario/presets.js';
import type { Scenario } from '../../scenario/schema.js';

/** These keys of a framing say what its frames hold, not how they are coded. */
const CONTENT_KEYS = ['content', 'spacecraft', 'channel'];

/** The preset whose modulation, rate and coding the source has. The scenario's own comes first. */
export function downlinkOf({ source, link }: Scenario): Preset | undefined {
  const framing: Record<string, unknown> = source.framing ?? {};
  const alike = PRESETS.filter(
    ({ modulation, symbolRate, coding }) =>
      modulation === source.type &&
      symbolRate === source.symbolRate &&
      Object.entries({ code: 'ccsds', ...coding }).every(
        ([key, value]) => CONTENT_KEYS.includes(key) || framing[key] === value,
      ),
  );
  return alike.find(({ name }) => name === link?.preset) ?? alike[0];
}
