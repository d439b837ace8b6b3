// A FIFO as a stream. As a socket it ties up no thread while it waits for its writer, so it can be closed at any
// time. But macOS raises no event when the last writer leaves, so the end is also looked for by reading.
import { constants, openSync, readSync } from 'node:fs';
import { Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { codeOf } from '../errors.js';

const LOOK_EVERY_MS = 50;
const LOOK_BYTES = 65_536;

/**
 * Reads the non-blocking `fd` for `stream` whenever that has nothing waiting. With no data, a read fails with EAGAIN
 * while a writer has the FIFO open, and gives 0 bytes while none has: before the first, or after the last.
 */
export function watchForEnd(stream: Readable & { bytesRead?: number }, fd: number): void {
  const buffer = Buffer.allocUnsafeSlow(LOOK_BYTES);
  let hadWriter = false;
  const timer = setInterval(() => {
    if (stream.destroyed) return clearInterval(timer);
    if (stream.readableLength > 0) return;
    try {
      const bytes = readSync(fd, buffer);
      hadWriter ||= bytes > 0 || Boolean(stream.bytesRead);
      if (bytes > 0) stream.push(Buffer.from(buffer.subarray(0, bytes)));
      else if (hadWriter) {
        clearInterval(timer);
        stream.push(null);
      }
    } catch (error) {
      if (codeOf(error) === 'EAGAIN') hadWriter = true;
      else stream.destroy(error as Error);
    }
  }, LOOK_EVERY_MS).unref();
}

export function openFifo(path: string): Readable {
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const socket = new Socket({ fd, writable: false });
  watchForEnd(socket, fd);
  return socket;
}
