// What clients are told of the source.
import type { SourceDescription } from '../client/protocol.js';
import type { Scenario } from '../scenario/schema.js';
import { modulationOf } from '../sources/source-kinds.js';

/** The stream needs no token, so it names none of the user's files. */
const PRIVATE_KEYS = ['payload', 'picture'];

export function sourceForHello({ source }: Scenario): SourceDescription {
  const { type, symbolRate, rolloff, framing } = source;
  const modulation = modulationOf(source);
  if (!modulation) return { type };
  const entries = Object.entries(framing ?? {}).filter(([key]) => !PRIVATE_KEYS.includes(key));
  return {
    type,
    modulation: type,
    bitsPerSymbol: modulation.bitsPerSymbol,
    symbolRate,
    rolloff,
    framing: framing ? Object.fromEntries(entries) : null,
  };
}
