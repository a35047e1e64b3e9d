"""The wait for one converged fit, in Broodline and in JAGS: `python -m benchmarks.against_jags [STUDY...]`.

The wait is CPU time from a cold start until R-hat is at most 1.01 and bulk ESS at least 400, on four chains.
For Broodline that is a whole process, which starts Python, compiles the program, fits it and saves the draws.
JAGS makes one long run, and is charged for the shortest part of it that meets the standard. Only its main
parameters must meet it, while Broodline also checks the rest, and every year's fish.

The speed of fitting alone is the least bulk ESS of the main parameters a CPU second, warm-up included.
"""

import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import chilkat, jags, published
from broodline.compare.convergence import Limits, diagnose
from broodline.draws import Draws
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.outputs.saved import load_group

CASES = {  # the model, and JAGS's iterations a chain
    "willamette": ("smolt2_feb_apr_max", 40_000),
    "skagit": ("beverton_holt-all", 40_000),
    "chilkat": ("constant-base", 160_000),
}
SEEDS = (1, 11, 21, 31, 41)
WARMUP, THIN = 2000, 10  # of JAGS
JOB = """
import pickle, sys, time
from broodline.engines import choice, embedded
from broodline.outputs.saved import save_fit
fitter, definition, path = pickle.load(sys.stdin.buffer)
embedded.build(choice.program_source(fitter.family.program), fitter.built)
start = time.process_time()
fit = fitter.fit(definition, int(sys.argv[1]))
fitted = time.process_time()
assert not fit.faults, fit.faults
save_fit(path, fit.groups, {})
print(fitted - start)
"""


def in_jags(study: str, definition: Definition, iterations: int) -> tuple[Draws, float]:
    if study == "chilkat":
        data = chilkat.data_and_start(stock_of(definition))
        return jags.run("chilkat.jags", *data, chilkat.MAIN, 4, WARMUP, iterations, THIN, 1)
    return jags.sample(definition, 4, WARMUP, iterations, THIN, 1)


def draws_needed(draws: Draws) -> int | None:
    """The chains are checked each time that they have grown by a quarter, which is Broodline's least step."""
    limits, length = Limits(), 100
    while length <= draws.shape[1]:
        found = diagnose(draws[:, :length])
        if found.r_hat.max() <= limits.rhat and found.ess_bulk.min() >= limits.ess:
            return length
        length = round(1.25 * length)
    return None


def compare(study: str, model: str, iterations: int) -> None:
    with tempfile.TemporaryDirectory() as name:
        definitions, fitter = published.load(study, Path(name))
        path, runs, fitting, before = Path(name, "fit.nc"), [], 0.0, jags.child_seconds()
        for seed in SEEDS:
            job, command = (
                pickle.dumps((fitter, definitions[model], path)),
                [sys.executable, "-c", JOB, str(seed)],
            )
            fitting += float(
                subprocess.run(command, input=job, capture_output=True, check=True).stdout.split()[-1]
            )
            posterior, main = load_group(path, "posterior"), (chilkat if study == "chilkat" else jags).MAIN
            runs.append(diagnose(np.dstack([posterior[parameter] for parameter in main])))
        wait = (jags.child_seconds() - before) / len(SEEDS)
    draws, seconds = in_jags(study, definitions[model], iterations)
    peer, needed = diagnose(draws), draws_needed(draws)
    their_wait = seconds * (WARMUP + THIN * (needed or draws.shape[1])) / (WARMUP + iterations)
    rate, their_rate = sum(run.ess_bulk.min() for run in runs) / fitting, peer.ess_bulk.min() / seconds
    error = np.hypot(peer.mcse_mean, np.linalg.norm([run.mcse_mean for run in runs], axis=0) / len(runs))
    gap = np.abs(np.mean([run.mean for run in runs], axis=0) - peer.mean) / error
    over = "" if needed else "over "
    print(
        f"{study}, {model}\n"
        f"  To a converged answer: {wait:.1f} s, against {over}{their_wait:.0f} s:"
        f" {over}{their_wait / wait:.1f} times\n"
        f"  Fitting alone: {rate:.0f} ESS a second, against {their_rate:.1f}: {rate / their_rate:.0f} times\n"
        f"  JAGS's whole run has R-hat {peer.r_hat.max():.3f} and ESS {peer.ess_bulk.min():.0f}."
        f" Means differ by at most {gap.max():.1f} Monte Carlo errors.",
        flush=True,
    )


if __name__ == "__main__":
    for chosen in sys.argv[1:] or CASES:
        compare(chosen, *CASES[chosen])
