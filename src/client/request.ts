import { FadecastError } from '../errors.js';

const TIMEOUT_MS = 10_000;

/** Sends one request and returns its JSON. A refusal becomes a FadecastError with the server's code. */
export async function request<T>(url: URL, init: RequestInit = {}): Promise<T> {
  let response: Response;
  try {
    response = await fetch(url, { ...init, redirect: 'error', signal: AbortSignal.timeout(TIMEOUT_MS) });
  } catch {
    // A browser reports a refused Origin just as it does a dead port.
    const origin = globalThis.location?.origin;
    const allow = origin && origin !== url.origin ? ` --allow-origin ${origin}` : '';
    const message = `No answer from ${url.origin}. Check the address, and that "fadecast serve${allow}" is running.`;
    throw new FadecastError('NO_SERVER', message, 1);
  }
  const body: unknown = await response.json().catch(() => undefined);
  if (response.ok && body) return body as T;
  const { code, message } = (body ?? {}) as { code?: unknown; message?: unknown };
  if (typeof code === 'string' && typeof message === 'string') {
    throw new FadecastError(code, message, response.status < 500 ? 2 : 1);
  }
  throw new FadecastError(
    'NOT_FADECAST',
    `${url.origin} does not answer as fadecast does. Check the port.`,
    1,
  );
}
