import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { ROOT } from './cli.js';

export const PYTHON = '/usr/bin/python3';
export const shared = (path = '') => join(ROOT, '../shared', path);

function isPresent(need) {
  if (need === 'shared') return existsSync(shared());
  if (need.startsWith('python:')) return spawnSync(PYTHON, ['-c', `import ${need.slice(7)}`]).status === 0;
  return spawnSync('sh', ['-c', 'command -v "$0"', need]).status === 0;
}

/**
 * `test`, for tests that need `shared`, a program, or `python:MODULE`.
 * Where one is missing they are skipped, except in CI, where they fail.
 */
export function needing(...needs) {
  const missing = needs.filter((need) => !isPresent(need));
  if (missing.length === 0) return test;
  if (process.env.CI) throw new Error(`Missing for the interop tests: ${missing.join(', ')}`);
  return test.skip;
}
