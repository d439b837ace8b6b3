/**
 * Text as editors save it: UTF-8, or UTF-16 of either order, with or without a byte-order mark.
 * Line ends become \n. Bytes that are not text in that encoding become U+FFFD.
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  let encoding = 'utf-8';
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) encoding = 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) encoding = 'utf-16be';
  return new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
}

/** The form in which names are compared: case, outer spaces and Unicode composition do not count. */
export function foldName(name: string): string {
  return name.trim().normalize('NFC').toLowerCase();
}

export function findName<Name extends string>(typed: string, names: readonly Name[]): Name | undefined {
  if (names.includes(typed as Name)) return typed as Name;
  const folded = foldName(typed);
  return names.find((name) => foldName(name) === folded);
}

/** A user's value for a message, cut short if it is long. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'a map';
  const text = String(value);
  return `"${text.length > 70 ? `${text.slice(0, 70)}…` : text}"`;
}
