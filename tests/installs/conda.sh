#!/usr/bin/env bash
# Has Snakemake create environment.yml with the conda on the PATH, and runs the starter's jobs there.
# Usage: conda.sh [FOLDER]. A folder keeps the environment and the compiled program for the next time.
set -euo pipefail
command -v conda >/dev/null || { echo "This needs conda, such as Miniforge's, on the PATH." >&2; exit 2; }
bin=$(cd "$(dirname "$0")/../../.venv/bin" && pwd)
work=$(mktemp -d)
trap 'status=$?; if [ $status = 0 ]; then rm -rf "$work"; else echo "Failed: see $work" >&2; fi' EXIT
kept=$(mkdir -p "${1:-$work}" && cd "${1:-$work}" && pwd)
export BROODLINE_PROGRAM_CACHE=$kept/programs
unset CMDSTAN # only the environment's may be used

cd "$work"
"$bin/broodline" init starter
cd starter
"$bin/broodline" run word excel memo --cores 1 --sdm conda --conda-prefix "$kept/environments"
grep -q '"engine_version": "CmdStan' results/my_stock/work/models/base.json
