"""The spawner-smolt program against the plain form, and its gradient against the number of populations:
`python -m benchmarks.chum`.
"""

import contextlib
import io
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import stanli

from benchmarks import published
from broodline.compare.convergence import diagnose
from broodline.engines.choice import program_source
from broodline.models.spawner_smolt.basin import basin_definition, basin_of
from broodline.models.spawner_smolt.data import SIGMAS, stan_data
from broodline.models.spawner_smolt.definition import Definition
from broodline.models.spawner_smolt.simulate import simulate
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import STAN

PLAIN_PARAMETERS = (
    *("mu_E", "log_sigma_E", "mean_log_Emax", "log_sigma", "logit_mu_EM", "logit_mu_MS", "rho", "mu_p"),
    *("log_sigma_pop_p", "log_sigma_p", "r", "log_mu_tau", "log_sigma_tau"),
)


def plain_data(definition: Definition) -> Json:
    basin, data = basin_of(definition), stan_data(definition)
    shape = (len(basin.pops), len(basin.years))
    slot = basin.year * shape[0] + basin.pop
    since = np.arange(shape[1]) - basin.year[basin.rows_before == 0][:, None]
    take = np.zeros(shape)
    take[basin.pop, basin.year] = basin.rows["take"]
    data |= {"slot": slot + 1, "is_bred": 1.0 * (since > 0), "take": take}
    data["is_recruited"] = [1.0 * (since >= lag) for lag in basin.sea_years]
    for kind in ("mixed", "early"):
        rows = data[f"{kind}_row"] - 1
        data[f"slot_{kind}"] = np.full(take.size, len(rows) + 1)
        data[f"slot_{kind}"][slot[rows]] = np.arange(len(rows)) + 1
    return data


def gradient_microseconds(n_pops: int) -> float:
    shared = basin_definition(simulate(n_pops, range(2000, 2018), np.random.default_rng(1)), {})
    definition: Definition = {
        **shared,
        "recruitment": "beverton_holt",
        "as_published": False,
        "covariates": {},
        "priors": {},
    }
    model = stanli.Model(stan_code=program_source("spawner_smolt"), data=files.to_json(stan_data(definition)))
    point, start = np.full(model.n_unconstrained, 0.1), time.process_time()
    for _ in range(2000):
        model.log_prob_grad(point)
    return (time.process_time() - start) * 500


def main() -> None:
    few, many = gradient_microseconds(12), gradient_microseconds(120)
    print(
        f"A gradient: {few:.0f} µs for 12 populations and {many:.0f} µs for 120, {many / few:.1f} times",
        flush=True,
    )
    with tempfile.TemporaryDirectory() as name, contextlib.redirect_stdout(io.StringIO()):
        definitions, fitter = published.load("chum", Path(name))
        fitter = replace(fitter, sampler=replace(fitter.sampler, chains=2, warmup=300, draws=500, retries=0))
        unlinked: Any = {**definitions["beverton_holt"], "upstream": {}, "moved": None}  # as the peer is
        start = time.process_time()
        ours = fitter.fit(unlinked, 1)
        our_seconds = time.process_time() - start
    source, data = Path(__file__).with_name("plain_smolt.stan"), plain_data(unlinked)
    model = stanli.Model(stan_file=source, include_paths=[STAN / "include"], data=files.to_json(data))
    start = time.process_time()
    plain = model.sample(
        chains=2, warmup=300, samples=500, delta=fitter.sampler.adapt_delta, init_radius=0.2, refresh=0
    )
    seconds, mixing = (
        time.process_time() - start,
        diagnose(np.dstack([plain.draws(name) for name in PLAIN_PARAMETERS])),
    )
    steps = float(ours.groups["sample_stats"]["n_steps"].mean())
    print(
        f"Ours: least ESS {ours.health.ess_min:.0f} in {our_seconds:.0f} s, {steps:.0f} leapfrog steps a"
        f" draw, R-hat {ours.health.rhat_max:.2f}"
    )
    print(
        f"Plain: least ESS {mixing.ess_bulk.min():.0f} in {seconds:.0f} s, {plain['n_leapfrog__'].mean():.0f}"
        f" steps, R-hat {mixing.r_hat.max():.2f}"
    )
    print(
        f"Ratio of ESS a second: {ours.health.ess_min / our_seconds / (mixing.ess_bulk.min() / seconds):.0f}"
    )
    for k, parameter in enumerate(SIGMAS[:6]):
        print(
            f"  {parameter}: {ours.summary.at[parameter, 'median']:.2f}, plain"
            f" {np.exp(np.median(plain['log_sigma'][:, k])):.2f}"
        )


if __name__ == "__main__":
    main()
