#!/usr/bin/env bash
# Sets up Wine and Windows' own Python in a new folder, installs Broodline's wheel there, and runs checks.py.
# Any arguments go to pytest. Needs micromamba, and Debian's wine, wine64 and gcc-mingw-w64-x86-64-win32.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
PATH="$root/.venv/bin:$PATH"
compiler=x86_64-w64-mingw32-gcc
for program in wine wineserver micromamba "$compiler" uv pytest; do
  command -v "$program" >/dev/null || { echo "$program is not installed: see docs/windows.md." >&2; exit 2; }
done

work=$(mktemp -d)
export WINEPREFIX="$work/prefix" WINEDEBUG=-all LC_ALL=C.UTF-8
# No .NET and no browser. Wine's C library lacks functions that NumPy calls, so take the one beside Python.
export WINEDLLOVERRIDES="mscoree=;mshtml=;ucrtbase=n,b"
finish() {
  status=$?
  wineserver --kill || true  # only that of this prefix
  if [ "$status" = 0 ]; then rm -rf "$work"; else echo "The projects are kept in $WINEPREFIX/drive_c." >&2; fi
}
trap finish EXIT

wine wineboot --init
wine reg add 'HKCU\Software\Wine' /v Version /d win10 /f
# With its manager of drives, which it asks about every file, Wine takes twice as long to start Python.
wine reg add 'HKLM\System\CurrentControlSet\Services\MountMgr' /v Start /t REG_DWORD /d 4 /f
wineserver --wait
wineserver --persistent
wine wineboot  # so that the services start here, and do not hold the pipes of a check open
"$compiler" -shared -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll" \
  "$root/tests/wine/random.c" -ladvapi32

python="$WINEPREFIX/drive_c/Program Files/Python"  # the space must survive each job's command
micromamba create --quiet --yes --prefix "$work/python" --platform win-64 \
  --override-channels --channel conda-forge python=3.12
mv "$work/python" "$python"
rm "$python/DLLs/_wmi.pyd"  # it calls a function that Wine 8 lacks, and Python can do without it

uv build --quiet --wheel --out-dir "$work" "$root"
uv pip install --quiet --python-platform x86_64-pc-windows-msvc --python-version 3.12 \
  --target "$python/Lib/site-packages" "$(echo "$work"/*.whl)[app]"

cd "$root"
pytest tests/wine/checks.py --verbose --durations=0 "$@"
