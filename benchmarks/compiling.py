"""What compiling costs, against CmdStan's default build: python -m benchmarks.compiling [PROGRAM...].

It needs CMDSTAN, and Linux or macOS. Each build is a process of its own, and they run one at a time.
"""

import argparse
import multiprocessing
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import pandas as pd

from broodline.engines import compiling
from broodline.engines.choice import program_source
from broodline.engines.compiling import COSTS, Cost
from broodline.project import files

# Steps so short that every iteration takes all 511 of them, whatever the build.
FIXED_WORK = (
    "random seed=1 init=0.1 method=sample num_warmup=0 num_samples=30 adapt engaged=0"
    " algorithm=hmc engine=nuts max_depth=9 stepsize=0.00001"
)


def _children() -> tuple[float, int]:
    """The CPU seconds of this process's finished children, and the peak MB of the largest."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    unit = 1 if sys.platform == "darwin" else 1024
    return usage.ru_utime + usage.ru_stime, round(usage.ru_maxrss * unit / 1e6)


def _build_and_measure(options: dict[str, Any], program: str, target: Path) -> Cost:
    target.parent.mkdir(parents=True, exist_ok=True)
    compiling.compile_with(options, program_source(program), target)
    seconds, memory_mb = _children()
    return Cost(round(seconds), memory_mb)


def cost_of(options: dict[str, Any], program: str, target: Path) -> Cost:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_build_and_measure, options, program, target).result()


def gradient_seconds(built: Path, folder: Path) -> float:
    """On the data.json in that folder."""
    before = _children()[0]
    command = [str(built), "data", "file=data.json", "output", "file=draws.csv", *FIXED_WORK.split()]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return (_children()[0] - before) / pd.read_csv(folder / "draws.csv", comment="#")["n_leapfrog__"].sum()


def gradient_ratio(program: str, ours: Path, default: Path, folder: Path) -> float:
    """The two take turns, and each one's best of five counts."""
    from benchmarks.engines import case  # which the processes that build need not import

    definition, fitter = case(program, folder)
    (folder / "data.json").write_text(files.to_json(fitter.family.stan_data(definition, ())))
    turns = [[gradient_seconds(built, folder) for built in (ours, default)] for _ in range(5)]
    best_of_ours, best_default = map(min, zip(*turns, strict=True))
    return best_of_ours / best_default


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", default=list(COSTS))
    parser.add_argument("--keep", type=Path, help="a folder for the builds, for benchmarks.engines --built")
    parser.add_argument("--alone", action="store_true", help="skip the default builds, and so the ratios")
    asked = parser.parse_args()
    for program in asked.programs:
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            built = (asked.keep or folder / "ours").resolve() / program
            ours = cost_of(compiling.quick_options(), program, built)
            print(f"{program}: {ours.seconds} CPU seconds and {ours.memory_mb} MB", flush=True)
            if not asked.alone:
                default = cost_of({}, program, folder / "default")
                print(
                    f"  of the default build's: time {ours.seconds / default.seconds:.2f},"
                    f" memory {ours.memory_mb / default.memory_mb:.2f},"
                    f" a gradient {gradient_ratio(program, built, folder / 'default', folder):.2f}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
