/** There, commands go to cmd.exe, and there are no named pipes or process groups. */
export const IS_WINDOWS = process.platform === 'win32';

/** One word for the system's shell, whatever it holds. */
export function shellQuote(word: string): string {
  if (IS_WINDOWS) return /^[\w:.\\/-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** `${name}` is the shell's own, and is left alone. */
const PLACEHOLDER = /(?<!\$)\{(\w+)\}/g;

export function placeholdersIn(command: string): string[] {
  return Array.from(command.matchAll(PLACEHOLDER), (match) => match[1]);
}

/** Replaces each `{name}` that has a value. Other braces, such as awk's, stay. */
export function fillPlaceholders(
  command: string,
  values: Record<string, string | number>,
  quote = shellQuote,
): string {
  return command.replace(PLACEHOLDER, (whole, name: string) =>
    Object.hasOwn(values, name) ? quote(String(values[name])) : whole,
  );
}
