"""What a mark-recapture fit can be trusted for."""

from dataclasses import replace
from itertools import product

import numpy as np
from scipy import stats

from broodline.assessment import criticism
from broodline.assessment.predictive import Check, Checked, misfit
from broodline.assessment.record import Assessment
from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior, spread_over
from broodline.models.candidates import design_matrix
from broodline.models.mark_recapture.data import STATES, TAGS, priors_of, standard_effort
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, METHODS, OFF, SEXES, UNKNOWN
from broodline.models.mark_recapture.simulate import simulate_outcomes
from broodline.outputs.analysis import Analysis

REPLICATES = 300
AVERAGED = 8  # replicates that stand for a draw's expected counts; the noise of one hides misfit
MOST_MISSED = 0.3  # past this, misassignment can stand in for skipped breeding
OF_BREEDING = ("breeding_interval", "psi", "switch_", "first_breeding")  # how their names begin
DERIVED = {"survival": "Yearly survival", "breeding_interval": "Years between breeding"}


def assess(assessment: Assessment, analysis: Analysis, breeding: bool) -> criticism.Criticism:
    """Unless the featured model settles `breeding`, the parameters of breeding are left out."""
    model = analysis.verdict["featured"]
    definition, draws = analysis.definition(model), analysis.posterior(model)
    checks = yearly_detections(definition, draws, np.random.default_rng(analysis.seed("checks")))
    if not breeding:
        draws = {name: d for name, d in draws.items() if not name.startswith(OF_BREEDING)}
    priors = {name: prior for name, prior in _used_priors(definition).items() if name in draws}
    labels = {name: list(STATES) for name in priors if draws[name].ndim == 2} | {"epsilon": list(METHODS[1:])}
    for name, rows in (
        ("p_tag", TAGS),
        *((name, definition["covariates"]) for name in priors if "covariate" in name),
    ):
        labels[name] = [f"{row},{state}" for row, state in product(rows, STATES)]
    flat = {name: d.reshape(len(d), -1) if d.ndim > 2 else d for name, d in draws.items()}
    every = {name: _used_priors(analysis.definition(name)) for name in analysis.models}
    watched = {
        f"{title.lower()} of {sex}s": draws[name][:, k]
        for name, title in DERIVED.items()
        if name in draws
        for k, sex in enumerate(SEXES)
    }
    found = criticism.assess(assessment, analysis, checks, priors, flat, labels, every, watched)
    if breeding:
        return found
    of_breeding = found.parameters["parameter"].str.startswith(OF_BREEDING)
    return replace(found, parameters=found.parameters[~of_breeding])


def _used_priors(definition: Definition) -> dict[str, Prior]:
    """Those of the parameters that this model has."""
    return {
        name: prior
        for name, prior in priors_of(definition).items()
        if (definition["covariates"] or "covariate" not in name)
        and not (definition["as_published"] and name == "first_breeding")
    }


def settles_breeding(definition: Definition, epsilon: Draws) -> bool:
    """Whether a prior or the data pin down epsilon (draw, method), for each kind of tag in use."""
    used = (np.array(definition["outcomes"])[..., 1:] != OFF).any(axis=(0, 1))
    if definition["as_published"] or not used.any():
        return False
    prior = priors_of(definition)["epsilon"]
    low, high = stats.beta.interval(0.9, prior.a, prior.b)
    return bool(high - low <= MOST_MISSED or np.quantile(epsilon, 0.95, axis=0)[used].max() <= MOST_MISSED)


def yearly_detections(definition: Definition, draws: Posterior, rng: np.random.Generator) -> list[Check]:
    """Yearly detections in the data and in a replicate, each set against the mean of further ones."""
    outcomes, sex, first = (np.array(definition[key]) for key in ("outcomes", "sex", "first"))
    x, effort = design_matrix(definition, len(definition["years"]) - 1), standard_effort(definition)

    def tally(seen: np.ndarray) -> np.ndarray:
        return np.array([(seen == kind).sum(axis=0) for kind in (BREEDING, ELSEWHERE)])

    def replicate(i: int) -> np.ndarray:
        values = {
            "first_breeding": (outcomes[np.arange(len(sex)), first] == BREEDING).any(axis=1),
            **{name: d[i] for name, d in draws.items()},
        }
        male = np.where(sex == UNKNOWN, rng.random(len(sex)) < values["theta"], sex)
        return tally(simulate_outcomes(values, male, first, outcomes != OFF, x, effort, rng))

    picked = spread_over(len(draws["theta"]), REPLICATES)
    one = np.array([replicate(i) for i in picked])
    other = np.array([np.mean([replicate(i) for _ in range(AVERAGED)], axis=0) for i in picked])
    return [
        Check(
            Checked(f"Yearly detections, {method}", f"the yearly detections by {method}"),
            "",
            misfit(tally(outcomes)[..., k], other[..., k]),
            misfit(one[..., k], other[..., k]),
        )
        for k, method in enumerate(METHODS)
        if (outcomes[..., k] != OFF).any()
    ]
