// A user's shell command, running in a session of its own so that all of it can be stopped.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants as files, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { LineSplitter, OutputLog, type LineReader } from './output.js';
import { ProcessTree } from './process-tree.js';
import type { Sandbox } from './sandbox.js';

/** Between SIGTERM and SIGKILL, and again for the last output to arrive. */
const GRACE_MS = 2000;
const POLL_MS = 10;

export interface Decoder {
  readonly output: OutputLog;
  /** The exit status as a shell gives it: 128 + N for signal N. */
  readonly exited: Promise<number>;
  /** Its living processes. */
  pids(): number[];
  /** Ends every process, and resolves once their output has been read. */
  stop(): Promise<void>;
}

/** Opens a named pipe for a child to write to, and reads it. */
function listen(path: string, log: OutputLog, reader: LineReader): { fd: number; socket: Socket } {
  const socket = new Socket({ fd: openSync(path, files.O_RDONLY | files.O_NONBLOCK), writable: false });
  const fd = openSync(path, files.O_WRONLY);
  const lines = new LineSplitter(reader);
  socket.on('data', (chunk) => {
    log.add(chunk);
    lines.add(chunk);
    // One chunk a turn, so that a flood starves neither the feed nor the watchdog.
    socket.pause();
    setImmediate(() => socket.resume());
  });
  socket.on('close', () => lines.end());
  return { fd, socket };
}

async function killAll(tree: ProcessTree): Promise<void> {
  if (!tree.signal('SIGTERM')) return;
  const since = performance.now();
  const waitedMs = (): number => performance.now() - since;
  while (tree.scan().length > 0 && waitedMs() < GRACE_MS) await sleep(POLL_MS);
  while (tree.signal('SIGKILL') && waitedMs() < 2 * GRACE_MS) await sleep(POLL_MS);
}

export async function startDecoder(
  command: string,
  stdin: number | 'ignore',
  sandbox: Sandbox,
  newReader: () => LineReader,
): Promise<Decoder> {
  const output = new OutputLog();
  const streams = [sandbox.pipes.stdout, sandbox.pipes.stderr].map((path) =>
    listen(path, output, newReader()),
  );
  const drained = Promise.all(streams.map(({ socket }) => once(socket, 'close')));
  const child = spawn('/bin/sh', ['-c', command], {
    detached: true,
    stdio: [stdin, streams[0].fd, streams[1].fd],
    env: { ...process.env, FADECAST_SOAK_RUN: sandbox.folder },
  });
  for (const { fd } of streams) closeSync(fd);
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  const group = -child.pid;
  sandbox.guard([group]);
  const tree = new ProcessTree(child.pid, sandbox.folder);
  let guarded = '';

  return {
    output,
    exited: new Promise((resolve) => {
      child.on('exit', (code, signal) => resolve(code ?? 128 + constants.signals[signal!]));
    }),
    pids() {
      const pids = tree.scan();
      if (pids.join() !== guarded) sandbox.guard([group, ...pids]);
      guarded = pids.join();
      return pids;
    },
    async stop() {
      await killAll(tree);
      sandbox.guard([]);
      // Only a process that we could not find or kill still holds a pipe open.
      const giveUp = setTimeout(() => streams.forEach(({ socket }) => socket.destroy()), GRACE_MS);
      await drained;
      clearTimeout(giveUp);
    },
  };
}
