#!/usr/bin/env bash
# Runs the packages' tests on another Node (22.14 or later), on Linux: scripts/test-on-node.sh 24 [TASK...]
# The tasks are test and test:slow, unless others are named.
# It works in a copy with better-sqlite3 13, which users of that Node get, and which needs no compiling.
set -euo pipefail
version=${1:?Name a version of Node, such as 24.}
shift
[ $# -gt 0 ] || set -- test test:slow
cd "$(dirname "$0")/.."
pnpm=$PWD/node_modules/.bin/pnpm
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

package=node-linux-$(node -p process.arch)
npm install --prefix "$work/node" --ignore-scripts --no-bin-links --no-audit --no-fund "$package@$version"
export PATH=$work/node/node_modules/$package/bin:$PATH

mkdir "$work/dyd"
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$work/dyd"
cd "$work/dyd"
printf '\noverrides:\n  better-sqlite3: ^13.2.0\n' >>pnpm-workspace.yaml
"$pnpm" install --no-frozen-lockfile --ignore-scripts
echo "Testing on Node $(node --version)"
PATH=$PWD/node_modules/.bin:$PATH
turbo run build --output-logs=errors-only
turbo run "$@" --filter './packages/*' --concurrency=1 --continue --output-logs=new-only
