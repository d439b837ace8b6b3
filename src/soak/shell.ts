/** One word for a POSIX shell, whatever it holds. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** `${name}` is the shell's own, and is left alone. */
const PLACEHOLDER = /(?<!\$)\{(\w+)\}/g;

export function placeholdersIn(command: string): string[] {
  return Array.from(command.matchAll(PLACEHOLDER), (match) => match[1]);
}

/** Replaces each `{name}` that has a value. Other braces, such as awk's, stay. */
export function fillPlaceholders(command: string, values: Record<string, string | number>): string {
  return command.replace(PLACEHOLDER, (whole, name: string) =>
    Object.hasOwn(values, name) ? shellQuote(String(values[name])) : whole,
  );
}
