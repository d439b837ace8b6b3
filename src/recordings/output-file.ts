import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { type FileHandle, open, rename, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { codeOf, FadecastError, messageOf } from '../errors.js';

/** A file that appears under its name only when it is committed. */
export interface OutputFile {
  /** For messages. */
  readonly name: string;
  /** The temporary file. Absent for stdout, a FIFO or a device, which are written directly. */
  readonly handle?: FileHandle;
  /** Whether a commit replaces a file. */
  readonly replaces: boolean;
  /** Appends, or writes at `position` in a temporary file. The caller may reuse `data` once it resolves. */
  write(data: Uint8Array | string, position?: number): Promise<void>;
  commit(): Promise<void>;
  /** Leaves things as they were. It never fails, and does nothing after a commit. */
  discard(): Promise<void>;
}

/** The temporary file of each target that is being written. */
const unfinished = new Map<string, string>();
process.on('exit', () => unfinished.forEach((temporary) => fs.rmSync(temporary, { force: true })));

const CAUSES = new Map([
  ['ENOSPC', 'the disk is full. Free some space, or write elsewhere'],
  ['EDQUOT', 'the disk quota is used up. Free some space, or write elsewhere'],
  ['EFBIG', 'it has reached the largest size allowed for a file here. Write elsewhere'],
  ['ENOENT', 'its folder does not exist. Create it first'],
  ['EISDIR', 'it is a folder. Name a file in it'],
  ['EACCES', 'permission is denied. Write elsewhere'],
]);

/** The system's code is kept, so callers can tell EPIPE and ENOSPC. */
export function unwritable(name: string, error: unknown, exitCode: 1 | 2 = 1): FadecastError {
  if (error instanceof FadecastError) return error;
  const code = codeOf(error) ?? 'UNWRITABLE_FILE';
  return new FadecastError(code, `Cannot write ${name}: ${CAUSES.get(code) ?? messageOf(error)}.`, exitCode);
}

/** Opens `path` (`-` is stdout) for writing. It refuses a file that is one of `inputs` (`-` is stdin). */
export async function openOutputFile(path: string, inputs: readonly string[] = []): Promise<OutputFile> {
  const stdout = ['-', '/dev/stdout', '/dev/fd/1'].includes(path);
  const name = stdout ? 'the standard output' : path;
  try {
    const existing = stdout ? fs.fstatSync(1, { bigint: true }) : statOf(path);
    if (existing?.isFile()) refuseInputs(name, existing, inputs);
    if (stdout) return existing?.isFile() ? direct(name, 1) : standardOutput(name);
    if (/[/\\]$/.test(path) || existing?.isDirectory()) throw { code: 'EISDIR' };
    if ((existing && !existing.isFile()) || path.startsWith('/dev/fd/') || path === '/dev/stderr') {
      const handle = await open(path, 'a');
      return direct(name, handle.fd, () => handle.close());
    }
    return await replacing(path, existing);
  } catch (error) {
    throw unwritable(name, error, 2);
  }
}

/** Writes a whole file, or leaves the old one. */
export async function writeOutputFile(
  path: string,
  data: Uint8Array | string,
  inputs: readonly string[] = [],
): Promise<void> {
  const file = await openOutputFile(path, inputs);
  try {
    await file.write(data);
    await file.commit();
  } finally {
    await file.discard();
  }
}

const statOf = (path: string): fs.BigIntStats | undefined =>
  fs.statSync(path, { bigint: true, throwIfNoEntry: false });

function refuseInputs(name: string, output: fs.BigIntStats, inputs: readonly string[]): void {
  for (const input of inputs) {
    const stats = input === '-' ? fs.fstatSync(0, { bigint: true }) : statOf(input);
    if (stats?.dev === output.dev && stats.ino === output.ino) {
      throw new FadecastError(
        'OUTPUT_IS_INPUT',
        `${name} is also an input (${input}). Write to another file.`,
      );
    }
  }
}

const writeSome = promisify(fs.write);

function writerOf(name: string, fd: number): OutputFile['write'] {
  return async (data, position) => {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    try {
      for (let done = 0; done < bytes.length;) {
        const at = position === undefined ? null : position + done;
        done += (await writeSome(fd, bytes, done, bytes.length - done, at)).bytesWritten;
      }
    } catch (error) {
      throw unwritable(name, error);
    }
  };
}

function direct(name: string, fd: number, close = async (): Promise<void> => {}): OutputFile {
  return {
    name,
    replaces: false,
    write: writerOf(name, fd),
    commit: close,
    discard: () => close().catch(() => {}),
  };
}

/** A pipe or terminal that we inherited may be non-blocking, which only the stream copes with. */
function standardOutput(name: string): OutputFile {
  return {
    ...direct(name, 1),
    write: (data) =>
      new Promise((done, fail) => {
        process.stdout.write(data, (error) => (error ? fail(unwritable(name, error)) : done()));
      }),
  };
}

/** Where a path leads, also when it is a link to a file that is not there yet. */
function targetOf(path: string): string {
  const folder = fs.realpathSync.native(dirname(path));
  const target = join(folder, basename(path));
  const isLink = fs.lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? targetOf(resolve(folder, fs.readlinkSync(target))) : target;
}

async function replacing(path: string, existing: fs.BigIntStats | undefined): Promise<OutputFile> {
  const target = targetOf(path);
  if (unfinished.has(target)) {
    throw new FadecastError('OUTPUT_TWICE', `${path} is named for two outputs. Give each its own file.`);
  }
  if (existing) fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `fadecast-${randomBytes(6).toString('hex')}.part`);
  unfinished.set(target, temporary);
  const release = (): boolean => unfinished.get(target) === temporary && unfinished.delete(target);
  const handle = await open(temporary, 'wx+').catch((error: unknown) => {
    release();
    throw error;
  });
  // Some file systems have no modes.
  if (existing) await handle.chmod(Number(existing.mode) & 0o777).catch(() => {});
  return {
    name: path,
    handle,
    replaces: existing !== undefined,
    write: writerOf(path, handle.fd),
    async commit() {
      try {
        await handle.close();
        await rename(temporary, target);
      } catch (error) {
        throw unwritable(path, error);
      }
      release();
    },
    async discard() {
      await Promise.allSettled([handle.close(), rm(temporary, { force: true })]);
      release();
    },
  };
}
