// Where a decoder's binary frames come from, besides its stdout: a file that grows, or a nanomsg publisher.
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readSync, renameSync, rmSync, statSync } from 'node:fs';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { badFlag } from '../settings.js';

export interface FrameSource {
  /** Passes on what is new. */
  poll(): void;
  /** Passes on the rest, once the decoder has gone. Returns what a reader should know. */
  close(): string[];
}

type OnBytes = (bytes: Buffer) => void;

const READ_BYTES = 1 << 20;
/** Files that an earlier run of this process made the decoder write. */
const written = new Set<string>();

/** Frames from before the run would count as the decoder's. A file that may be the user's is kept beside it. */
function clear(path: string): string[] {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return [];
  if (!stats.isFile())
    throw badFlag(`--frames-file: ${path} is not a plain file. Name one, or - for stdout.`);
  if (written.has(path) || stats.size === 0) return (rmSync(path), []);
  let copy = 1;
  while (existsSync(`${path}.${copy}.old`)) copy++;
  renameSync(path, `${path}.${copy}.old`);
  return [
    `${path} was there before the run, and is now ${path}.${copy}.old. A path under {dir} avoids that.`,
  ];
}

export function followFile(path: string, typedPath: string, onBytes: OnBytes): FrameSource {
  const notes = clear(path);
  if (path === typedPath) written.add(path);
  let fd: number | undefined;
  const read = (mostReads: number): void => {
    if (fd === undefined && statSync(path, { throwIfNoEntry: false })?.isFile()) fd = openSync(path, 'r');
    for (let reads = 0; fd !== undefined && reads < mostReads; reads++) {
      const buffer = Buffer.allocUnsafe(READ_BYTES);
      const count = readSync(fd, buffer);
      if (count === 0) return;
      onBytes(buffer.subarray(0, count));
    }
  };
  return {
    poll: () => read(4),
    close() {
      read(Infinity);
      if (fd === undefined) return [...notes, `The decoder did not write ${typedPath}.`];
      closeSync(fd);
      return notes;
    },
  };
}

/** A port on loopback that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A SUB socket's greeting. The publisher's is as long, and so is the big-endian length before each message. */
const SUB_GREETING = Buffer.from('0053500000210000', 'hex');
const HEAD_BYTES = SUB_GREETING.length;
const RETRY_MS = 5;

/** Subscribes as soon as the decoder listens on `port`. */
export function followPublisher(port: number, onBytes: OnBytes): FrameSource {
  let socket: Socket;
  let timer: NodeJS.Timeout | undefined;
  const attach = (): void => {
    let [head, bodyBytes, isGreeted] = [Buffer.alloc(0), 0, false];
    socket = connect(port, '127.0.0.1').on('error', () => {});
    socket.on('close', () => (timer = setTimeout(attach, RETRY_MS))).write(SUB_GREETING);
    socket.on('data', (chunk: Buffer) => {
      for (let at = 0; at < chunk.length;) {
        const part = chunk.subarray(at, at + (bodyBytes || HEAD_BYTES - head.length));
        at += part.length;
        if (bodyBytes > 0) {
          bodyBytes -= part.length;
          onBytes(part);
        } else if ((head = Buffer.concat([head, part])).length === HEAD_BYTES) {
          [head, bodyBytes, isGreeted] = [Buffer.alloc(0), isGreeted ? head.readUInt32BE(4) : 0, true];
        }
      }
    });
  };
  attach();
  return {
    poll() {},
    close() {
      clearTimeout(timer);
      socket.removeAllListeners('close').destroy();
      return [];
    },
  };
}
