"""The CPU of the starter's fits with CmdStan, over the embedded engine's: python -m benchmarks.cmdstan_fits.

It needs CMDSTAN, and compiles the program unless an executable is named after the command. The engines take
turns, and CmdStan's processes are counted. A fit includes its leave-one-out score, as in the workflow.
"""

import contextlib
import io
import os
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks import published
from broodline.commands import init
from broodline.draws import flatten
from broodline.engines import cmdstan
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models.protocols import Refits

SEEDS, YEARS = 3, 3
Seconds = defaultdict[tuple[str, ...], float]


@contextlib.contextmanager
def timed(seconds: Seconds, *key: str) -> Iterator[None]:
    """Add the block's CPU, and apart from it the share of the processes that it started."""
    before = os.times()
    yield
    after = os.times()
    seconds[key] += sum(after[:4]) - sum(before[:4])
    seconds[*key, "processes"] += sum(after[2:4]) - sum(before[2:4])


def work(fitter: Fitter, definition: dict, seed: int, seconds: Seconds) -> None:
    assert isinstance(fitter.family, Refits)
    with timed(seconds, fitter.engine, "fits"):
        fit = fitter.fit(definition, seed)
        fitter.cross_validate(definition, fit, seed)
    warm = fitter.after(fit.groups)
    with timed(seconds, fitter.engine, "hindcasts"):
        for year in definition["fish"]["year"][-YEARS:]:
            fitter.family.look_back(
                definition, year, lambda past: flatten(warm.refit(past, seed).groups["posterior"]), seed
            )


def main(executable: str = "") -> None:
    seconds: Seconds = defaultdict(float)
    with tempfile.TemporaryDirectory() as name, contextlib.redirect_stdout(io.StringIO()):
        built = Path(executable).absolute() if executable else Path(name, "built")
        if not executable:
            cmdstan.build(program_source("spawner_recruit"), built)
        init.main(Path(name, "starter"))
        with contextlib.chdir(Path(name, "starter")):
            definitions, embedded = published.load("my_stock", Path(name))
        work(embedded, definitions["base"], 0, defaultdict(float))  # so that neither pays for the imports
        for seed in range(1, SEEDS + 1):
            for definition in definitions.values():
                for fitter in (embedded, replace(embedded, engine="cmdstan", built=built)):
                    work(fitter, definition, 100 * seed, seconds)
    for kind in ("fits", "hindcasts"):
        ours, theirs = seconds["embedded", kind], seconds["cmdstan", kind]
        print(
            f"{kind}: CmdStan took {theirs / ours:.2f} times the CPU ({theirs:.1f} s against {ours:.1f} s),"
            f" {seconds['cmdstan', kind, 'processes'] / theirs:.0%} of it in its own processes."
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
