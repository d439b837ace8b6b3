import { createHash } from 'node:crypto';
import { closeSync, existsSync, fstatSync, openSync, readSync } from 'node:fs';
import { sigmfSibling } from '../../recordings/sigmf-reader.js';
import type { Scenario } from '../../scenario/schema.js';
import { pathsNamedIn } from '../../setup/named-files.js';

const PIECES = 64;
const PIECE_BYTES = 64 * 1024;

/** Tells input files apart by their sizes and by pieces spread through them, so a huge one takes no longer. */
export function fingerprintOf(scenario: Scenario): string {
  const { source } = scenario;
  const isPair = /\.sigmf-meta$/i.test(source.path ?? '');
  const samples = isPair ? sigmfSibling(source.path!, 'data') : undefined;
  const paths = [...new Set([source.path, samples, ...pathsNamedIn(scenario)])].filter(
    (path) => path !== undefined,
  );
  const hash = createHash('sha256');
  const piece = Buffer.alloc(PIECE_BYTES);
  for (const path of paths.filter(existsSync)) {
    const fd = openSync(path, 'r');
    const { size } = fstatSync(fd);
    hash.update(`${size}\n`);
    for (let at = 0; at < size; at += Math.max(PIECE_BYTES, Math.ceil(size / PIECES))) {
      hash.update(piece.subarray(0, readSync(fd, piece, 0, PIECE_BYTES, at)));
    }
    closeSync(fd);
  }
  return hash.digest('hex').slice(0, 16);
}
