"""Slopes by population in a pool of pairs: `simulated` checks intervals and claims, and `real` the cost.

The simulated sets have three groups of three stocks, with 15 broods each. Both the covariates and the good
and bad years are largely shared within a group, which is what could pass for a difference between groups.
The groups' true means are all the same. The second covariate lacks a fifth of its years.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from broodline.advice.slopes import pattern
from broodline.draws import flatten
from broodline.engines import engine_named
from broodline.engines.base import Sampler
from broodline.engines.choice import program_source
from broodline.inference.fitting import Fitter
from broodline.models import stan_family
from broodline.models.spawner_recruit.pooled_pairs.pool import population_data
from broodline.pipeline.checking import check_study
from broodline.pipeline.retrieval import paths_of, retrieve
from broodline.project.settings import Settings
from broodline.project.study import load_study

FAMILY = stan_family("spawner_recruit.pooled_pairs")
SETS, BROODS, MISSING = 100, 15, 3
GROUP = np.repeat(np.arange(3), 3)
NAMES = [f"stock {k}" for k in range(len(GROUP))]
COVARIATES = ("whole", "with gaps")
SHORT = Sampler(chains=1, warmup=150, draws=400)
# Means of the slopes that Connors and others (2020) fitted to each stock alone
PUBLISHED = {"sst": {"WC": -0.13, "GOA": 0.13, "BS": 0.21}, "pinks": {"WC": -0.23, "GOA": -0.08, "BS": 0.08}}


def swings(rng: np.random.Generator, n: int, sd: float, rho: float) -> np.ndarray:
    """(series, brood) of AR(1) series whose shocks have this SD."""
    return lfilter([1], [1, -rho], rng.normal(0, sd, (n, BROODS + 30)))[:, 30:]


def simulated(rng: np.random.Generator) -> tuple[dict, np.ndarray, np.ndarray]:
    """A definition, each covariate's true mean slope, and the slopes (covariate, stock)."""
    n, means = len(GROUP), rng.normal(0, 0.3, 2)
    slopes = means[:, None] + rng.lognormal(np.log(0.1), 0.7, (2, 1)) * rng.normal(size=(2, n))
    luck = swings(rng, 1, 0.25, 0.4) + swings(rng, 3, 0.25, 0.4)[GROUP] + swings(rng, n, 0.45, 0.2)
    covariates = {}
    for name, own in zip(COVARIATES, slopes, strict=True):
        values = swings(rng, 1, 0.5, 0.4) + swings(rng, 3, 0.7, 0.4)[GROUP] + swings(rng, n, 0.4, 0.4)
        measured = values.copy()
        for row in measured if name == "with gaps" else []:
            row[rng.choice(BROODS, MISSING, replace=False)] = np.nan
        centre, sd = np.nanmean(measured, axis=1), np.nanstd(measured, axis=1, ddof=1)
        luck += own[:, None] * (values - centre[:, None]) / sd[:, None]
        by_population = dict(zip(NAMES, measured.tolist(), strict=True))
        covariates[name] = {"values": [], "by_population": by_population, "estimated": name == "with gaps"}
    size = rng.lognormal(8, 0.8, (n, 1))
    spawners = size * rng.lognormal(-0.2, 0.6, (n, BROODS))
    recruits = rng.lognormal(1.3, 0.3, (n, 1)) * spawners * np.exp(luck - spawners / size)
    fish = pd.DataFrame(
        {
            "pop": np.repeat(NAMES, BROODS),
            "group": np.repeat(GROUP, BROODS).astype(str),
            "year": np.tile(2000 + np.arange(BROODS), n),
            "S_obs": spawners.ravel(),
            "recruits": recruits.ravel(),
        }
    )
    model = {"recruitment": "ricker", "errors": "ar1", "priors": {}, "slopes": "by_population"}
    return {"populations": population_data(fish), "covariates": covariates, **model}, means, slopes


def covers(draws: np.ndarray, truth: np.ndarray) -> float:
    lower, upper = np.quantile(draws, [0.05, 0.95], axis=0)
    return float(np.mean((lower < truth) & (truth < upper)))


def calibrate(built: Path) -> None:
    """One short chain for each set, and every set counts. Its noise can only make the intervals worse."""
    rows = []
    for seed in range(SETS):
        definition, means, slopes = simulated(np.random.default_rng(seed))
        raw = engine_named("embedded").sample(built, FAMILY.stan_data(definition), SHORT, seed + 1, 1)
        draws = flatten(FAMILY.label(definition, raw["posterior"].to_dataset())["posterior"])
        for k, name in enumerate(COVARIATES):
            groups, own = draws["gamma_group"][..., k], draws["gamma_pop"][..., k]
            found = pattern(dict(zip("abc", groups.T, strict=True)), {}, len(COVARIATES))
            rows.append(
                {
                    "set": seed,
                    "covariate": name,
                    "stocks": covers(own, slopes[k]),
                    "groups": covers(groups, means[k]),
                    "all": covers(draws["gamma"][:, k], means[k]),
                    "claimed": bool(found.differences),
                }
            )
    table = pd.DataFrame(rows)
    print("Share of true slopes in their 90% intervals")
    print(table.groupby("covariate")[["stocks", "groups", "all"]].mean().round(3))
    claims = table.groupby("set")["claimed"].any().sum()
    print(f"A difference between groups is claimed in {claims} of {SETS} sets")


def real(built: Path) -> None:
    """The dearest model of `sockeye_ocean`, fitted and scored as in a run."""
    study = load_study(Path("config/studies/sockeye_ocean.yaml"))
    copies = retrieve(study, Settings(mirrors=["resources/mirror", "../shared/data"]))
    model = check_study(study, paths_of(copies)).units[""].models[-1]
    fitter, start = Fitter(FAMILY, "embedded", built, FAMILY.sampler), time.process_time()
    fit = fitter.fit(model.definition, 1)
    fitted = time.process_time() - start
    fitter.cross_validate(model.definition, fit, 1)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{model.name}: {'; '.join(fit.faults) or 'converged'}, {fit.health}")
    print(f"{fitted:.0f} CPU s to fit, {time.process_time() - start:.0f} with its score; {memory:.0f} MB")
    for covariate, published in PUBLISHED.items():
        for group, theirs in published.items():
            row = fit.summary.loc[f"gamma_group[{group},{covariate}]"]
            ours = f"{row['median']:+.2f} ({row['lower']:+.2f} to {row['upper']:+.2f})"
            print(f"{covariate}, {group}: {ours}; the authors' lone slopes average {theirs:+.2f}")


def main(parts: list[str]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        built = Path(folder, FAMILY.program)
        engine_named("embedded").build(program_source(FAMILY.program), built)
        for part in parts or ["real", "simulated"]:
            {"simulated": calibrate, "real": real}[part](built)


if __name__ == "__main__":
    main(sys.argv[1:])
