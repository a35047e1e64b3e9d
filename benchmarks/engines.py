"""Every Stan program under CmdStan, against the embedded engine: python -m benchmarks.engines [PROGRAM...].

It needs CMDSTAN. It compares the two engines' densities and gradients at random points, and then their
posterior means. It fails if either gap is over its tolerance.
"""

import argparse
import contextlib
import io
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import stanli

from benchmarks import pooling, published
from broodline.compare.convergence import diagnose
from broodline.engines import compiling
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models.spawner_recruit.pairs.series import pairs_definition
from broodline.models.spawner_recruit.pooled_pairs.pool import population_data
from broodline.project import files
from broodline.project.layout import STAN

GRADIENT_TOLERANCE = 1e-8  # relative: the engines may differ only by rounding
MEAN_TOLERANCE = 4.5  # Monte Carlo errors; by chance, the largest of 300 is over this one time in 500
CHAINS, DRAWS = 2, 250
STUDIES = {
    "spawner_recruit": ("willamette", "base"),
    "viability": ("willamette_steelhead", "ricker-shared_variance"),
    "life_cycle": ("middle_fork", "basin-lag4"),
    "mark_recapture": ("sturgeon", "base"),
    "spawner_smolt": ("chum", "beverton_holt"),
}


def simulated_pairs(rng: np.random.Generator) -> pd.DataFrame:
    spawners = rng.lognormal(8, 0.6, 30)
    recruits = 4 * spawners * np.exp(-spawners / 4000) * rng.lognormal(0, 0.4, 30)
    return pd.DataFrame(
        {"year": range(1990, 2020), "S_obs": spawners, "recruits": recruits, "tau_S_obs": 0.1}
    )


def case(program: str, folder: Path) -> tuple[Any, Fitter]:
    """A model's definition, and an embedded fitter whose program is built in `folder`."""
    if program in STUDIES:
        definitions, fitter = published.load(STUDIES[program][0], folder)
        return definitions[STUDIES[program][1]], fitter
    variant, rng = program.removeprefix("spawner_recruit_"), np.random.default_rng(1)
    fitter = published.fitter_of(f"spawner_recruit.{variant}", folder)
    if variant == "pooled":
        return pooling.group(4, 16, rng)[0], fitter
    options = {"recruitment": "ricker", "errors": "ar1", "covariates": {}, "priors": {}}
    if variant == "pairs":
        return {**pairs_definition(simulated_pairs(rng)), **options}, fitter
    fish = pd.concat({name: simulated_pairs(rng) for name in "abcd"}, names=["pop"]).reset_index(0)
    return {"populations": population_data(fish), **options}, fitter


def gradient_gap(definition: Any, embedded: Fitter, built: Path, folder: Path) -> float:
    """The largest relative gap in the log density, or in any element of its gradient, at five points."""
    data = files.to_json(embedded.family.stan_data(definition, ()))
    model = stanli.Model(mir=embedded.built.read_text(), data=data)
    points = np.random.default_rng(1).uniform(-0.5, 0.5, (5, model.n_unconstrained))
    (folder / "data.json").write_text(data)
    (folder / "points.json").write_text(files.to_json({"params_r": points}))
    arguments = "log_prob unconstrained_params=points.json data file=data.json output file=lp.csv sig_figs=17"
    subprocess.run([built, *arguments.split()], cwd=folder, check=True, capture_output=True)
    theirs = pd.read_csv(folder / "lp.csv", comment="#").to_numpy()
    ours = np.array([np.hstack(model.log_prob_grad(point)) for point in points])
    return float(np.max(np.abs(ours - theirs) / (1 + np.abs(ours))))


def mean_gaps(definition: Any, embedded: Fitter, built: Path) -> np.ndarray:
    """Between the engines' means of each parameter, in Monte Carlo errors."""
    sampler = replace(embedded.sampler, chains=CHAINS, warmup=200, draws=DRAWS, thin=1, retries=0)
    short = replace(embedded, sampler=sampler)
    with contextlib.redirect_stdout(io.StringIO()):
        engines = (short, replace(short, engine="cmdstan", built=built))
        draws = [one.fit(definition, 1 + 10 * k).groups["posterior"] for k, one in enumerate(engines)]
    names = [key for key in embedded.family.parameters if key in draws[0]]
    ours, theirs = (
        diagnose(np.dstack([x[key].to_numpy().reshape(CHAINS, DRAWS, -1) for key in names])) for x in draws
    )
    return np.abs(ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)


def agree(program: str, builds: Path | None) -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        definition, embedded = case(program, folder)
        built = (builds or folder / "cmdstan").resolve() / program
        if not builds:
            compiling.build(program_source(program), built)
        gap, gaps = gradient_gap(definition, embedded, built, folder), mean_gaps(definition, embedded, built)
    passed = bool(gap <= GRADIENT_TOLERANCE and gaps.max() <= MEAN_TOLERANCE)
    print(
        f"{program}: gradients {gap:.0e} apart, and {len(gaps)} means at most {gaps.max():.1f}"
        f" Monte Carlo errors apart. {'They agree.' if passed else 'THEY DIFFER.'}",
        flush=True,
    )
    return passed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", default=sorted(path.stem for path in STAN.glob("*.stan")))
    parser.add_argument("--built", type=Path, help="a folder that benchmarks.compiling --keep has filled")
    asked = parser.parse_args()
    outcomes = [agree(program, asked.built) for program in asked.programs]
    sys.exit(not all(outcomes))


if __name__ == "__main__":
    main()
