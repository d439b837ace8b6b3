/** A failure that the user can mend. The message names the cause and the mend; `code` is stable. */
export class FadecastError extends Error {
  override readonly name = 'FadecastError';

  /** @param exitCode 2 for bad usage or input, 1 for a run that failed. */
  constructor(
    readonly code: string,
    message: string,
    readonly exitCode: 1 | 2 = 2,
  ) {
    super(message);
  }
}

/** Receives one line for the user. Libraries stay silent unless given one. */
export interface Reporter {
  info(message: string): void;
  warn(message: string): void;
}

export const SILENT: Reporter = { info() {}, warn() {} };

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
