"""What every rule runs: `python -P launch.py LOG STEP ARGUMENT...`.

It loads the package that it lies in, and nothing that lies beside that. So a job runs the same code as
Snakemake does, in a conda environment that has no Broodline and gets no PYTHONPATH.
"""

import importlib.util
import sys
from pathlib import Path


def load_package() -> None:
    spec = importlib.util.spec_from_file_location("broodline", Path(__file__).parents[1] / "__init__.py")
    assert spec and spec.loader
    sys.modules["broodline"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)


if __name__ == "__main__":
    load_package()
    if sys.argv[1] == "--":  # the `broodline` command, for broodline.fit
        sys.exit(importlib.import_module("broodline.cli").main(sys.argv[2:]))
    sys.exit(importlib.import_module("broodline.jobs").main(*sys.argv[1:]))
