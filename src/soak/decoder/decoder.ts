// A user's shell command, running in a session of its own so that all of it can be stopped.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants as files, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { constants } from 'node:os';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { ProcessTree } from './process-tree.js';
import type { Sandbox } from './sandbox.js';

/** Between SIGTERM and SIGKILL, and again for the last output to arrive. */
const GRACE_MS = 2000;
const POLL_MS = 10;

/** A descriptor to read from, nothing, or a function that is handed the child's own stdin. */
export type DecoderInput = number | 'ignore' | ((stdin: Writable) => void);

/** Takes the bytes of one output stream. */
export interface ByteSink {
  /** The stream waits for a promise. */
  add(chunk: Buffer): void | Promise<void>;
  end(): void;
}

export interface Decoder {
  /** The exit status as a shell gives it: 128 + N for signal N. */
  readonly exited: Promise<number>;
  /** Its living processes. */
  pids(): number[];
  /** Ends every process, and resolves once their output has been read. */
  stop(): Promise<void>;
}

/** Streams whose sinks are still at work on a chunk. */
const isBusy = new WeakSet<Readable>();

/** Resolves when the stream has closed. */
async function drain(stream: Readable, sink: ByteSink): Promise<void> {
  stream.on('data', (chunk: Buffer) => {
    // One chunk a turn, so that a flood starves neither the feed nor the watchdog.
    stream.pause();
    const work = sink.add(chunk);
    if (work) isBusy.add(stream);
    void Promise.resolve(work).then(() => setImmediate(() => isBusy.delete(stream.resume())));
  });
  await once(stream, 'close');
  sink.end();
}

/** Opens a named pipe for a child to write to, and for us to read. */
function openPipe(path: string): { fd: number; socket: Socket } {
  const socket = new Socket({ fd: openSync(path, files.O_RDONLY | files.O_NONBLOCK), writable: false });
  return { fd: openSync(path, files.O_WRONLY), socket };
}

/** Where there are no process groups. */
async function killFamily(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  await new Promise((resolve) => execFile('taskkill', ['/pid', String(child.pid), '/t', '/f'], resolve));
  child.kill();
}

async function killAll(tree: ProcessTree): Promise<void> {
  if (!tree.signal('SIGTERM')) return;
  const since = performance.now();
  const waitedMs = (): number => performance.now() - since;
  while (tree.scan().length > 0 && waitedMs() < GRACE_MS) await sleep(POLL_MS);
  while (tree.signal('SIGKILL') && waitedMs() < 2 * GRACE_MS) await sleep(POLL_MS);
}

/** `sinks` take its stdout and its stderr. */
export async function startDecoder(
  command: string,
  stdin: DecoderInput,
  sandbox: Sandbox,
  sinks: [ByteSink, ByteSink],
): Promise<Decoder> {
  const pipes = sandbox.pipes && [sandbox.pipes.stdout, sandbox.pipes.stderr].map(openPipe);
  const child = spawn(command, {
    shell: true,
    detached: pipes !== undefined,
    stdio: [typeof stdin === 'function' ? 'pipe' : stdin, pipes?.[0].fd ?? 'pipe', pipes?.[1].fd ?? 'pipe'],
    env: { ...process.env, FADECAST_SOAK_RUN: sandbox.folder },
  });
  for (const { fd } of pipes ?? []) closeSync(fd);
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  if (typeof stdin === 'function') stdin(child.stdin!);
  const streams = pipes?.map(({ socket }) => socket) ?? [child.stdout!, child.stderr!];
  const drained = Promise.all(streams.map((stream, at) => drain(stream, sinks[at])));
  const group = -child.pid;
  sandbox.guard([group]);
  const tree = new ProcessTree(child.pid, sandbox.folder);
  let guarded = '';

  return {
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
      await (pipes ? killAll(tree) : killFamily(child));
      sandbox.guard([]);
      // Only a process that we could not find or kill still holds a pipe open.
      const giveUp = setInterval(
        () => streams.forEach((stream) => isBusy.has(stream) || stream.destroy()),
        GRACE_MS,
      );
      await drained;
      clearInterval(giveUp);
    },
  };
}
