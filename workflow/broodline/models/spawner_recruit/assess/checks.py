"""What to check a spawner-recruit fit by."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray
from scipy.special import logit

from broodline.assessment import count_bias, criticism
from broodline.assessment.criticism import Criticism
from broodline.assessment.predictive import Check, Checked, age_check, normal_checks
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.dynamics.recruitment import form_of
from broodline.models.spawner_recruit import options
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.data import priors_of
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.posterior import count_sd, harvest_rates, reading, shocks
from broodline.models.spawner_recruit.states import loose_indices, uses_sigma_obs
from broodline.models.spawner_recruit.view import Shown, View
from broodline.outputs.analysis import Analysis
from broodline.words import names

COUNTS = Checked("Count errors", "the spawner counts")
RECRUITMENT = Checked("Recruitment", "recruitment")


def assess(assessment: Assessment, analysis: Analysis, view: View) -> Criticism:
    stock = view.stock
    count_bias.warn(
        assessment,
        {"": (view.draws["S"], stock.count)},
        stock.aged.sum(axis=1),
        catch=np.where(stock.harvest.latent, 0, stock.catch),
    )
    checks = discrepancies(view, np.random.default_rng(analysis.seed("checks")))
    if "pooled_as" in view.definition:
        return criticism.assess_fit(assessment, analysis, checks)
    every = {
        name: used_priors(analysis.definition(name), stock, analysis.some(name, options.PARAMETERS))
        for name in analysis.models
    }
    return criticise(assessment, analysis, view, checks, priors_of(view.definition, stock), every)


def used_priors(definition: Definition, stock: Stock, fitted: Collection[str]) -> dict[str, Prior]:
    """The priors of the parameters that a model has. `fitted` names those that its options brought."""
    priors = curve_priors(definition, priors_of(definition, stock))
    has = {
        "sigma_obs": uses_sigma_obs(stock),
        **dict.fromkeys(["age_shares", "age_precision"], len(stock.ages) > 1),
        **dict.fromkeys(["logit_kelt_survival", "sigma_kelt"], stock.life.has_repeats),
        **{name: name in fitted for name in options.PARAMETERS},
    }
    priors = {name: prior for name, prior in priors.items() if has.get(name, True)}
    if loose_indices(stock):
        priors["sigma_index"] = priors_of(definition, stock)["sigma_obs"]
    if (stock.harvest.latent & ~stock.harvest.unknown).any():
        priors["harvest_rate"] = Prior("uniform", low=0)
    if stock.mixed.any():
        priors["p_HOS"] = Prior("uniform", low=0)
    return priors


def curve_priors(definition: Definition, priors: dict[str, Prior]) -> dict[str, Prior]:
    """Without those of covariates, autocorrelation and lags, in a model that has none.

    A stated capacity takes the place of `inverse_beta`.
    """
    has = {"gamma": definition["covariates"], "phi": definition["errors"] != "independent"}
    has["lag_shares"] = form_of(definition["recruitment"]).lags
    has["inverse_beta"] = "capacity" not in priors
    return {name: prior for name, prior in priors.items() if has.get(name, True)}


def criticise(
    assessment: Assessment,
    analysis: Analysis,
    view: Shown,
    checks: list[Check],
    priors: dict[str, Prior],
    every: dict[str, dict[str, Prior]],
) -> Criticism:
    draws = dict(view.draws)
    if "capacity" in priors:  # a draw that has no capacity leaves its prior as it was
        unmoved = priors["capacity"].draw(len(draws["K"]), np.random.default_rng(analysis.seed("capacity")))
        draws["capacity"] = np.where(draws["K"] > 0, draws["K"], unmoved)
    else:
        draws["inverse_beta"] = 1 / draws["beta"]
    if "kelt_survival" in draws:
        draws["logit_kelt_survival"] = logit(draws["kelt_survival"])
    used = {name: prior for name, prior in priors.items() if name in {*draws, "early_returns"}}
    covariates = list(view.definition["covariates"])
    points = curve_of(view.definition, view.draws).points()
    headline = {f"the {names.parameter(key)}": points[key] for key in ("S_MSY", "U_MSY")}
    headline |= {
        f"the effect of {names.covariate(name)}": view.draws["gamma"][:, k]
        for k, name in enumerate(covariates)
    }
    return criticism.assess(assessment, analysis, checks, used, draws, {"gamma": covariates}, every, headline)


def discrepancies(view: View, rng: np.random.Generator) -> list[Check]:
    stock, draws = view.stock, view.draws
    counted = np.flatnonzero(stock.count > 0).tolist()
    errors = np.column_stack(
        [np.log(stock.count[t] / draws["S"][:, t]) / count_sd(stock, draws, t) for t in counted]
    )
    checks = normal_checks(COUNTS, errors, rng, ["sum of squares"])
    checks += recruitment_checks(view, rng)
    if len(stock.ages) > 1 and stock.aged.any():
        sampled = draws["N"].transpose(2, 0, 1)
        sampled = sampled if stock.ages_of_run else stock.life.escaping(sampled, harvest_rates(stock, draws))
        shares = (sampled / sampled.sum(axis=0)).transpose(1, 2, 0)
        checks.append(age_check(stock.aged, shares, rng, draws.get("sample_precision")))
    for name, points in stock.points().query("kind == 'index'").groupby("series", sort=False):
        readings = [(*reading(stock, draws, point), point.row) for point in points.itertuples()]
        errors = np.column_stack([(value - np.log(draws["S"][:, t])) / sd for value, sd, t in readings])
        index = Checked(f"Errors of {name}", "the estimates of the index", index=str(name))
        checks += normal_checks(index, errors, rng, ["sum of squares"])
    return checks


def recruitment_checks(
    view: Shown, rng: np.random.Generator, broods: NDArray[np.int64] | slice = slice(None)
) -> list[Check]:
    surprises = shocks(view.definition["errors"], view.draws) / view.draws["sigma_process"][:, None]
    measures = ["largest surprise", "autocorrelation", "trend"]
    surprises = surprises[:, broods]
    return normal_checks(RECRUITMENT, surprises, rng, measures if surprises.shape[1] > 2 else measures[:1])
