import { FadecastError, messageOf } from '../errors.js';

/** A request that is turned down with an HTTP status other than 400. */
export class Refusal extends FadecastError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(code, message);
  }
}

export interface Answer {
  /** Default 200. */
  readonly status?: number;
  /** The Content-Type. */
  readonly type: string;
  readonly body: string | Uint8Array;
  readonly headers?: Record<string, string>;
}

export function json(value: unknown): Answer {
  return { type: 'application/json; charset=utf-8', body: `${JSON.stringify(value, null, 2)}\n` };
}

export function answerTo(error: unknown): Answer & { status: number } {
  const known = error instanceof FadecastError;
  const answer = json({ code: known ? error.code : 'INTERNAL', message: messageOf(error) });
  if (error instanceof Refusal) return { ...answer, status: error.status, headers: error.headers };
  return { ...answer, status: known ? 400 : 500 };
}
