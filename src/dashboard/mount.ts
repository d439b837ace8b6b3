import { readFile } from 'node:fs/promises';
import type { Site } from '../server/site.js';
import { packagePath } from '../setup/package.js';
import { Feed } from './feed.js';
import { FEED_PATH } from './messages.js';

const FILES = [
  ['/', 'index.html', 'text/html'],
  ['/dashboard/main.js', 'main.js', 'text/javascript'],
  ['/dashboard/style.css', 'style.css', 'text/css'],
  ['/dashboard/icon.svg', 'icon.svg', 'image/svg+xml'],
];

const POLICY = [
  ...['default-src', 'base-uri', 'form-action', 'frame-ancestors'].map((kind) => `${kind} 'none'`),
  ...['script-src', 'style-src', 'img-src', 'connect-src'].map((kind) => `${kind} 'self'`),
  // The browser then refuses to read any string as markup.
  "require-trusted-types-for 'script'",
].join('; ');

/** Serves the dashboard at `/`. It costs nothing until a page is open. */
export function mountDashboard(site: Site): void {
  for (const [path, name, type] of FILES) {
    site.addPage(path, async () => ({
      type: `${type}; charset=utf-8`,
      body: await readFile(packagePath(`dist/dashboard/page/${name}`)),
      headers: { 'Content-Security-Policy': POLICY },
    }));
  }
  const feed = new Feed(site);
  site.addWatcher(FEED_PATH, (socket) => feed.add(socket));
}
