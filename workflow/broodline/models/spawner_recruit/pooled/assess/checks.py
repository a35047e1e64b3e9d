"""What to check a pooled fit by. Each prior is set against the common mean, or the spread, that it is for."""

from collections.abc import Callable

import numpy as np
from scipy.special import logit
from scipy.stats import gmean

from broodline.assessment import criticism
from broodline.assessment.criticism import Criticism
from broodline.assessment.predictive import Checked, normal_checks
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.models.spawner_recruit.capacity import used_prior
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.pooled.assess.shared import SHARED
from broodline.models.spawner_recruit.pooled.hierarchy import Members, group_names
from broodline.outputs.analysis import Analysis

YEAR_EFFECT = Checked("Year effect", "the productivity that the populations share")
IN_SOME_MODELS = ("gamma", "spread_gamma", "phi", "lag_shares", "spread_alpha", "correlation")


def assess(
    assessment: Assessment, analysis: Analysis, pool: Members, priors_of: Callable[[Pooled], dict[str, Prior]]
) -> Criticism:
    model = analysis.verdict["featured"]
    definition = analysis.definition(model)
    priors = priors_of(definition)
    draws = analysis.some(model, [*SHARED, *priors, *(f"mean_{name}" for name in (*priors, "kelt_survival"))])
    means = {name.removeprefix("mean_"): x for name, x in draws.items() if name.startswith("mean_")}
    if "kelt_survival" in means:
        means["logit_kelt_survival"] = logit(means["kelt_survival"])
    values = {name: x for name, x in (draws | means).items() if name != "lag_shares"}  # one set a population

    def used_priors(candidate: str) -> dict[str, Prior]:
        fitted = {*analysis.some(candidate, IN_SOME_MODELS), *values.keys() - IN_SOME_MODELS}
        own = analysis.definition(candidate)
        stated = {f"capacity[{name}]": used_prior(pool.definition_of(own, name)) for name in pool.names}
        shared = {name: prior for name, prior in priors_of(own).items() if name in fitted}
        return shared | {name: prior for name, prior in stated.items() if prior}

    effect = draws["year_effect"]
    shocks = (effect[:, 1:] - draws["rho_year"][:, None] * effect[:, :-1]) / draws["sigma_year"][:, None]
    rng = np.random.default_rng(analysis.seed("checks"))
    found = normal_checks(YEAR_EFFECT, shocks, rng, ["largest surprise", "autocorrelation", "trend"])
    every = {name: used_priors(name) for name in analysis.models}
    labels = dict.fromkeys(("gamma", "spread_gamma"), list(definition["covariates"]))
    if "slopes" in definition and any(pool.groups):  # the prior is for each group's mean
        values["gamma"] = analysis.posterior(model, ["gamma_group"])["gamma_group"].reshape(len(effect), -1)
        labels["gamma"] = [f"{group},{name}" for group in group_names(pool) for name in labels["gamma"]]
    if definition.get("independent_productivity"):
        labels["alpha"], typical = pool.names, gmean(draws["alpha"], axis=1)
    else:
        typical = means["alpha"]
    headline = {"typical productivity": typical}
    return criticism.assess(assessment, analysis, found, every[model], values, labels, every, headline)
