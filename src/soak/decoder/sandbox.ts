// The scratch folder of one run, and a guard that cleans up after it even if we are killed with SIGKILL.
import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { FadecastError, messageOf } from '../../errors.js';
import { IS_WINDOWS } from '../shell.js';

/** Remembers the last line it was sent. When its stdin closes, it kills those processes and removes $0. */
const GUARD = `trap '' HUP INT TERM
while read -r line; do pids=$line; done
[ -z "$pids" ] || kill -KILL $pids
rm -rf "$0"`;

export interface Sandbox {
  readonly folder: string;
  /**
   * Named pipes. Node would give a child sockets instead, and `/dev/stdin` or `/dev/stdout` cannot be
   * opened on a socket. Windows has none.
   */
  readonly pipes?: { stdin: string; stdout: string; stderr: string };
  /** Names the processes (negative: the groups) to kill if we die. */
  guard(pids: readonly number[]): void;
  remove(): Promise<void>;
}

export async function createSandbox(): Promise<Sandbox> {
  // No digits, since rtl_433 reads rates and frequencies out of a file's path.
  const letters = String.fromCharCode(...randomBytes(12).map((byte) => 97 + (byte % 26)));
  const folder = join(tmpdir(), `fadecast-soak-${letters}`);
  if (IS_WINDOWS) {
    mkdirSync(folder);
    return {
      folder,
      guard() {},
      remove: async () => rmSync(folder, { recursive: true, force: true, maxRetries: 10 }),
    };
  }
  const [stdin, stdout, stderr] = ['stdin', 'stdout', 'stderr'].map((name) => join(folder, name));
  const guard = spawn('/bin/sh', ['-c', GUARD, folder], {
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const gone = once(guard, 'close').catch(() => {});
  guard.stdin.on('error', () => {});
  const remove = async (): Promise<void> => {
    guard.stdin.end();
    await gone;
    rmSync(folder, { recursive: true, force: true });
  };
  try {
    mkdirSync(folder, { mode: 0o700 });
    await promisify(execFile)('mkfifo', [stdin, stdout, stderr]);
  } catch (error) {
    await remove();
    throw new FadecastError(
      'NO_SCRATCH',
      `Cannot make pipes in ${tmpdir()} (${messageOf(error).trim()}). Set TMPDIR to a local, writable folder.`,
      1,
    );
  }
  return {
    folder,
    pipes: { stdin, stdout, stderr },
    guard: (pids) => void guard.stdin.write(`${pids.join(' ')}\n`),
    remove,
  };
}
