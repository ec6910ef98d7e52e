#!/usr/bin/env bash
# Installs the other hosts, runtimes and Nodes that the tests run. It needs micromamba for the Nodes.
set -euo pipefail
cd "$(dirname "$0")"

for major in 22 24; do
  [ -x "nodes/$major/bin/node" ] ||
    micromamba create --yes --quiet --prefix "$PWD/nodes/$major" --channel conda-forge "nodejs=$major"
done

# Several versions of one package stand side by side here, which no range of a peer allows.
npm ci --legacy-peer-deps --loglevel error
