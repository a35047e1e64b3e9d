#!/usr/bin/env bash
# Installs the wheel outside the checkout, with the libraries that uv chooses, and tries it there.
# Usage: wheel.sh highest|lowest-direct PYTHON [TEST ...]
set -euo pipefail
resolution=$1 python=$2
shift 2
checkout=$(cd "$(dirname "$0")/../.." && pwd)
uv=$checkout/.venv/bin/uv
work=$(mktemp -d)
trap 'status=$?; if [ $status = 0 ]; then rm -rf "$work"; else echo "Failed: see $work" >&2; fi' EXIT
unset PYTHONPATH CMDSTAN

# Between them, these use each library that the starter does not.
tests=(
  tests/advice/test_trends.py         # statsmodels
  tests/compare                       # ArviZ
  tests/covariates                    # NumPy's dates
  tests/models/test_mark_recapture.py # scikit-learn
  tests/sources                       # dataretrieval and httpx
  tests/tables/test_file_formats.py   # chardet
  tests/tables/test_sheet_cells.py    # openpyxl, python-calamine and xlrd
  tests/tables/test_workbooks.py      # rdata
  tests/commands/test_choices.py      # Flask and ruamel.yaml
)
[ $# = 0 ] || tests=("$@")

cd "$checkout"
.venv/bin/python -m hatchling build -t wheel -d "$work"
"$uv" venv --quiet --no-python-downloads --python "$python" "$work/env"
install=("$uv" pip install --quiet --python "$work/env")
# From pyproject.toml, since uv does not count a wheel's requirements as direct.
"${install[@]}" --resolution "$resolution" -r pyproject.toml --extra app
"${install[@]}" "$work"/*.whl
"${install[@]}" -c requirements-dev.txt hypothesis playwright pytest xlwt
"$uv" pip freeze --quiet --python "$work/env" | paste -sd ' '
cp -R benchmarks tests config docs pyproject.toml "$work"

cd "$work"
env/bin/broodline init starter
(cd starter && ../env/bin/broodline run word excel memo --cores 1)
for name in report.html report.docx results.xlsx memo.docx; do
  [ -s "starter/results/my_stock/$name" ] || { echo "The starter has no $name." >&2; exit 1; }
done

# What a library deprecates in our code is a failure, so that it is mended before the library drops it.
env/bin/pytest -q -m "not slow" --disable-warnings "${tests[@]}" \
  -o "filterwarnings=error::DeprecationWarning:broodline.*
error::FutureWarning:broodline.*"
