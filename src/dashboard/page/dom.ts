export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Leaves equal text alone, which keeps a selection and spares a screen reader. */
export function setText(target: HTMLElement | string, text: string): void {
  const node = typeof target === 'string' ? byId(target) : target;
  if (node.textContent !== text) node.textContent = text;
}

/** A panel's note, which may be cut short and so has a tooltip too. */
export function setNote(id: string, text: string): void {
  setText(id, text);
  byId(id).title = text;
}

let noticeTimer: number | undefined;

/** Says for a while how an action went. */
export function notify(text: string, tone: 'plain' | 'bad' = 'plain'): void {
  const notice = byId('notice');
  notice.className = tone;
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => setText(notice, ''), tone === 'bad' ? 10_000 : 3000);
}

/** Shows what is wrong under the field that holds it, until the field is edited. */
export function showFieldError(field: HTMLInputElement, text: string): void {
  const note = byId(`${field.id}-error`);
  setText(note, text);
  field.ariaInvalid = text ? 'true' : null;
  if (!text) return;
  note.scrollIntoView({ block: 'nearest' });
  field.addEventListener('input', () => showFieldError(field, ''), { once: true });
}

/** Scrolls a list to one of its boxes, but never under the user's hand. */
export function keepInView(scroller: HTMLElement, { offsetTop, offsetHeight }: HTMLElement): void {
  if (scroller.matches(':hover, :has(:focus-visible)')) return;
  scroller.scrollTop = offsetTop + (offsetHeight - scroller.clientHeight) / 2;
}
