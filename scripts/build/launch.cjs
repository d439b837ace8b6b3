// Runs one entry of the bundled command. The build copies this file to dist/bundle.
/* eslint-disable @typescript-eslint/no-require-imports */
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, 'command.cjs');
/** Compiled code suits only the Node that made it. Any other compiles the script afresh. */
const COMPILED = join(__dirname, `${process.platform}-${process.arch}-${process.version}.cache`);

/** A rejection would be reported as one that nobody handled; this is an ordinary uncaught error. */
function fail(error) {
  process.nextTick(() => {
    throw error;
  });
}

/** Packages import these as they load, but most commands never call them. Import them by name: a stand-in lists no keys. */
const SELDOM_USED = /^(node:)?(child_process|crypto)$/;

function requireLazily(name) {
  if (!SELDOM_USED.test(name)) return require(name);
  return new Proxy({}, { get: (_, key) => require(name)[key] });
}

function launch(entry) {
  const cachedData = existsSync(COMPILED) ? readFileSync(COMPILED) : undefined;
  const script = new Script(readFileSync(BUNDLE, 'utf8'), { filename: BUNDLE, cachedData });
  script.runInThisContext()(requireLazily, pathToFileURL(BUNDLE), entry, fail);
  return script;
}

/** Runs a command, and stores the code that it compiled. */
function rehearse(entry, args) {
  process.argv = [process.execPath, entry, ...args];
  const script = launch(entry);
  process.on('exit', () => writeFileSync(COMPILED, script.createCachedData()));
}

module.exports = { launch, rehearse };
