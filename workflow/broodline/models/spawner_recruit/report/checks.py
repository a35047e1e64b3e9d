"""What to check a spawner-recruit fit by."""

import numpy as np

from broodline.models.family import Draws
from broodline.models.spawner_recruit.data import priors_of
from broodline.models.spawner_recruit.posterior import count_sd, shocks
from broodline.models.spawner_recruit.report.view import View
from broodline.report import criticism, departure
from broodline.report.page import Page
from broodline.results import Results


def write(page: Page, results: Results, view: View) -> None:
    stock = view.stock
    departure.warn(page, {"": (view.draws["S"], stock.count)}, stock.aged.sum(axis=1), catch=stock.catch)
    checks = discrepancies(view, np.random.default_rng(results.seed("checks")))
    draws = {**view.draws, "inverse_beta": 1 / view.draws["beta"]}
    priors = {
        n: prior
        for n, prior in priors_of(view.definition, view.stock).items()
        if n in {*draws, "early_returns"}
    }
    criticism.write(page, results, checks, priors, draws, {"gamma": list(view.definition["covariates"])})


def discrepancies(view: View, rng: np.random.Generator) -> dict[str, tuple[Draws, Draws]]:
    stock, draws = view.stock, view.draws
    counted = np.flatnonzero(stock.count > 0).tolist()
    errors = np.column_stack(
        [np.log(stock.count[t] / draws["S"][:, t]) / count_sd(stock, draws, t) for t in counted]
    )
    surprises = shocks(view.definition["errors"], draws) / draws["sigma_process"][:, None]
    checks = criticism.normal_checks("Count errors", errors, rng, ["sum of squares"])
    checks |= criticism.normal_checks(
        "Recruitment", surprises, rng, ["largest surprise", "autocorrelation", "trend"]
    )
    if len(stock.ages) > 1:
        shares = draws["N"] / draws["N"].sum(axis=2, keepdims=True)
        checks |= criticism.age_check(stock.aged, shares, rng)
    return checks
