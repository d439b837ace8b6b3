# Sourced by the scripts beside it. It installs other Nodes from npm, outside the project.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
nodes=${FADECAST_NODES:-${XDG_CACHE_HOME:-$HOME/.cache}/fadecast-nodes}

# install_node PACKAGE@VERSION [npm flags]: prints the package's folder.
install_node() {
  local folder=$nodes/$1
  if [ ! -e "$folder/installed" ]; then
    mkdir -p "$folder" && echo '{}' >"$folder/package.json"
    (cd "$folder" && npm install --silent --no-audit --no-fund "$@" >&2 && touch installed) || return 1
  fi
  echo "$folder/node_modules/${1%@*}"
}

# Prints the path of the newest Node that calls itself a long-term release.
newest_long_term_node() {
  local latest major version node
  latest=$(npm view node version)
  for ((major = ${latest%%.*}; major >= 20; major--)); do
    version=$(npm view "node@$major" version --json | grep -oE '[0-9]+(\.[0-9]+){2}' | sort -V | tail -n 1)
    node=$(install_node "node@$version")/bin/node
    if [ "$("$node" -p 'Boolean(process.release.lts)')" = true ]; then echo "$node" && return; fi
  done
  echo 'error: npm has no long-term Node that runs here.' >&2 && return 1
}

# needs PROGRAM 'DEBIAN PACKAGES'
needs() {
  command -v "$1" >/dev/null || { echo "error: $1 is missing. On Debian: apt-get install $2" >&2 && exit 2; }
}
