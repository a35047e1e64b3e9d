"""The weighted average of the models, in words: what it is, and where its models disagree."""

from collections.abc import Callable, Mapping

import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.outputs.analysis import Analysis
from broodline.project.text import number, risk
from broodline.words import names

AVERAGE = "model average"  # its name in tables
UNCONVERGED = "The fit did not converge, so the data give no answer yet."


def average_of(analysis: Analysis) -> Average:
    """`as_published` is in no ranking, so it has no part in this."""
    return Average.of(analysis.table("comparison"))


def basis(average: Average) -> str:
    """As in "the weighted average of 3 models"."""
    n = len(average.models)
    return names.model(average.models[0]) if n == 1 else f"the weighted average of {n} models"


def state(assessment: Assessment, comparison: pd.DataFrame) -> None:
    """Say once what the results rest on."""
    average, ranked = Average.of(comparison), comparison[comparison["converged"]]
    if len(average.models) < 2:
        best = ", which predicts far better than any other" if len(ranked) > 1 else ""
        assessment.assume(f"The results are from one model{best}.", for_analyst=f"It is {basis(average)}.")
    elif ranked["n_bad_k"].any():
        assessment.assume(
            f"The results average {len(ranked)} models, weighed alike because their ranking is unreliable."
        )
    else:
        bound = "at_bound" in ranked and ranked["recruitment"].nunique() > 1 and any(ranked["at_bound"])
        text = f"The results average {len(average.models)} models, each weighted by how well it predicts."
        if bound:
            text += (
                " The curves are weighed alike, because a limit in the priors makes their ranking unreliable."
            )
        assessment.assume(text)


def disagreement(average: Average, draws: Mapping[str, Draws], form: Callable[[float], str] = number) -> str:
    """As in "2,200 in a to 3,600 in b", or nothing if the models with real weight are close."""
    return _ends(average.disagreement(draws), form)


def warn(
    assessment: Assessment,
    average: Average,
    what: str,
    draws: Mapping[str, Draws],
    form: Callable[[float], str] = number,
) -> None:
    _warn(assessment, what, average.disagreement(draws), form)


def warn_of_chances(
    assessment: Assessment, average: Average, what: str, chances: Mapping[str, float]
) -> None:
    _warn(assessment, what, average.chances_disagreement(chances), risk)


def _warn(assessment: Assessment, what: str, ends: dict[str, float], form: Callable[[float], str]) -> None:
    if ends:
        low, high = map(form, ends.values())
        is_named = not any("," in names.model(model) for model in ends)
        assessment.warn(
            f"Models that fit about as well disagree on {what}: from {low} to {high}. The result given is"
            " their"
            " weighted average, so check that a decision would hold at both ends.",
            Harm.MODELS_DISAGREE,
            topic=f"models disagree on {what}",
            for_analyst=f"That is {_ends(ends, form)}." if is_named else "",
        )


def _ends(ends: dict[str, float], form: Callable[[float], str]) -> str:
    """Models whose names have clauses of their own would bury the figures, so they go unnamed."""
    if not ends:
        return ""
    (first, last), (low, high) = map(names.model, ends), map(form, ends.values())
    return f"from {low} to {high}" if "," in first + last else f"from {low} in {first} to {high} in {last}"
