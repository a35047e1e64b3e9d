"""How time and memory grow with the work: `python -m benchmarks.scale`. Takes about 15 minutes.

Runs the whole workflow on simulated stocks, with short chains, and prints large-to-small ratios.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from benchmarks.against_release import simulated_pairs
from broodline.models.spawner_recruit.simulate import Truth, simulate
from broodline.project.layout import WORKFLOW

SAMPLER = {"chains": 2, "warmup": 150, "draws": 300, "retries": 0}
TRUTH = Truth(3.0, 1 / 4000, 0.3, 0.4, 0.15, (3, 4, 5), (0.25, 0.5, 0.25), 40)


def write_project(folder: Path, models: int, n_years: int, sampler: dict[str, int]) -> None:
    rng, years = np.random.default_rng(1), range(2020 - n_years, 2020)
    fish, _ = simulate(TRUTH, years, np.zeros(n_years), np.full((5, 3), 1300.0), np.full(n_years, 150), rng)
    fish.to_csv(folder / "fish.csv", index=False)
    names = [f"x{k}" for k in range(models - 1)]
    pd.DataFrame(rng.normal(size=(n_years, len(names))), pd.Index(years, name="year"), names).to_csv(
        folder / "x.csv"
    )
    study = {
        "fish": "fish.csv",
        "hindcast_years": 0,
        "covariates": {n: {"source": "x.csv", "column": n} for n in names},
    }
    (folder / "stock.yaml").write_text(yaml.safe_dump(study))
    (folder / "config").mkdir()
    config = {"studies": ["stock.yaml"], "engine": "embedded", "offline": True, "sampler": sampler}
    (folder / "config/config.yaml").write_text(yaml.safe_dump(config))


def measure(folder: Path, *arguments: str) -> dict[str, float]:
    """Wall and CPU seconds of a command, and the memory of its largest process."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{arguments} failed in {folder}")
    return {
        "wall_s": time.perf_counter() - start,
        "cpu_s": usage.ru_utime + usage.ru_stime,
        "peak_mb": usage.ru_maxrss / 1024,
    }


def snakemake(folder: Path, *arguments: str) -> dict[str, float]:
    return measure(
        folder, "-m", "snakemake", *arguments, "--snakefile", str(WORKFLOW / "Snakefile"), "--cores", "2"
    )


def whole_run(models: int, n_years: int, sampler: dict[str, int]) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_project(folder, models, n_years, sampler)
        run = snakemake(folder)
        compare = measure(
            folder, "-m", "broodline.jobs", "log", "compare", "results/stock/work/comparison.json"
        )
    return {**run, "compare_peak_mb": compare["peak_mb"]}


def populations_run(n_stocks: int) -> dict[str, float]:
    """The reports of so many stocks of pairs, each with the same figures."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        simulated_pairs(n_stocks).to_csv(folder / "pairs.csv", index=False)
        (folder / "stocks.yaml").write_text(
            yaml.safe_dump({"fish": "pairs.csv", "pdf": False, "figures": "main"})
        )
        return snakemake(folder, "--config", "studies=[stocks.yaml]", "engine=embedded")


def show(runs: dict[str, dict[str, float]]) -> None:
    table = pd.DataFrame(runs).T
    table.loc["ratio"] = table.iloc[1] / table.iloc[0]
    print(table.round(1), flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        write_project(Path(name), 1000, 20, SAMPLER)
        snakemake(Path(name), "check")
        print(f"Dry run of 1,000 fits: {snakemake(Path(name), '--dry-run')['wall_s']:.1f} s", flush=True)
    for sizes, sampler in ((((2, 40), (2, 400)), {}), (((33, 20), (330, 20)), SAMPLER)):
        show({f"{m} models, {y} years": whole_run(m, y, sampler) for m, y in sizes})
    show({f"{n} populations": populations_run(n) for n in (10, 100)})


if __name__ == "__main__":
    main()
