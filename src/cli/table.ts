import { printable } from './log.js';

/** Rows as aligned columns. A column of numbers under a heading is set to the right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const columns = cells[0].map((_, column) => ({
    width: Math.max(...cells.map((row) => (row[column] ?? '').length)),
    numeric: cells.slice(1).every((row) => /^([-+−]?\.?\d|[-–]?$)/.test(row[column] ?? '')),
  }));
  const pad = (cell: string, column: number): string =>
    columns[column].numeric ? cell.padStart(columns[column].width) : cell.padEnd(columns[column].width);
  return cells.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
