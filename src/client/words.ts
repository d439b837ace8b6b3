// A status in words, for the log, `ctl` and the dashboard.
import type { ClientStatus, ReceiverStatus } from './status.js';

/** "iq as cs16 with gains, bits". */
export function describeIntake(client: Partial<Pick<ClientStatus, 'stream' | 'format' | 'with'>>): string {
  const { stream = 'iq', format, with: parts = [] } = client;
  if (stream === 'events' || stream === 'bits') return stream;
  return `${stream} as ${format}${parts.length > 0 ? ` with ${parts.join(', ')}` : ''}`;
}

/** "12 errors in 400000 bits (3.00e-5), 0 slips". */
export function describeScore({ bits, errors, ber, slips }: ReceiverStatus): string {
  if (ber === null) return 'never locked, so no error rate';
  return `${errors} errors in ${bits} bits (${ber.toExponential(2)}), ${slips} slips`;
}

export function describeLock({ connected, locked }: ReceiverStatus): string {
  return !connected ? 'has left' : locked ? 'locked' : 'no lock';
}
