import { byId, element, setText } from './dom.js';

const NAMES = ['screen', 'rule', 'grid', 'ink', 'faint', 'trace', 'good', 'bad'] as const;
const STORAGE_KEY = 'fadecast-theme';

/** The style sheet's colours, for canvases. */
export const palette = { dark: false } as Record<(typeof NAMES)[number], string> & { dark: boolean };

/** A browser that blocks site data throws at any use of its storage. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/** Follows the system's theme until the button is pressed. */
export function startTheme(onChange: () => void): void {
  const system = matchMedia('(prefers-color-scheme: dark)');
  let chosen = storage()?.getItem(STORAGE_KEY);
  const apply = (): void => {
    palette.dark = chosen ? chosen === 'dark' : system.matches;
    document.documentElement.style.colorScheme = palette.dark ? 'dark' : 'light';
    setText('theme', palette.dark ? 'Light' : 'Dark');
    const probe = document.body.appendChild(element('i'));
    for (const name of NAMES) {
      probe.style.color = `var(--${name})`;
      palette[name] = getComputedStyle(probe).color;
    }
    probe.remove();
    onChange();
  };
  system.onchange = apply;
  byId('theme').onclick = () => {
    chosen = palette.dark ? 'light' : 'dark';
    apply();
    storage()?.setItem(STORAGE_KEY, chosen);
  };
  apply();
}
