import type { Emulator } from '../emulator/types.js';
import { codeOf, FadecastError, messageOf, type Reporter } from '../errors.js';
import type { Outputs } from './outputs.js';
import { encodedPieces, type Piece } from './pieces.js';

export interface RenderOptions {
  blockSize: number;
  /** Ends the render early. */
  signal: AbortSignal;
  reporter: Reporter;
}

async function piecesFor(
  emulator: Emulator,
  outputs: Outputs,
  options: RenderOptions,
): Promise<AsyncIterable<Piece>> {
  const { blockSize, reporter } = options;
  const { format, parts } = outputs;
  const scale = format === 'cf32' ? 1 : await emulator.outputScale();
  if (format !== 'cf32') reporter.info(`output scale: ${scale}`);
  return encodedPieces(emulator, { format, scale, blockSize, parts });
}

/** Each piece is written while the next is computed. Resolves to the count of clipped samples. */
async function pump(pieces: AsyncIterable<Piece>, outputs: Outputs, signal: AbortSignal): Promise<number> {
  let clipped = 0;
  let writing = Promise.resolve();
  for await (const piece of pieces) {
    await writing;
    if (signal.aborted) break;
    clipped += piece.clipped;
    writing = outputs.write(piece);
    // Heard at the next await.
    writing.catch(() => {});
  }
  await writing;
  return clipped;
}

/** Writes the whole run, or fails with an error that says what is left. Undefined if the reader went away. */
export async function render(
  emulator: Emulator,
  outputs: Outputs,
  options: RenderOptions,
): Promise<{ clipped: number } | undefined> {
  const { signal } = options;
  const stopped = new Promise<never>((_, reject) => {
    const stop = (): void => reject(new FadecastError('INTERRUPTED', 'Stopped before the end.', 1));
    signal.addEventListener('abort', stop);
    if (signal.aborted) stop();
  });
  try {
    const work = piecesFor(emulator, outputs, options).then((pieces) => pump(pieces, outputs, signal));
    const clipped = await Promise.race([stopped, work]);
    await outputs.finish();
    return { clipped };
  } catch (error) {
    const left = await outputs.abandon();
    if (codeOf(error) === 'EPIPE') return undefined;
    const { code, exitCode } =
      error instanceof FadecastError ? error : { code: 'FAILED', exitCode: 1 as const };
    throw Object.assign(new FadecastError(code, `${messageOf(error)} ${left}`, exitCode), { cause: error });
  }
}
