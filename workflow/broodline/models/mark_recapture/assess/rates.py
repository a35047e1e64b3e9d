"""Survival, the sex ratio and the years between breeding, from the weighted average of the models."""

from collections.abc import Callable

import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import AVERAGE, UNCONVERGED, warn
from broodline.assessment.record import Assessment
from broodline.draws import Posterior
from broodline.models.mark_recapture.assess.checks import DERIVED
from broodline.models.mark_recapture.histories import SEXES
from broodline.project.text import number
from broodline.words.summaries import hdi, worded

VARIABLES = [*DERIVED, "sex_ratio"]
FORMS: dict[str, Callable[[float], str]] = {
    "survival": lambda share: f"{100 * float(number(share)):g}%",
    "breeding_interval": number,
}

BySex = dict[str, dict[str, float]]  # a median and its HDI


def as_ratio(ratio: float) -> str:
    return number(ratio, 2)


def answers(
    assessment: Assessment, average: Average, fits: dict[str, Posterior], marked: int, breeding: bool
) -> dict[str, BySex]:
    """`breeding` is whether every model that has weight settles how often fish breed.

    Returns the rates that were answered.
    """
    rates = {}
    if average.converged:
        weighted = {model: fits[model] for model in average.models}
        rates["survival"] = _survival(assessment, average, weighted)
        _sex_ratio(assessment, average, weighted, marked)
        if breeding:
            rates["breeding_interval"] = _breeding_interval(assessment, average, weighted)
    else:
        assessment.answer(Answer("survival", DERIVED["survival"], UNCONVERGED, NO_ANSWER))
    if not breeding:
        _no_answer_on_breeding(assessment)
    return rates


def _survival(assessment: Assessment, average: Average, fits: dict[str, Posterior]) -> BySex:
    for k, sex in enumerate(SEXES):  # survivals near 1 hide large differences in mortality
        deaths = {model: 1 - draws["survival"][:, k] for model, draws in fits.items()}
        warn(assessment, average, f"{sex} mortality", deaths, FORMS["survival"])
    text = "This share of adult females live from one year to the next."
    return _answer_by_sex(assessment, average, fits, "survival", text)


def _breeding_interval(assessment: Assessment, average: Average, fits: dict[str, Posterior]) -> BySex:
    for k, sex in enumerate(SEXES):
        gaps = {model: draws["breeding_interval"][:, k] for model, draws in fits.items()}
        warn(assessment, average, f"the years between breeding of {sex}s", gaps)
    text = "This is the mean gap, in an average year."
    return _answer_by_sex(assessment, average, fits, "breeding_interval", text, "years")


def _answer_by_sex(
    assessment: Assessment, average: Average, fits: dict[str, Posterior], name: str, text: str, unit: str = ""
) -> BySex:
    mixed = average.mix({model: draws[name] for model, draws in fits.items()})
    bounds = {sex: hdi(mixed[:, k]) for k, sex in enumerate(SEXES)}
    first, second = SEXES
    text = f"{text} For {second}s it is {worded(bounds[second], FORMS[name])}."
    title = f"{DERIVED[name]}, {first}s"
    assessment.answer(Answer.estimate(f"{name}_{first}", title, text, bounds[first], FORMS[name], unit))
    return bounds


def _sex_ratio(assessment: Assessment, average: Average, fits: dict[str, Posterior], marked: int) -> None:
    ratios = {model: draws["sex_ratio"] for model, draws in fits.items()}
    text, bounds = f"This is among the {marked} marked fish.", hdi(average.mix(ratios))
    assessment.answer(Answer.estimate("sex_ratio", "Sex ratio", text, bounds, as_ratio, "males a female"))
    warn(assessment, average, "the sex ratio", ratios, as_ratio)


def _no_answer_on_breeding(assessment: Assessment) -> None:
    text = "These data do not settle how often fish breed."
    assessment.answer(Answer("breeding_interval", "How often fish breed", text, NO_ANSWER))
    assessment.warn(
        "Histories alone hardly tell a missed breeding from a skipped one, and nothing here pins down the"
        " chance that a tracked breeder is missed.",
        topic="breeding is not settled",
        for_analyst="So no breeding table or figure is shown, and the breeding rates in parameters.csv are"
        " not to be used. If fish carry transmitters, give what you know of receiver coverage as a prior"
        " on `epsilon`.",
    )


def derived(average: Average, fits: dict[str, Posterior], settled: list[str]) -> pd.DataFrame:
    """The years between breeding are given only for the models in `settled`."""
    if average.converged:
        mixed = {name: average.mix({model: x[name] for model, x in fits.items()}) for name in VARIABLES}
        fits = {**fits, AVERAGE: mixed}
        if set(average.models) <= set(settled):
            settled = [*settled, AVERAGE]
    rows = []
    for model, draws in fits.items():
        quantities = {
            f"{DERIVED[name]}, {sex}": draws[name][:, k]
            for name in (DERIVED if model in settled else ["survival"])
            for k, sex in enumerate(SEXES)
        }
        quantities["Males a female"] = draws["sex_ratio"]
        rows += [{"model": model, "quantity": name, **hdi(x)} for name, x in quantities.items()]
    return pd.DataFrame(rows).sort_values("quantity", kind="stable")
