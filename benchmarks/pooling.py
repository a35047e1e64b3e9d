"""What pooling gains, and what it costs.

python -m benchmarks.pooling simulated [GROUPS] | real [ORIGIN ...] | gradient
"""

import contextlib
import io
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import stanli

from benchmarks import published, stocks
from broodline.compare.forecast_skill import crps
from broodline.draws import Posterior, flatten
from broodline.dynamics.recruitment import reference_points
from broodline.engines.choice import program_source
from broodline.errors import InputError
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import check_length, stock_of
from broodline.models.spawner_recruit.pooled.data import stan_data
from broodline.models.spawner_recruit.pooled.hindcast import populations_before
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import population_draws
from broodline.project import files

AHEAD = 5
ORIGINS = (1997, 1999, 2001, 2003, 2005, 2007, 2009, 2011)  # the last year of data in each fit
# Enough for a median and a 90% interval, though not for the limits that a report asks of a fit.
SHORT = {"chains": 2, "warmup": 200, "draws": 300, "thin": 2, "max_treedepth": 5, "retries": 0}


def group(n_pops: int, years: int, rng: np.random.Generator) -> tuple[Any, dict[str, dict[str, float]]]:
    """A model's definition, with default priors, and each population's true values."""
    effect, tables, truths = np.zeros(years + 1), {}, {}
    for t in range(years + 1):
        effect[t] = rng.normal(0.5 * effect[t - 1], 0.3 if t else 0.3 / np.sqrt(0.75))
    common = {"alpha": rng.lognormal(np.log(3.5), 0.3), "phi": 0.0, "age_precision": 30.0}
    for name in (f"p{k:03}" for k in range(n_pops)):
        shares = np.array([0.25, 0.45, 0.3]) * rng.lognormal(0, 0.25, 3)
        true = {**stocks.from_priors(rng), **common, "age_shares": shares / shares.sum()}
        true |= {"alpha": common["alpha"] * rng.lognormal(0, 0.3), "beta": rng.lognormal(np.log(1e-4), 0.5)}
        tables[name] = stocks.simulate(true, {}, set(), years, rng, effect).fish
        best = reference_points("ricker", true["alpha"], true["beta"])["S_MSY"]
        truths[name] = {key: true[key] for key in ("alpha", "beta", "sigma_process", "sigma_obs")} | {
            "S_MSY": float(best)
        }
    own = population_data(pd.concat(tables, names=["pop"]).reset_index(0), {}, [])
    return {
        "populations": own,
        "recruitment": "ricker",
        "errors": "independent",
        "covariates": {},
        "priors": {},
    }, truths


def both_ways(
    definition: Any, folder: Path, seed: int, **sampler: Any
) -> tuple[dict[str, dict[str, tuple[Any, Posterior]]], list[str]]:
    """Each population's model and draws, pooled and alone (with AR(1) errors).

    And the fits that mixed poorly.
    """
    pool, faults = Pool.of(definition["populations"]), []
    together = published.fitter_of("spawner_recruit.pooled", folder, **sampler)
    alone = published.fitter_of("spawner_recruit", folder, **({"chains": 2, "retries": 0} if sampler else {}))
    found: dict[str, dict[str, tuple[Any, Posterior]]] = {}
    with contextlib.redirect_stdout(io.StringIO()):
        fit = together.refit(definition, seed)
        faults += ["pooled"] * bool(fit.faults)
        every = flatten(fit.groups["posterior"])
        for name in pool.names:
            member = pool.definition_of(definition, name)
            own: Any = {key: x for key, x in member.items() if not key.startswith("pooled")} | {
                "errors": "ar1"
            }
            with contextlib.suppress(InputError):  # too short to fit alone
                check_length(stock_of(own))
                fit = alone.refit(own, seed)
                faults += [name] * bool(fit.faults)
                found[name] = {
                    "pooled": (member, population_draws(pool, every, name)),
                    "alone": (own, flatten(fit.groups["posterior"])),
                }
    return found, faults


def simulated(folder: Path, groups: str = "30") -> None:
    rows, poor = [], 0
    for seed in range(int(groups)):
        definition, truths = group(8, 16, np.random.default_rng(seed))
        fits, faults = both_ways(definition, folder, seed)
        poor += len(faults)
        for name, ways in fits.items():
            for way, (_, draws) in ways.items():
                draws |= reference_points("ricker", draws["alpha"], draws["beta"])
                covered = {key: 0.05 <= np.mean(draws[key] < x) <= 0.95 for key, x in truths[name].items()}
                error = np.median(draws["S_MSY"]) / (truths[name]["S_MSY"] or np.nan) - 1
                rows.append({"way": way, **covered, "error": abs(error)})
    table = pd.DataFrame(rows).groupby("way")
    print(f"Share in 90% intervals, and median absolute relative error of S_MSY; {poor} fits mixed poorly")
    print(table.mean().assign(error=table["error"].median()).round(3))


def forecasts(whole: Any, last: int, folder: Path) -> pd.DataFrame:
    """The scores of each population's returns in the years after `last`, from fits to the years up to it."""
    earlier = {**whole, "populations": populations_before(whole["populations"], last + 1)}
    rows = []
    for name, ways in both_ways(earlier, folder, 1, **SHORT, adapt_delta=0.8)[0].items():
        stock = stock_of(whole["populations"][name])
        observed = dict(zip(stock.years, stock.observed_run(), strict=True))
        for way, (definition, draws) in ways.items():
            sample, rng = sample_of(definition, draws, {}), np.random.default_rng(1)
            ahead = follow([sample], [Scenario()], AHEAD, 1).returns[:, :, 0]
            for year, returns in enumerate(ahead, sample.last_year + 1):
                if year > last and observed.get(year, 0) > 0:
                    x = rng.normal(np.log(returns.sum(axis=0)), draws["sigma_obs"])
                    y = np.log(observed[year])
                    covered = 0.05 <= np.mean(x < y) <= 0.95
                    rows.append((way, last, year - last, abs(np.median(x) - y), crps(x, y), covered))
    return pd.DataFrame(rows, columns=["way", "origin", "ahead", "log_error", "crps", "covered"])


def real(folder: Path, *origins: str) -> None:
    whole = published.load("interior_columbia", folder)[0]["base"]
    table = pd.concat(forecasts(whole, int(last), folder) for last in origins or ORIGINS)
    by_origin = table.pivot_table("log_error", "origin", "way")
    gap = by_origin["pooled"] - by_origin["alone"]
    print(
        f"{len(table) // 2} returns, 1 to {AHEAD} years ahead",
        table.groupby("way")[["log_error", "crps", "covered"]].mean().round(3),
        by_origin.round(3),
        table.pivot_table(["log_error", "covered"], "ahead", "way").round(3),
        f"Pooled less alone, by origin: {gap.mean():.3f} (SE {gap.sem():.3f})",
        sep="\n",
    )


def gradient(folder: Path) -> None:
    seconds = {}
    for n in (10, 100):
        data = files.to_json(stan_data(group(n, 40, np.random.default_rng(1))[0]))
        model = stanli.Model(stan_code=program_source("spawner_recruit_pooled"), data=data)
        point, start = np.full(model.n_unconstrained, 0.1), time.process_time()
        for _ in range(500):
            model.log_prob_grad(point)
        seconds[n] = time.process_time() - start
    print(f"A gradient of 100 populations takes {seconds[100] / seconds[10]:.1f} times as long as one of 10")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        runs: dict[str, Any] = {"simulated": simulated, "real": real, "gradient": gradient}
        runs[sys.argv[1]](Path(scratch), *sys.argv[2:])
