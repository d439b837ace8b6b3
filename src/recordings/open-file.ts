import { constants, readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { codeOf, FadecastError, messageOf } from '../errors.js';
import type { Bytes } from './layout.js';

const WINDOW_BYTES = 65_536;

export interface OpenFile extends Bytes {
  readonly handle: FileHandle;
}

export function unreadable(path: string, error: unknown): FadecastError {
  const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
  return missing
    ? new FadecastError('MISSING_FILE', `There is no file ${path}. Check the path.`)
    : new FadecastError('UNREADABLE_FILE', `Cannot read ${path}: ${messageOf(error)}`);
}

/** Opens a regular file. Header reads go through one window, since a WAV may have millions of chunks. */
export async function openFile(path: string): Promise<OpenFile> {
  // Without O_NONBLOCK, opening a FIFO would wait for its writer.
  const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  const stats = await handle.stat();
  if (!stats.isFile()) {
    await handle.close();
    const what = stats.isDirectory() ? 'a folder' : 'not a regular file';
    throw new FadecastError('UNREADABLE_FILE', `${path} is ${what}. Name the recording's own file.`);
  }
  let window = Buffer.alloc(0);
  let windowOffset = 0;
  return {
    name: path,
    size: stats.size,
    handle,
    at(offset, length) {
      const wanted = Math.min(length, stats.size - offset);
      if (wanted <= 0) return Buffer.alloc(0);
      if (offset < windowOffset || offset + wanted > windowOffset + window.length) {
        const buffer = Buffer.allocUnsafe(Math.max(wanted, WINDOW_BYTES));
        window = buffer.subarray(0, readSync(handle.fd, buffer, 0, buffer.length, offset));
        windowOffset = offset;
      }
      return window.subarray(offset - windowOffset, offset - windowOffset + wanted);
    },
  };
}

/** Gives `use` the open file, and closes it afterwards. */
export async function withFile<T>(path: string, use: (file: Bytes) => T): Promise<T> {
  const file = await openFile(path);
  try {
    return use(file);
  } finally {
    await file.handle.close();
  }
}
