"""Every Stan program under CmdStan, against the embedded engine: python -m benchmarks.engines [PROGRAM...].

It needs CMDSTAN. The gap is the largest between the two engines' means of the parameters.
"""

import contextlib
import io
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks import pooling, published
from broodline.compare.convergence import diagnose
from broodline.engines import cmdstan
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models.spawner_recruit.pairs.series import pairs_definition

STUDIES = {
    "spawner_recruit": ("willamette", "base"),
    "viability": ("willamette_steelhead", "ricker-shared_variance"),
    "life_cycle": ("middle_fork", "basin-lag4"),
    "mark_recapture": ("sturgeon", "base"),
    "spawner_smolt": ("chum", "beverton_holt"),
}


def case(program: str, folder: Path) -> tuple[Any, Fitter]:
    if program in STUDIES:
        definitions, fitter = published.load(STUDIES[program][0], folder)
        return definitions[STUDIES[program][1]], fitter
    rng, fitter = np.random.default_rng(1), published.fitter_of(program, folder)
    if program.endswith("pooled"):
        return pooling.group(4, 16, rng)[0], fitter
    spawners = rng.lognormal(8, 0.6, 30)
    recruits = 4 * spawners * np.exp(-spawners / 4000) * rng.lognormal(0, 0.4, 30)
    table = pd.DataFrame(
        {"year": range(1990, 2020), "S_obs": spawners, "recruits": recruits, "tau_S_obs": 0.1}
    )
    options = {"recruitment": "ricker", "errors": "ar1", "covariates": {}, "priors": {}}
    return {**pairs_definition(table), **options}, fitter


def main(*programs: str) -> None:
    for program in programs or (*STUDIES, "spawner_recruit.pairs", "spawner_recruit.pooled"):
        with tempfile.TemporaryDirectory() as name:
            definition, fitter = case(program, Path(name))
            fitter.sampler = replace(fitter.sampler, chains=2, warmup=200, draws=250, thin=1, retries=0)
            cmdstan.build(program_source(fitter.family.program), Path(name, "built"))
            with contextlib.redirect_stdout(io.StringIO()):
                engines = (fitter, replace(fitter, engine="cmdstan", built=Path(name, "built")))
                draws = [one.fit(definition, 1 + 10 * k).groups["posterior"] for k, one in enumerate(engines)]
        names = [key for key in fitter.family.parameters if key in draws[0]]
        ours, theirs = (
            diagnose(np.dstack([x[key].to_numpy().reshape(2, 250, -1) for key in names])) for x in draws
        )
        gaps = np.abs(ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)
        print(f"{program}: {gaps.max():.1f} Monte Carlo errors, over {len(gaps)} parameters", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
