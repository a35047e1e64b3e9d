"""The predictive checks and the priors of a spawner-smolt fit."""

import numpy as np
from scipy.special import logit

from broodline.assessment import count_bias, criticism
from broodline.assessment.predictive import Check, Checked, age_check, normal_checks
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.draws import Posterior
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.data import AMONG_POPULATIONS, OF_EGGS, priors_of
from broodline.models.spawner_smolt.definition import Definition
from broodline.models.spawner_smolt.posterior import MILLION, states_and_sds
from broodline.outputs.analysis import Analysis
from broodline.words import names

SPAWNER_COUNTS = Checked("Spawner counts", "the spawner counts")
HEADLINES = ("mu_EM", "smolts_per_spawner", "mu_MS")
SMOLT_COUNTS = Checked("Smolt counts", "the smolt counts")


class InWords(Prior):
    """A prior that is fixed in the program, for the table alone."""

    def __str__(self) -> str:
        return self.dist


def predictive(basin: Basin, draws: Posterior, rng: np.random.Generator) -> list[Check]:
    states, sds = states_and_sds(basin, draws)
    errors, smolts = (basin.log_counts - states) / sds, np.arange(len(basin.counts)) >= len(basin.rows)
    checks = []
    for data, stage in ((SPAWNER_COUNTS, ~smolts), (SMOLT_COUNTS, smolts)):
        checks += normal_checks(data, errors[:, (basin.counts > 0) & stage], rng, ["sum of squares"])
    if len(basin.ages) > 1:
        checks.append(age_check(basin.aged, draws["q"], rng))
    return checks


def settable_priors(definition: Definition, basin: Basin) -> dict[str, Prior]:
    """Those of the study file, or their defaults, that this model uses."""
    unused = {
        ("typical_Emax", "sigma_Emax"): definition["recruitment"] == "exponential",
        OF_EGGS: not basin.has_fecundity,
        AMONG_POPULATIONS: len(basin.pops) == 1,
        ("gamma",): not definition["covariates"],
        ("sigma_pop_p", "sigma_p"): len(basin.ages) == 1,
        ("logit_mu_EM", "smolts_per_spawner", "logit_mu_MS"): definition["as_published"],
    }
    absent = {name for names, is_unused in unused.items() if is_unused for name in names}
    return {name: prior for name, prior in priors_of(definition, basin).items() if name not in absent}


def every_prior(definition: Definition) -> dict[str, Prior]:
    basin, published, flat = basin_of(definition), definition["as_published"], "uniform from 0 to 1"
    start = "lognormal(median 1 fish, sd_log 5)" if published else "lognormal(median usual there, sd_log 2)"
    fixed = {
        **dict.fromkeys(("rho_EM", "rho_MS"), "log density -(rho / 0.85)^20, from -1 to 1"),
        "smolts before the data": start,
        "returns before the data": f"{start}, times the share of ages missing",
    }
    if len(basin.ages) > 1:
        fixed["mu_p"] = "dirichlet(all weights 1)"
        weights = "weights 1, one shared with dropped ages" if published else "weights 1"
        fixed["ages before the data"] = f"dirichlet({weights})"
    if len(basin.ages) > 2:
        fixed |= dict.fromkeys(("R_pop_p", "R_p") if len(basin.pops) > 1 else ("R_p",), "LKJ(1)")
    if not basin.has_fecundity and definition["recruitment"] != "exponential":
        fixed["spawners that would fill the river"] = "lognormal(median 4 times the usual, sd_log 2)"
    if basin.rows["mixed"].any():
        fixed["p_HOS"] = flat
    if published:
        fixed |= dict.fromkeys(("mu_EM", "mu_MS", "broodstock rate"), flat)
    return settable_priors(definition, basin) | {name: InWords(text) for name, text in fixed.items()}


def assess(
    assessment: Assessment,
    analysis: Analysis,
    definition: Definition,
    basin: Basin,
    draws: Posterior,
    rng: np.random.Generator,
) -> criticism.Criticism:
    _warn_of_counts(assessment, basin, draws)
    survivals = [name for name in ("mu_EM", "mu_MS") if name in draws]
    stated = {**draws, **{f"logit_{name}": logit(draws[name]) for name in survivals}}
    if "mu_Emax" in draws:
        stated["typical_Emax"] = MILLION * np.exp(draws["mu_Emax"])
    labels = {name: list(basin.ages[:-1]) for name in ("sigma_pop_p", "sigma_p")}
    labels |= {"mu_E": list(basin.ages), "sigma_E": list(basin.ages), "gamma": list(definition["covariates"])}
    every = {model: every_prior(analysis.definition(model)) for model in analysis.models}
    priors = settable_priors(definition, basin)
    labels = {name: own for name, own in labels.items() if name in priors}
    return criticism.assess(
        assessment,
        analysis,
        predictive(basin, draws, rng),
        priors,
        stated,
        labels,
        every,
        {names.parameter(key): draws[key] for key in HEADLINES if key in draws},
    )


def _warn_of_counts(assessment: Assessment, basin: Basin, draws: Posterior) -> None:
    counted = basin.rows["S_obs"].to_numpy()
    series = {
        name: (draws["S"][:, basin.pop == j], counted[basin.pop == j]) for j, name in enumerate(basin.pops)
    }
    catch = basin.rows["catch"].fillna(0).to_numpy()
    count_bias.warn(assessment, series, basin.aged.sum(axis=1), catch=catch)
    impossible, pairs = basin.impossible_pairs()
    if impossible:
        assessment.warn(
            f"In {impossible} of {pairs} pairs of counts there are more smolts a spawner than half a female's"
            " eggs, which the model can explain only as error.",
            topic="more smolts than eggs",
            for_analyst="If a trap counts other populations, or spawners were moved, say so with `upstream`"
            " or `moved`.",
        )
