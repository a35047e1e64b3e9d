"""Each check of a spawner-recruit fit fires on the misfit that it is for, and not on a sound table."""

from dataclasses import replace

import numpy as np
import pytest

from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.models.spawner_recruit.assess.checks import discrepancies
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.models.spawner_recruit.view import View
from support import definition_of, fish_table

YEARS = 45
ONE_AGE = {"ages": (3,), "age_shares": (1.0,)}


def table(**changes):
    settings = {"phi": 0.0, "sigma_obs": 0.05, "sigma_process": 0.3, **changes}
    return fish_table(YEARS, **settings).assign(tau_S_obs=0.05)


def failed(fitter, fish, priors=None):
    definition = definition_of(fish, errors="independent", priors=priors)
    quick = replace(fitter, sampler=Sampler(chains=1, warmup=150, draws=400, retries=0))
    draws = flatten(quick.fit(definition, 1).groups["posterior"])
    checks = discrepancies(View("", definition, stock_of(definition), draws, {}), np.random.default_rng(1))
    return {check.name for check in checks if check.failed}


def narrow(median):
    return {"dist": "lognormal", "median": median, "sd_log": 0.02}


def test_a_sound_table_passes(fitter):
    assert failed(fitter, table()) == set()


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        ("autocorrelation", {"phi": 0.8}),
        ("trend", {"effect": np.linspace(0.6, -0.6, YEARS)}),
        ("largest surprise", {"effect": -3.0 * (np.arange(YEARS) == 20)}),
    ],
)
def test_misfit_in_recruitment(fitter, check, changes):
    assert f"Recruitment, {check}" in failed(fitter, table(**ONE_AGE, **changes))


def test_counts_with_more_error_than_stated(fitter):
    """The process error is pinned, since otherwise it would take up the excess."""
    fish = table(**ONE_AGE, sigma_obs=0.5, sigma_process=0.05)
    assert "Count errors, sum of squares" in failed(fitter, fish, {"sigma_process": narrow(0.05)})


def test_ages_that_vary_more_than_the_model_allows(fitter):
    fish = table(age_precision=3)
    assert "Age samples, Freeman-Tukey" in failed(fitter, fish, {"age_precision": narrow(2000)})
