import type { ServerStatus } from '../client/status.js';
import { FadecastError } from '../errors.js';
import { parseFormat } from '../kernels/formats.js';
import { TRANSPORTS } from './transports/index.js';
import type { OpenTransport, TransportContext } from './transports/transport.js';

/** One output, as its flags would give it: `{ transport: 'tcp', address: 1234, format: 'cs16' }`. */
export interface OutputRequest {
  transport: string;
  address: string | number;
  format?: string;
  /** Bytes in a UDP datagram. */
  size?: string | number;
}

export type Output = OpenTransport & ServerStatus['outputs'][number];

export async function openOutput(
  request: OutputRequest,
  shared: Omit<TransportContext, 'flag' | 'address' | 'format' | 'size'>,
): Promise<Output> {
  const transport = TRANSPORTS.find(({ name }) => name === request.transport);
  if (!transport) {
    const names = TRANSPORTS.map(({ name }) => name).join(', ');
    throw new FadecastError(
      'BAD_TRANSPORT',
      `There is no transport "${request.transport}". Use one of ${names}.`,
    );
  }
  const flag = `--${transport.name}`;
  const format = request.format === undefined ? transport.formats[0] : parseFormat(request.format);
  if (!transport.formats.includes(format)) {
    throw new FadecastError(
      'BAD_FORMAT',
      `${flag} cannot carry ${format}. Use ${transport.formats.join(' or ')}.`,
    );
  }
  const open = await transport.open({
    ...shared,
    flag,
    address: String(request.address),
    format,
    size: request.size,
  });
  return { transport: transport.name, url: open.url, format, close: () => open.close() };
}
