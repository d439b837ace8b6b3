import { escapeHtml, type Html } from './markup.js';

export { escapeHtml, type Html };

/** Text, which is escaped, or markup that is already safe. */
export type Cell = string | number | Html;

const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --ink: #1b2129; --faint: #59636e; --rule: #d5dae0;
  --panel: #f4f6f8; --good: #11733a; --bad: #c1232b; --warn: #8f5c00; --link: #0b62c4; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #12161c; --ink: #e3e8ee; --faint: #9aa5b1; --rule: #343c47; --panel: #1b212a;
    --good: #56cf85; --bad: #ff7b78; --warn: #e5b44c; --link: #6cb2ff; }
}
body { margin: 0 auto; padding: 1.5rem; max-width: 84rem; background: var(--paper); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.6rem; } h3 { font-size: 1rem; } p { max-width: 60rem; } a { color: var(--link); }
h2 { font-size: 1.25rem; margin-top: 2.2rem; border-bottom: 1px solid var(--rule); }
.scroll { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.8rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { color: var(--faint); font-weight: 600; } .number { text-align: right; }
code, pre { font: 13px/1.45 ui-monospace, monospace; background: var(--panel); border-radius: 4px; }
pre { padding: 0.7rem; white-space: pre-wrap; overflow-wrap: anywhere; }
.good { color: var(--good); } .bad { color: var(--bad); } .warn { color: var(--warn); } .faint { color: var(--faint); }
.verdict { font-size: 1.15rem; font-weight: 600; padding: 0.7rem 1rem; border-left: 5px solid; background: var(--panel); }
.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(30rem, 100%), 1fr)); gap: 1rem; }
svg { max-width: 100%; height: auto; }
`;

function markupOf(cell: Cell): string {
  return typeof cell === 'object' ? cell.html : escapeHtml(String(cell));
}

/** `<tag class="…">content</tag>`. Classes: good, bad, warn, faint, verdict, and charts for a grid of charts. */
export function element(tag: string, content: Cell | readonly Cell[], className = ''): Html {
  const attribute = className && ` class="${escapeHtml(className)}"`;
  return { html: `<${tag}${attribute}>${[content].flat().map(markupOf).join('')}</${tag}>` };
}

/** A table whose first row is its heading. Columns of numbers are set to the right. */
export function table([heading, ...rows]: readonly (readonly Cell[])[]): Html {
  const classes = heading.map((_, column) =>
    rows.every((row) => /^([-+−±]?\.?\d|[-–]?$)/.test(markupOf(row[column] ?? ''))) ? 'number' : '',
  );
  const line = (tag: string, cells: readonly Cell[]): Html =>
    element(
      'tr',
      cells.map((cell, column) => element(tag, cell, classes[column])),
    );
  const body = element(
    'tbody',
    rows.map((row) => line('td', row)),
  );
  return element('div', element('table', [element('thead', line('th', heading)), body]), 'scroll');
}

/** A whole page, light and dark, that loads nothing and runs no script. `title` is also its first heading. */
export function page(title: string, body: readonly Cell[]): string {
  return [
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">`,
    `<link rel="icon" href="data:,">${element('title', title).html}<style>${STYLE}</style></head><body>`,
    ...[element('h1', title), ...body].map(markupOf),
    '</body></html>\n',
  ].join('\n');
}
