// Bundles the dashboard's page, in place of the loose modules that tsc emitted for it.
import { readFile, rm } from 'node:fs/promises';
import { build } from 'esbuild';

const OUT = 'dist/dashboard/page';

export default async function bundleDashboard() {
  const licence = await readFile(new URL(import.meta.resolve('uplot/LICENSE')), 'utf8');
  await rm(OUT, { recursive: true, force: true });
  await build({
    entryPoints: ['index.html', 'icon.svg', 'style.css', 'main.ts'].map(
      (name) => `src/dashboard/page/${name}`,
    ),
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: OUT,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    banner: { js: `/*! Includes uPlot.\n${licence}*/` },
    logLevel: 'warning',
  });
}
