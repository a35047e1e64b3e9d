"""Each option of the spawner-recruit model against a separate density, and its LOO against refits."""

from dataclasses import replace

import numpy as np
import pytest
from benchmarks.exact_loo import brute_force
from reference import CASES, PRIORS, SPREADS, Fish, case, lognormal
from scipy import stats
from scipy.special import logit

from broodline.engines.base import Sampler
from broodline.models import family_named
from broodline.models.spawner_recruit.stock import stock_of
from stan_probe import density_gaps
from support import definition_of


class Alone(Fish):
    def steps(self, d):
        """Of the two random walks: that of the ages has one for each contrast among their logs."""
        contrasts = np.array([[1, -1, 0] / np.sqrt(2), [1, 1, -2] / np.sqrt(6)])
        drift = (
            np.diff(np.log(d["brood_shares"]) @ contrasts.T, axis=0).ravel() if "brood_shares" in d else []
        )
        return np.diff(d.get("walk", [])), drift

    def natural(self, d):
        own = [d["alpha"], 1 / d["beta"], d["phi"], d["age_shares"][:-1], logit(d.get("kelt_survival", []))]
        return np.hstack([super().natural(d), *own, *(d.get(name, []) for name in SPREADS), *self.steps(d)])

    def log_density(self, d):
        lp = super().log_density(d) + sum(lognormal(d[name], *SPREADS[name]) for name in SPREADS if name in d)
        lp += lognormal(d["alpha"], 3, 1.2) + lognormal(
            1 / d["beta"], stats.gmean(self.fish["S_obs"].dropna()), 2
        )
        lp += stats.beta.logpdf((1 + d["phi"]) / 2, 2, 2)
        lp += stats.norm.logpdf(logit(d.get("kelt_survival", [])), -1.5, 1.5).sum()
        for steps, name in zip(self.steps(d), ("sigma_walk", "sigma_age_drift"), strict=True):
            lp += stats.norm.logpdf(steps, 0, d.get(name, 1)).sum()
        parents, sigma, phi = self.parents(d), d["sigma_process"], d["phi"]
        w = np.log(d["R"] / (d["alpha"] * parents)) + d["beta"] * parents - d.get("walk", 0)
        return (
            lp
            + stats.norm.logpdf(w[0], 0, sigma / np.sqrt(1 - phi**2))
            + stats.norm.logpdf(w[1:], phi * w[:-1], sigma).sum()
        )


def defined(name, **changes):
    fish, options = case(name, **changes)
    definition = definition_of(fish, priors=PRIORS, **options)
    return definition, Alone(fish, options, stock_of(definition).harvest)


@pytest.mark.parametrize("name", CASES)
def test_stan_density_is_the_equations(name):
    definition, model = defined(name)
    gaps = density_gaps(
        family_named("spawner_recruit"), definition, model.natural, model.log_density, points=3
    )
    assert np.ptp(gaps) < 1e-3


@pytest.mark.parametrize("name", CASES)
def test_integrated_loo_is_what_refitting_gives(fitter, name):
    """For the last point but two of each kind and series."""
    definition, _ = defined(name)
    quick = replace(fitter, sampler=Sampler(chains=2, draws=1000, adapt_delta=0.9, retries=0))
    points, _ = quick.cross_validate(definition, quick.fit(definition, 1), 1, refits=False)
    chosen = stock_of(definition).points().groupby(["kind", "series"]).nth(-3).index
    exact, errors = brute_force(quick, definition, chosen, 0)
    assert (np.abs(points["elpd"][chosen] - exact) < 0.25 + 3 * errors).all()
