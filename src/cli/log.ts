import type { Reporter } from '../errors.js';

/** Users' text must not steer the terminal or forge a line, so control characters are spelled out. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function line(text: string): void {
  // On a terminal, first wipe a progress bar.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${printable(text)}\n`);
}

/** Logs go to stderr, since stdout carries data. */
export const log: Reporter = {
  info: line,
  warn: (message) => line(`warning: ${message}`),
};
