#!/usr/bin/env bash
# Runs the unit tests, or those that are named, on the newest long-term Node from npm's `node` package.
set -euo pipefail
source "$(dirname "$0")/nodes.sh"
cd "$root"
node=$(newest_long_term_node)
echo "Testing on Node $("$node" --version)"
# The build stores compiled code for the Node that runs it, so the usual one is put back afterwards.
usual=$(command -v node)
trap '"$usual" scripts/build.mjs' EXIT
PATH=$(dirname "$node"):$PATH
node scripts/build.mjs
node node_modules/vitest/vitest.mjs run --project unit "$@"
