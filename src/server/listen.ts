import { once } from 'node:events';
import { isIPv6, type AddressInfo, type Server, type Socket } from 'node:net';
import { codeOf, FadecastError, messageOf, type Reporter } from '../errors.js';

/** Port 0 asks the system for a free one. */
export function parsePort(value: string | number, flag: string): number {
  const text = String(value).trim();
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new FadecastError('BAD_PORT', `${flag} takes a port from 0 to 65535, not "${text}".`);
}

/** HOST:PORT as a URL writes it. */
export function authority(host: string, port: number): string {
  return isIPv6(host) ? `[${host}]:${port}` : `${host}:${port}`;
}

export function peerOf(socket: Socket): string {
  return authority(socket.remoteAddress ?? 'unknown', socket.remotePort ?? 0);
}

/** Puts a failure to bind in the user's terms. */
export function bindError(error: unknown, host: string, port: number, flag: string): FadecastError {
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new FadecastError(
        'PORT_BUSY',
        `Port ${port} on ${host} is in use. Choose another with ${flag}.`,
      );
    case 'EACCES':
      return new FadecastError(
        'PORT_DENIED',
        `You may not open port ${port}. Choose one above 1023 with ${flag}.`,
      );
    default:
      return new FadecastError(
        'BAD_HOST',
        `Cannot listen on ${host} (${messageOf(error)}). Give --host an address of this machine.`,
      );
  }
}

/** Starts a TCP or HTTP server, and returns where it listens. */
export async function listen(
  server: Server,
  { host, port, flag, reporter }: { host: string; port: number; flag: string; reporter: Reporter },
): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw bindError(error, host, port, flag);
  }
  // Running out of file descriptors must not end the stream for those who are connected.
  server.on('error', (error) => reporter.warn(`${flag} could not accept a connection: ${error.message}`));
  return server.address() as AddressInfo;
}
