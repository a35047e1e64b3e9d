"""The data of mark_recapture.stan, and its draws in natural units."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import expit

from broodline.densities.priors import Prior, with_stated
from broodline.draws import Draws, labelled, point_dataset
from broodline.models.candidates import design_matrix
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.histories import BREEDING, OFF, SEXES, UNKNOWN, UNSEEN
from broodline.project.files import Json

STATES = ["breeding", "non-breeding"]
TAGS = ["radio, first year", "radio, second year", "acoustic"]
CAPTURE_TERMS = ("capture_effort", "capture_male", "capture_effort_male")


def priors_of(definition: Mapping[str, Any]) -> dict[str, Prior]:
    """Those of the dissertation's text, or of its appendix code."""
    code = definition["as_published"]
    slope, chance = Prior("normal", sd=2**0.25 if code else 2, signed=True), Prior("uniform", low=0)
    terms = (
        "survival_male",
        "switch_intercept",
        "switch_male",
        "switch_covariate",
        "switch_covariate_male",
        "capture_intercept",
    )
    defaults = {
        "theta": Prior("beta", a=3, b=3, low=0),
        "survival_intercept": Prior("normal", mean=0 if code else 2.2, sd=slope.sd, signed=True),
        **dict.fromkeys((*terms, *CAPTURE_TERMS), slope),
        **dict.fromkeys(("first_breeding", "p_tag", "epsilon"), chance),
    }
    return with_stated(defaults, definition.get("priors", {}))


def standard_effort(definition: Definition) -> Draws:
    effort = np.array(definition["effort"])
    return (effort - effort.mean()) / (effort.std(ddof=1) or 1)


def _distinct(definition: Definition) -> tuple[np.ndarray, np.ndarray]:
    """Distinct rows of (sex, first year, outcomes), and which of them each fish is."""
    outcomes = np.array(definition["outcomes"])
    rows = np.column_stack([definition["sex"], definition["first"], outcomes.reshape(len(outcomes), -1)])
    return np.unique(rows, axis=0, return_inverse=True)


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    (rows, history_of), n_years = _distinct(definition), len(definition["years"])
    possible = np.array([np.isin(rows[:, 0], (sex, UNKNOWN)) for sex in range(2)])
    sex, history = np.nonzero(possible)
    first, (capture, radio, acoustic) = (
        rows[history, 1],
        rows[history, 2:].reshape(len(history), n_years, 3).T,
    )
    years = np.arange(n_years)[:, None]
    radio_year = (radio != OFF).cumsum(axis=0) - 1
    priors = priors_of(definition)
    return {
        "n_years": n_years,
        "n_covariates": len(definition["covariates"]),
        "X": design_matrix(definition, n_years - 1),
        "effort": standard_effort(definition),
        "n_cases": len(sex),
        "sex": sex + 1,
        "first_year": 1.0 * (years == first),
        "unseen": 1.0 * (np.minimum(capture, np.minimum(radio, acoustic)) >= UNSEEN),
        "first_seen_breeding": 1.0 * (np.minimum(radio, acoustic)[first, np.arange(len(sex))] == BREEDING),
        "fit_first_state": int(not definition["as_published"]),
        "capture": np.where(capture == OFF, 5, 1 + sex + 2 * (capture == UNSEEN)),
        "telemetry_radio": np.where(radio == OFF, 10, 1 + 3 * radio + radio_year),
        "telemetry_acoustic": np.where(acoustic == OFF, 10, 3 + 3 * acoustic),
        "n_histories": len(rows),
        "case_of": np.where(possible, possible.cumsum().reshape(2, -1), len(sex) + 1),
        "sex_unknown": 1.0 * (rows[:, 0] == UNKNOWN),
        "n_fish": 1.0 * np.bincount(np.delete(history_of, list(held_out)), minlength=len(rows)),
        "prior_survival_mean": priors["survival_intercept"].mean,
        "prior_sd": priors["survival_male"].sd,
        "prior_epsilon": [priors["epsilon"].a, priors["epsilon"].b],
    }


def breeding_interval(stop: Draws, resume: Draws) -> Draws:
    """Mean years from one breeding to the next, given the chances of stopping and of resuming."""
    return 1 + stop / resume


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    stan, (_, history_of) = (
        {str(name): values.to_numpy() for name, values in raw.items()},
        _distinct(definition),
    )
    psi, males = expit(stan["switch_base"].cumsum(axis=2)), stan["p_male"] @ np.bincount(history_of)
    variables: dict[str, tuple[list[str], Draws]] = {
        **{name: ([], stan[name]) for name in ("theta", "survival_intercept", "survival_male")},
        **{
            name: (["state"], stan["switch_base"][:, :, k])
            for k, name in enumerate(("switch_intercept", "switch_male"))
        },
        **{name: (["state"], stan["capture_slope"][:, :, k]) for k, name in enumerate(CAPTURE_TERMS)},
        "capture_intercept": (["state"], stan["capture_intercept"]),
        "p_tag": (["tag", "state"], stan["p_tag"]),
        "epsilon": (["method"], stan["epsilon"]),
        "survival": (
            ["sex"],
            expit(np.dstack([stan["survival_intercept"], stan["survival_male"]]).cumsum(axis=2)),
        ),
        "psi": (["sex", "state"], psi),
        "breeding_interval": (["sex"], breeding_interval(psi[..., 0], psi[..., 1])),
        "sex_ratio": ([], males / (len(history_of) - males)),
    }
    if "first_breeding" in stan:
        variables["first_breeding"] = ([], stan["first_breeding"][..., 0])
    if "switch_slope" in stan:
        for k, name in enumerate(("switch_covariate", "switch_covariate_male")):
            variables[name] = (["covariate", "state"], stan["switch_slope"][:, :, k])
    coords = {
        "state": STATES,
        "sex": list(SEXES),
        "tag": TAGS,
        "method": ["radio", "acoustic"],
        "covariate": list(definition["covariates"]),
    }
    points = pd.DataFrame(
        {
            "kind": "histories",
            "pop": definition["ids"],
            "year": np.array(definition["years"])[definition["first"]],
        }
    )
    return {
        "posterior": labelled(variables, coords),
        "log_likelihood": point_dataset(stan["log_lik"][..., history_of], points),
        "observed_data": xr.Dataset(
            {"outcomes": (("point", "year", "detection"), definition["outcomes"])},
            {"year": definition["years"]},
        ),
    }
