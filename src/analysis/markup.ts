/** Markup that is safe to insert. A plain string is always text. */
export interface Html {
  readonly html: string;
}

/** Text for an element or a quoted attribute, in HTML or SVG. Characters that XML forbids become U+FFFD. */
export function escapeHtml(text: string): string {
  return text
    .replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}
