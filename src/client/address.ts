import { FadecastError } from '../errors.js';

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 8765;

/** A server's address, given as http://, ws://, HOST:PORT or PORT, with the scheme for one use. */
export function serverUrl(address: string | URL, scheme: 'http' | 'ws'): URL {
  const text = String(address).trim();
  const withHost = /^\d+$/.test(text) ? `${DEFAULT_HOST}:${text}` : text;
  const match = /^(?:(?:http|ws)(s?):\/\/)?([^#]*)/i.exec(withHost) as RegExpExecArray;
  const url = `${scheme}${match[1] ?? ''}://${match[2]}`;
  if (!/^\w+:\/\//.test(match[2]) && URL.canParse(url)) return new URL(url);
  const example = `${scheme}://${DEFAULT_HOST}:${DEFAULT_PORT}`;
  throw new FadecastError('BAD_URL', `"${text}" is not a server's address. Give one such as ${example}.`);
}
