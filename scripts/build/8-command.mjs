// Bundles the command into one script, and stores V8's compiled code for it. Loading some 600 modules one by one
// would take five times as long as Node's own start. The library's modules in dist stay as they are.
import { spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, posix, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const OUT = 'dist/bundle';
const MAIN = 'cli/main.js';
/** Native packages, which must be loaded from where they are installed. */
const EXTERNAL = ['zeromq', 'sharp', 'bufferutil', 'utf-8-validate'];
/** The code that this runs is stored compiled. The rest is compiled when it is first called. */
const REHEARSAL = ['render', 'demo', '--samples', '1', '--format', 'cs16', '-o', '-'];

const inDist = (path) => relative('dist', path).split(sep).join('/');

/** Each module keeps the address that it has in dist, so that it finds its files and workers. */
const ownAddresses = {
  name: 'own addresses',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]dist[\\/].*\.js$/ }, ({ path }) => {
      if (!path.startsWith(resolve('dist') + sep)) return undefined;
      const address = `new URL('../${inDist(path)}', bundleUrl).href`;
      return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', address) };
    });
  },
};

/** RxJS offers Node its CommonJS build alone, from which nothing can be left out. */
const rxjsAsModules = {
  name: 'RxJS as modules',
  setup(bundler) {
    const folder = dirname(fileURLToPath(import.meta.resolve('rxjs/package.json')));
    bundler.onResolve({ filter: /^rxjs(\/internal\/.*)?$/ }, ({ path }) => ({
      path: resolve(folder, `dist/esm${path.slice('rxjs'.length) || '/index'}.js`),
      sideEffects: false,
    }));
  },
};

function licencesOf(inputs) {
  const folders = new Set(
    inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  return [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
    const texts = files.map((file) => readFileSync(`${folder}/${file}`, 'utf8'));
    // Some packages give their terms at the end of the README.
    const readme = texts.length === 0 && readdirSync(folder).find((file) => /^readme/i.test(file));
    if (readme)
      texts.push(/^#*\s*licen[cs]e[^]*/im.exec(readFileSync(`${folder}/${readme}`, 'utf8'))?.[0] ?? '');
    return [`== ${name} ${version} (${license}) ==`, ...texts].join('\n\n');
  });
}

export default async function bundleCommand() {
  const workers = readdirSync('dist', { recursive: true }).filter((name) => name.endsWith('worker.js'));
  const entries = [MAIN, ...workers.map((name) => inDist(`dist/${name}`))];
  const { metafile } = await build({
    stdin: {
      contents: `({ ${entries.map((entry) => `'${entry}': () => import('./${entry}')`)} })[entry]().catch(fail);`,
      resolveDir: 'dist',
    },
    outfile: `${OUT}/command.cjs`,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    // ES modules can be cut down to the parts that are used.
    mainFields: ['module', 'main'],
    supported: { 'dynamic-import': false },
    external: EXTERNAL,
    legalComments: 'none',
    // Names stay, for the stack traces of FADECAST_DEBUG.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: {
      js: '// Includes the packages in LICENSES.txt.\n(function (require, bundleUrl, entry, fail) {',
    },
    footer: { js: '})' },
    metafile: true,
    plugins: [ownAddresses, rxjsAsModules],
    logLevel: 'warning',
  });
  writeFileSync(`${OUT}/LICENSES.txt`, licencesOf(Object.keys(metafile.inputs)).join('\n\n'));
  copyFileSync('scripts/build/launch.cjs', `${OUT}/launch.cjs`);
  for (const entry of entries) {
    const launcher = `${posix.relative(dirname(`dist/${entry}`), OUT)}/launch.cjs`;
    const load = `process.getBuiltinModule('node:module').createRequire(import.meta.url)('${launcher}')`;
    writeFileSync(`dist/${entry}`, `#!/usr/bin/env node\n${load}.launch('${entry}');\n`);
  }
  const rehearse = `require('./${OUT}/launch.cjs').rehearse('${MAIN}', ${JSON.stringify(REHEARSAL)})`;
  spawnSync(process.execPath, ['-e', rehearse], { stdio: 'ignore' });
}
