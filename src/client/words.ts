// A status in words, for the log and for `ctl`.
import type { ClientStatus } from './status.js';

/** "iq as cs16 with gains, bits". */
export function describeIntake(client: Partial<Pick<ClientStatus, 'stream' | 'format' | 'with'>>): string {
  const { stream = 'iq', format, with: parts = [] } = client;
  if (stream === 'events' || stream === 'bits') return stream;
  return `${stream} as ${format}${parts.length > 0 ? ` with ${parts.join(', ')}` : ''}`;
}
