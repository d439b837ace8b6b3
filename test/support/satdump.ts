import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { presetNamed } from '../../src/scenario/presets.js';
import { fadecast, scratch, start } from './cli.js';
import { shared } from './interop.js';

/** SatDump, with its downloads off. */
export const SATDUMP = shared('tools/with-satdump');

/**
 * Decodes a cs16 file with a preset's pipeline. It gives the output `folder`, the `records` in the file of frames,
 * the exit `code` and the `log`. With `framesOnly`, SatDump is stopped before it makes its products.
 * `quirks` are the settings that the preset lists for it.
 */
export async function satdump(
  name,
  file,
  { sampleRate = undefined, args = [], framesOnly = false, quirks = presetNamed(name).satdump.args } = {},
) {
  const preset = presetNamed(name);
  const folder = scratch();
  const format = ['--samplerate', String(sampleRate ?? preset.sampleRate), '--baseband_format', 'cs16'];
  const { pipeline, file: output } = preset.satdump;
  const { child, done } = start(
    SATDUMP,
    [pipeline, 'baseband', file, folder, ...format, ...quirks, ...args],
    {
      input: '',
    },
  );
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      log += text;
      if (framesOnly && log.includes('level products')) child.kill('SIGKILL');
    });
  }
  const { code } = await done;
  const path = join(folder, output);
  return { folder, code, log, records: existsSync(path) ? readFileSync(path) : Buffer.alloc(0) };
}

/** Renders a preset's scenario with `flags`, and decodes it as `satdump` does. */
export async function throughSatdump(name, flags, options = {}) {
  const file = join(scratch(), 'signal.cs16');
  const { code, stderr } = await fadecast(['render', name, '--seed', '1', ...flags, '-o', file]);
  if (code !== 0) throw new Error(stderr);
  return satdump(name, file, options);
}

/** The number of each record's frame, or undefined where its bytes are not those that were sent. */
export function framesIn(records, framing, near = 0) {
  const { recordBytes, frameBytes, marker } = framing;
  return Array.from({ length: Math.floor(records.length / recordBytes) }, (_, place) => {
    const at = place * recordBytes + marker.length;
    const number = framing.numberAt(records, at, near);
    return number !== undefined && records.subarray(at, at + frameBytes).equals(framing.frame(number))
      ? number
      : undefined;
  });
}
