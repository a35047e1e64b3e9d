"""Posterior predictive checks, priors against posteriors, and the parameter table."""

import numpy as np
import pandas as pd

from broodline.models.family import Draws
from broodline.models.priors import Prior
from broodline.models.spawner_recruit.data import priors_of
from broodline.models.spawner_recruit.posterior import count_sd, shocks
from broodline.models.spawner_recruit.report.view import View
from broodline.report import criticism
from broodline.report.page import Page
from broodline.results import Results


def write(page: Page, results: Results, view: View) -> None:
    page.section("Model checks")
    criticism.predictive_checks(page, discrepancies(view, np.random.default_rng(results.seed("checks"))))
    priors = priors_of(view.definition, view.stock)
    pairs = _scalar_priors(view, priors)
    figure = criticism.prior_against_posterior(pairs)
    page.figure(
        "prior_posterior", figure, "Priors and posteriors. Where the two are alike, the data say little."
    )
    log_prior = np.sum([prior.log_density(draws) for prior, draws in pairs.values()], axis=0)
    if "age_shares" in view.draws:
        log_prior += priors["age_shares"].log_density(view.draws["age_shares"])
    watched = {name: np.log(draws) if draws.min() > 0 else draws for name, (_, draws) in pairs.items()}
    criticism.prior_sensitivity(page, watched, log_prior, results.log_likelihood(view.model).sum(axis=1))
    used = {
        name: prior
        for name, prior in priors.items()
        if name in {*view.draws, "inverse_beta", "early_returns"}
    }
    origin = ["study file" if name in view.definition["priors"] else "default" for name in used]
    page.table(
        pd.DataFrame({"Parameter": list(used), "Prior": map(str, used.values()), "From": origin}),
        f"The priors of {view.model}.",
    )
    rows = results.table("parameters")
    rows = rows[rows["model"] == view.model].drop(columns=["model", "p_other_sign"])
    rows = rows.set_axis(["Parameter", "Lower", "Median", "Upper", "R-hat", "ESS"], axis=1)
    page.table(
        rows,
        f"The parameters of {view.model}, with 95% intervals.",
        "parameters",
        places={"R-hat": 3, "ESS": 0},
    )


def _scalar_priors(view: View, priors: dict[str, Prior]) -> dict[str, tuple[Prior, Draws]]:
    draws = {**view.draws, "inverse_beta": 1 / view.draws["beta"]}
    pairs = {
        name: (prior, draws[name])
        for name, prior in priors.items()
        if name in draws and draws[name].ndim == 1
    }
    for k, name in enumerate(view.definition["covariates"]):
        pairs[f"gamma[{name}]"] = (priors["gamma"], draws["gamma"][:, k])
    return pairs


def discrepancies(view: View, rng: np.random.Generator) -> dict[str, tuple[Draws, Draws]]:
    stock, draws = view.stock, view.draws
    counted = np.flatnonzero(stock.count > 0).tolist()
    errors = np.column_stack(
        [np.log(stock.count[t] / draws["S"][:, t]) / count_sd(stock, draws, t) for t in counted]
    )
    surprises = shocks(view.definition["errors"], draws) / draws["sigma_process"][:, None]
    time = np.linspace(-1, 1, surprises.shape[1])
    measures = {
        "Count errors, sum of squares": (errors, lambda z: (z**2).sum(axis=1)),
        "Recruitment, largest surprise": (surprises, lambda z: np.abs(z).max(axis=1)),
        "Recruitment, autocorrelation": (
            surprises,
            lambda z: (z[:, 1:] * z[:, :-1]).sum(axis=1) / (z**2).sum(axis=1),
        ),
        "Recruitment, trend": (surprises, lambda z: z @ time / (time @ time)),
    }
    checks = {
        name: (measure(z), measure(rng.standard_normal(z.shape))) for name, (z, measure) in measures.items()
    }
    if len(stock.ages) > 1:
        shares = draws["N"] / draws["N"].sum(axis=2, keepdims=True)
        sizes = stock.aged.sum(axis=1).round().astype(int)
        expected = np.sqrt(shares * sizes[:, None])
        real, again = (
            ((np.sqrt(n) - expected) ** 2).sum(axis=(1, 2))
            for n in (stock.aged, rng.multinomial(sizes, shares))
        )
        checks["Age samples, Freeman-Tukey"] = (real, again)
    return checks
