import type { IncomingMessage } from 'node:http';
import { FadecastError, messageOf } from '../errors.js';
import { MAX_BODY_BYTES } from './limits.js';
import { Refusal } from './refusal.js';

function readBytes(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const message = `A request's body may be at most ${MAX_BODY_BYTES} bytes. Send one change at a time.`;
    const refuse = (): void => reject(new Refusal(413, 'BODY_TOO_LARGE', message));
    if (Number(request.headers['content-length']) > MAX_BODY_BYTES) return refuse();
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length > MAX_BODY_BYTES) refuse();
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

/** The body as JSON, whatever its Content-Type, so that a bare `curl -d` works. An empty one is `{}`. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  const text = new TextDecoder().decode(await readBytes(request));
  try {
    return text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    throw new FadecastError(
      'BAD_JSON',
      `The body is not JSON (${messageOf(error)}). Send one like {"state":"rain"}.`,
    );
  }
}
