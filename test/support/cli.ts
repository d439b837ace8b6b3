import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli/main.js');

/** A folder that is removed after the test. Its name has no digit: rtl_433 reads rates out of paths. */
export function scratch() {
  for (;;) {
    const folder = mkdtempSync(join(tmpdir(), 'fadecast-'));
    onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
    if (!/\d/.test(folder.slice(-6))) return folder;
  }
}

/** Writes a scenario (an object, text or bytes) to a scratch folder and returns its path. */
export function scenarioFile(scenario, name = 'scenario.yaml') {
  const path = join(scratch(), name);
  const literal = typeof scenario === 'string' || scenario instanceof Uint8Array;
  writeFileSync(path, literal ? scenario : JSON.stringify(scenario));
  return path;
}

/** Starts a program, and kills it after the test. `done` gives { code, signal, stdout (bytes), text, stderr }. */
export function start(program, args, { input = undefined, ...options } = {}) {
  const child = spawn(program, args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  const chunks = [];
  let stderr = '';
  child.stdout?.on('data', (chunk) => chunks.push(chunk));
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
  child.stdin?.on('error', () => {});
  if (input !== undefined) child.stdin.end(input);
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => {
      const stdout = Buffer.concat(chunks);
      resolve({
        code,
        signal,
        stdout,
        stderr,
        get text() {
          return stdout.toString();
        },
      });
    });
  });
  /** Resolves to the match once stderr matches, and fails if the program ends first. */
  const said = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(stderr) && resolve(pattern.exec(stderr));
      child.stderr.on('data', look);
      look();
      done.then(() => reject(new Error(`${program} ended without saying ${pattern}:\n${stderr}`)), reject);
    });
  return { child, done, said };
}

export const run = (program, args, options = {}) => start(program, args, { input: '', ...options }).done;
export const startFadecast = (args, options = {}) => start(process.execPath, [CLI, ...args], options);
export const fadecast = (args, options = {}) => run(process.execPath, [CLI, ...args], options);

/** The bytes that `render ARGS -o -` writes. */
export async function rendered(args, options = {}) {
  const result = await fadecast(['render', ...args, '-o', '-'], options);
  if (result.code !== 0) throw new Error(result.stderr);
  return result.stdout;
}

export const floatsOf = (bytes) => new Float32Array(new Uint8Array(bytes).buffer);
export const bytesOf = (array) => Buffer.from(array.buffer, array.byteOffset, array.byteLength);
