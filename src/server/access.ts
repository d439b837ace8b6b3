import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { BlockList, isIP, isIPv6 } from 'node:net';
import { hostname } from 'node:os';
import { FadecastError } from '../errors.js';
import { Refusal } from './refusal.js';

export interface AccessOptions {
  /** Web pages that may use the server, such as `http://localhost:5173`. */
  allowOrigins?: readonly string[];
  /** More names by which the server is reached. */
  allowHosts?: readonly string[];
  /** Guards control and the uplink. Off loopback, one is drawn if none is given. */
  token?: string;
}

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

export const isLoopback = (ip: string): boolean =>
  isIP(ip) !== 0 && LOOPBACK.check(ip, isIPv6(ip) ? 'ipv6' : 'ipv4');
const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** The name in a Host header. The port is left out, since a tunnel or a container changes it. */
function nameIn(host: string): string | undefined {
  const match = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(host.toLowerCase());
  return match?.[1] ?? match?.[2];
}

function parseHost(text: string): string {
  const name = isIP(text) ? text : nameIn(text.trim());
  if (name) return name;
  throw new FadecastError('BAD_HOST', `--allow-host takes a name such as bench.example, not "${text}".`);
}

function parseOrigin(text: string): string {
  // What a page that was opened from a file sends.
  if (text === 'null') return text;
  const url = URL.parse(text);
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw new FadecastError(
    'BAD_ORIGIN',
    `--allow-origin takes an origin such as http://localhost:5173, not "${text}".`,
  );
}

/** Who gets in. Each check throws a Refusal. */
export class Access {
  readonly token?: string;
  readonly onLoopback: boolean;
  readonly #origins: string[];
  readonly #hosts: string[];

  /** @param address The IP address that the server listens on. */
  constructor(address: string, { allowOrigins = [], allowHosts = [], token }: AccessOptions) {
    if (token !== undefined && !/^[\x21-\x7e]+$/.test(token)) {
      throw new FadecastError(
        'BAD_TOKEN',
        '--token takes ASCII letters, digits and punctuation, with no spaces.',
      );
    }
    this.onLoopback = isLoopback(address);
    this.token = token ?? (this.onLoopback ? undefined : randomBytes(16).toString('hex'));
    this.#origins = allowOrigins.map(parseOrigin);
    const ownNames = this.onLoopback ? [] : [hostname().toLowerCase()];
    this.#hosts = ['localhost', ...ownNames, ...allowHosts.map(parseHost)];
  }

  /** A page can point its own name at this machine (DNS rebinding), but its requests still carry that name. */
  checkHost({ host = '' }: IncomingHttpHeaders): void {
    const name = nameIn(host) ?? '';
    if (this.#hosts.includes(name) || (this.onLoopback ? isLoopback(name) : isIP(name) !== 0)) return;
    const mend = name
      ? `If that name is yours, start the server with --allow-host ${name}.`
      : 'Use its address.';
    throw new Refusal(403, 'HOST_REFUSED', `This server does not answer to the Host "${host}". ${mend}`);
  }

  /** Browsers name the page behind a request; other programs send no Origin. */
  checkOrigin({ origin, host = '' }: IncomingHttpHeaders): void {
    if (origin === undefined) return;
    const allowed = [`http://${host}`, `https://${host}`, ...this.#origins];
    if (allowed.some((entry) => entry.toLowerCase() === origin.toLowerCase())) return;
    const mend = `If it is yours, start the server with --allow-origin ${origin}`;
    throw new Refusal(403, 'ORIGIN_REFUSED', `A page from ${origin} may not use this server. ${mend}`);
  }

  /** A browser cannot set a header on a WebSocket, so the query may carry the token instead. */
  checkToken({ authorization = '' }: IncomingHttpHeaders, query: URLSearchParams): void {
    if (this.token === undefined) return;
    const given = /^Bearer +(\S+)$/i.exec(authorization)?.[1] ?? query.get('token');
    if (given !== null && timingSafeEqual(digest(given), digest(this.token))) return;
    throw new Refusal(
      401,
      given === null ? 'TOKEN_NEEDED' : 'TOKEN_WRONG',
      `${given === null ? 'This needs' : 'That is not'} the server's token. ` +
        'Give it as "Authorization: Bearer TOKEN", as ?token=TOKEN, or to fadecast ctl with --token.',
      { 'WWW-Authenticate': 'Bearer' },
    );
  }
}
