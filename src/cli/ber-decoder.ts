// Runs the command of `ber --decoder`, once for each point.
import { spawn } from 'node:child_process';
import { createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Receiver } from '../analysis/ber/measure-decoder.js';
import type { Emulator } from '../emulator/types.js';
import { FadecastError } from '../errors.js';
import { asBytes } from '../kernels/copy.js';
import { fillPlaceholders, placeholdersIn } from '../soak/shell.js';

/** A decoder that neither reads nor writes for this long has hung. */
const STALL_MS = 60_000;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const KEPT_ERROR_CHARACTERS = 600;

async function* samplesOf(emulator: Emulator, onBlock?: () => void): AsyncGenerator<Uint8Array> {
  for await (const { iq } of emulator.steps()) {
    onBlock?.();
    yield asBytes(iq.data);
  }
}

async function* bitsFrom(
  command: string,
  input: Emulator | undefined,
  cleanUp: () => void,
): AsyncGenerator<Uint8Array> {
  // In a group of its own, so that all of a pipeline can be stopped.
  const isGrouped = process.platform !== 'win32';
  const child = spawn(command, { shell: true, detached: isGrouped });
  const kill = (): void => {
    try {
      process.kill(isGrouped ? -child.pid! : child.pid!, 'SIGKILL');
    } catch {
      // It has ended.
    }
  };
  const interrupt = (): never => (kill(), cleanUp(), process.exit(1));
  let [said, hasStalled] = ['', false];
  const watchdog = setTimeout(() => ((hasStalled = true), kill()), STALL_MS);
  const ended = new Promise((resolve) =>
    child.on('error', resolve).on('close', (code, signal) => resolve(code ?? signal)),
  );
  for (const signal of SIGNALS) process.on(signal, interrupt);
  child.stderr.setEncoding('utf8').on('data', (text) => (said = (said + text).slice(-KEPT_ERROR_CHARACTERS)));
  // A decoder that stops reading shows in its share of time in lock.
  pipeline(input ? samplesOf(input, () => watchdog.refresh()) : [], child.stdin).catch(() => {});
  try {
    for await (const bytes of child.stdout) yield (watchdog.refresh(), bytes);
    const status = await ended;
    if (status === 0) return;
    const what = hasStalled ? `neither read nor wrote for ${STALL_MS / 1000} s` : `ended with ${status}`;
    throw new FadecastError(
      'DECODER_FAILED',
      `The decoder ${what}. Try it by itself: ${command}\n${said}`.trim(),
      1,
    );
  } finally {
    clearTimeout(watchdog);
    for (const signal of SIGNALS) process.off(signal, interrupt);
    kill();
  }
}

export function commandReceiver(template: string): Receiver {
  return async function* (emulator) {
    const { sampleRate, source } = emulator.scenario;
    const folder = mkdtempSync(join(tmpdir(), 'fadecast-ber-'));
    const cleanUp = (): void => rmSync(folder, { recursive: true, force: true });
    const file = join(folder, 'samples.cf32');
    const values = {
      file,
      rate: sampleRate,
      format: 'cf32',
      symbolRate: source.symbolRate!,
      modulation: source.type,
    };
    const takesFile = placeholdersIn(template).includes('file');
    try {
      if (takesFile) await pipeline(samplesOf(emulator), createWriteStream(file));
      yield* bitsFrom(fillPlaceholders(template, values), takesFile ? undefined : emulator, cleanUp);
    } finally {
      cleanUp();
    }
  };
}
