/** Below this, the call into Node costs more than it saves. */
const LEAST_BYTES = 2048;

const NodeBuffer = globalThis.Buffer as typeof Buffer | undefined;

/** The same memory, as bytes. */
export const asBytes = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/**
 * `target.set(source, offset)` for arrays that do not overlap. V8 copies to and from memory that threads share one word
 * at a time. Node's `fill`, with a pattern as long as the stretch, is one memcpy, and several times as fast.
 */
export function copyTo<Values extends Float32Array | Uint8Array>(
  target: Values,
  source: Values,
  offset = 0,
): void {
  const isPrivate = target.buffer instanceof ArrayBuffer && source.buffer instanceof ArrayBuffer;
  if (isPrivate || !NodeBuffer || source.byteLength < LEAST_BYTES || offset + source.length > target.length) {
    return target.set(source, offset);
  }
  const atByte = target.byteOffset + offset * target.BYTES_PER_ELEMENT;
  NodeBuffer.from(target.buffer, atByte, source.byteLength).fill(asBytes(source));
}
