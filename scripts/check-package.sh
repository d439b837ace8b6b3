#!/usr/bin/env bash
# Installs the packed package and the git URL of HEAD outside the checkout, and uses each as a user would.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Packing builds afresh, so it is done in a clone.
git clone --quiet "$root" "$work/clone"
(cd "$work/clone" && npm ci --silent --ignore-scripts && npm pack --silent --pack-destination "$work" >/dev/null)
wanted=$(node "$work/clone/dist/cli/main.js" render storm --samples 1e5 -o - | cksum)

# Where the accelerator can be built, an install must have it unless it was made with no compiler.
accelerated=WebAssembly
if [ "$(uname -sm)" = 'Linux x86_64' ] && command -v cc >/dev/null && grep --quiet avx2 /proc/cpuinfo; then
  accelerated=native
fi

# try NAME KERNELS NPM_ARGUMENTS...
try() {
  mkdir "$work/$1" && cd "$work/$1"
  echo '{ "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund "${@:3}"
  npx fadecast --version 2>&1 | grep "^kernels: $2" >/dev/null
  test -s node_modules/fadecast/dist/bundle/LICENSES.txt
  test "$(npx fadecast render storm --samples 1e5 --threads 2 -o - | cksum)" = "$wanted"
  test -s node_modules/fadecast/config/scenario.schema.json
  test -s node_modules/fadecast/dist/dashboard/page/main.js
  cp node_modules/fadecast/examples/{streams,fade}.mjs .
  node streams.mjs >/dev/null && node fade.mjs >/dev/null
  cat >typed.ts <<'TS'
import { createEmulator, fade, type Block } from 'fadecast';
import { connect } from 'fadecast/client';
createEmulator({ sampleRate: '2.4M', weather: { state: 'rain' } }).iq$.subscribe((block: Block) => block.count);
export const faded: Float32Array = fade({}, new Float32Array(2));
export const messages = connect('ws://127.0.0.1:8765', { format: 'cs16' });
// @ts-expect-error a mistyped key
createEmulator({ sampelRate: 1 });
TS
  "$work/clone/node_modules/.bin/tsc" --noEmit --strict --module nodenext --target es2023 typed.ts
  echo "$1: installs and works, with $2 kernels"
}

# A packed file carries the accelerator of the machine that packed it, so it needs no compiler.
no_compiler=$work/no-such-cc
CC=$no_compiler try packed "$accelerated" --omit=optional "$work"/fadecast-*.tgz
if said=$(npx fadecast serve --port 0 --zmq-pub 0 --samples 1 2>&1); then exit 1; fi
grep --quiet 'npm install.*zeromq' <<<"$said"
try git "$accelerated" "git+file://$work/clone"

# With no compiler: a clone, and an install from its git URL. npm keeps what it built for a commit, so this is a new one.
cd "$work/clone"
CC=$no_compiler node scripts/build.mjs --no-types
node dist/cli/main.js --version 2>&1 | grep '^kernels: WebAssembly' >/dev/null
test "$(node dist/cli/main.js render storm --samples 1e5 -o - | cksum)" = "$wanted"
git -c user.name=check -c user.email=check@example.invalid commit --quiet --allow-empty --message 'No compiler'
CC=$no_compiler try git-without-compiler WebAssembly "git+file://$work/clone"
