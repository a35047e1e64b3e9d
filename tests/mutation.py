"""Makes small changes to the code that calculates, one at a time, and counts those that the tests catch.

Run by `make mutants`. mutmut needs the package under src/, so it works on a copy in build/mutation.
"""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
BUILD = ROOT / "build" / "mutation"
FOLDERS = ["advice", "compare", "dynamics", "futures"]
LEAST_CAUGHT = 0.9
CONFIG = f"""
[tool.mutmut]
source_paths = ["src/broodline"]
only_mutate = {[f"src/broodline/{name}/*" for name in FOLDERS]}
also_copy = ["workflow", "stan", "config"]
pytest_add_cli_args_test_selection = {["-m", "not slow", *(f"tests/{name}" for name in FOLDERS)]}

[tool.pytest.ini_options]
pythonpath = ["tests"]
markers = ["slow"]
"""


def main():
    shutil.rmtree(BUILD, ignore_errors=True)
    shutil.copytree(ROOT / "workflow" / "broodline", BUILD / "src" / "broodline")
    for name in ("workflow/schemas", "stan", "config", "tests"):
        shutil.copytree(ROOT / name, BUILD / name)
    (BUILD / "pyproject.toml").write_text(CONFIG)
    mutmut = [str(Path(sys.executable).with_name("mutmut"))]
    subprocess.run([*mutmut, "run", *sys.argv[1:]], cwd=BUILD, check=True, stdout=subprocess.DEVNULL)
    lines = subprocess.check_output([*mutmut, "results", "--all", "true"], cwd=BUILD, text=True).splitlines()
    alive = [line.strip() for line in lines if not line.endswith(("killed", "timeout"))]
    print(*alive, f"The quick tests caught {len(lines) - len(alive)} of {len(lines)} changes.", sep="\n")
    print("To see one: cd build/mutation && ../../.venv/bin/mutmut show <its name>")
    return len(alive) > (1 - LEAST_CAUGHT) * len(lines)


if __name__ == "__main__":
    sys.exit(main())
