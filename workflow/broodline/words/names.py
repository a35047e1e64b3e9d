"""Plain names for the covariates, parameters and models of the study that is being assessed or presented.

Outside `of`, a covariate or a model keeps its identifier.
"""

import contextlib
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import numpy as np

from broodline.covariates.response import square_name
from broodline.covariates.wording import describe, words
from broodline.dynamics.recruitment import TITLES
from broodline.outputs.analysis import Analysis
from broodline.project.documents import read_yaml
from broodline.project.files import Json
from broodline.project.text import listing, number

FEATURES = {
    "errors": {
        "ar1": "AR(1) errors",
        "ma1": "MA(1) errors",
        "independent": "independent errors",
        "ar1_year": "shared AR(1) years",
    },
    "productivity": {"constant": "constant productivity", "random_walk": "drifting productivity"},
    "productivities": {"pooled": "pooled productivities", "independent": "independent productivities"},
    "shared": {
        "nothing": "nothing shared",
        "variance": "shared variance",
        "productivity": "shared productivity",
    },
}
SLOPES = {"shared": "shared slopes", "by_population": "slopes by population"}
MOST_NAMED = 3
PREFIXES = {"mean_": "typical {}", "logit_": "{} (logit)", "log_": "{} (log)"}
_WHOLE_FISH: ContextVar[bool] = ContextVar("whole fish", default=True)
_NAMES: ContextVar[dict[tuple[str, str], str]] = ContextVar("names")


@contextlib.contextmanager
def of(analysis: Analysis, labels: Mapping[str, str] | None = None) -> Iterator[None]:
    """`labels` are the family's own for its parameters. The study's outrank them."""
    stated = {str(key): str(label) for key, label in analysis.study.get("labels", {}).items()}
    names = {("stated", key): label for key, label in stated.items()}
    names |= {("parameter", key): label for key, label in (labels or {}).items()}
    token = _NAMES.set(names)
    by_brood = analysis.study.get("family") != "mark_recapture"
    for short in (False, True):
        made = {
            name: stated.get(name) or describe(name, entry, short, by_brood)
            for name, entry in analysis.study.get("covariates", {}).items()
        }
        made = {square_name(name): f"the square of {text}" for name, text in made.items()} | made
        names |= {
            ("short covariate" if short else "covariate", name): text
            for name, text in _distinct(made).items()
        }
        names |= {
            ("short model" if short else "model", name): text
            for name, text in _distinct(_models(analysis, short) | stated).items()
        }
    whole_fish = _WHOLE_FISH.set(analysis.inputs.get("in_fish", True))
    try:
        yield
    finally:
        _WHOLE_FISH.reset(whole_fish)
        _NAMES.reset(token)


def fish(value: float) -> str:
    """To three digits, and in whole fish unless the study counts them in a larger unit."""
    return number(float(np.round(value)), 3, 0) if _WHOLE_FISH.get() else number(value)


def fish_places() -> int:
    """The decimal places of a column of fish."""
    return 0 if _WHOLE_FISH.get() else 2


def covariate(name: str, short: bool = False) -> str:
    return _NAMES.get({}).get(("short covariate" if short else "covariate", name), name)


def model(name: str, short: bool = False) -> str:
    """As in "the Ricker model with no covariate", or for a table "Ricker, no covariate"."""
    return _NAMES.get({}).get(("short model" if short else "model", name), name)


def models(names: Iterable[str], most: int = MOST_NAMED) -> str:
    """A few by name, and more by their number."""
    found = [model(name) for name in names]
    return (
        f"{len(found)} models"
        if len(found) > most
        else "; ".join(found)
        if len(found) > 2
        else listing(found)
    )


def variable(name: str) -> str:
    """A column of the user's, by its label if it has one."""
    return _NAMES.get({}).get(("stated", name), name)


def parameter(name: str) -> str:
    """As in "mean share at age, 4" for age_shares[4]."""
    base, _, index = name.partition("[")
    text = _NAMES.get({}).get(("stated", base)) or _meaning(base)
    if index:
        text += f": {covariate(index[:-1], short=True)}"
    return _NAMES.get({}).get(("stated", name)) or text


@cache
def _meanings() -> dict[str, str]:
    return read_yaml(Path(__file__).with_name("parameters.yaml")).values


def _meaning(name: str) -> str:
    for prefix, form in PREFIXES.items():
        if name not in _meanings() and name.startswith(prefix):
            return form.format(_meaning(name.removeprefix(prefix)))
    return _NAMES.get({}).get(("parameter", name)) or _meanings().get(name, name)


def _distinct(names: dict[str, str]) -> dict[str, str]:
    uses = Counter(names.values())
    return {key: text if uses[text] == 1 else f"{text} ({words(key)})" for key, text in names.items()}


def _models(analysis: Analysis, short: bool) -> dict[str, str]:
    if analysis.models and "aic" in analysis.verdict["tables"]["comparison"]:
        ranked = enumerate(analysis.table("comparison")["model"], 1)
        return {name: f"number {k} by AIC" if short else f"the model ranked {k} by AIC" for k, name in ranked}
    every = [entry["about"] for entry in analysis.models.values() if entry["group"] is not None]
    varying = {key for about in every for key in about if about[key] != every[0].get(key)}
    found = {}
    for name, entry in analysis.models.items():
        about, published = entry["about"], entry["group"] is None
        curve = (
            TITLES.get(about.get("recruitment", ""), "") if not published or name != "as_published" else ""
        )
        parts = _features(about, varying & {"scale"} if published else varying, short, analysis)
        if short:
            labels = ["as published" if published else "", curve, *parts]
            found[name] = ", ".join(filter(None, labels)) or "the model"
        else:
            kind = " ".join(filter(None, ["the published" if published else "the", curve, "model"]))
            found[name] = f"{kind} with {listing(parts)}" if parts else kind
    return found


def _features(about: Json, varying: set[str], short: bool, analysis: Analysis) -> list[str]:
    parts = [texts[about[key]] for key, texts in FEATURES.items() if key in varying and key in about]
    if "scale" in varying:
        parts.append(f"redds by {words(about['scale'])}")
    if "return_lag" in varying:
        parts.append(f"first returns after {about['return_lag']} years")
    if "covariates" in varying:
        used = (
            [about["covariates"]]
            if about["covariates"] in analysis.covariates
            else [*filter(None, about["covariates"].split(" + "))]
        )
        several = f"{len(used)} covariates" if used else "no covariate"
        parts.append(covariate(used[0], short) if len(used) == 1 else several)
    if "slopes" in about:
        parts.append(SLOPES[about["slopes"]])
    return parts
