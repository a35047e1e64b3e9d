"""Covariates: which matter, and by how much."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.decisions.effects import Effect, NoClearEffect, SupportedEffects
from broodline.advice.effects import choose_effects, in_own_units
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.outputs.analysis import Analysis
from broodline.project.text import number, sentence
from broodline.words import names
from broodline.words.summaries import signed_percent

TITLE = "River and ocean conditions"
MOST_WORDED = 3


@dataclass(frozen=True)
class Response:
    """What the covariates act on."""

    label: str  # as "odds of survival"
    words: str  # in a sentence, as "the odds of survival"


RECRUITS = Response("recruits", "recruits")


@dataclass
class Estimates:
    on: Response
    rows: pd.DataFrame  # one for each covariate of each model that converged
    correlations: pd.DataFrame


def assess(assessment: Assessment, analysis: Analysis, on: Response = RECRUITS) -> Estimates:
    """Answer with the clearest effect that the data support, from the best model that has it."""
    years, supported = np.array(analysis.inputs["years"]), analysis.verdict["effects"]
    series = pd.DataFrame({name: covariate.at(years) for name, covariate in analysis.covariates.items()})
    rows, correlations = _rows(analysis), series.corr()
    if not rows.empty:
        chosen = set(map(tuple, supported))
        logged = [name for name, covariate in analysis.covariates.items() if covariate.logged]
        rows = in_own_units(rows, series, logged).assign(
            label=rows["covariate"].map(names.covariate),
            units=["%" if name in logged else analysis.covariates[name].units for name in rows["covariate"]],
            supported=[pair in chosen for pair in zip(rows["covariate"], rows["model"], strict=True)],
        )
        kept = ["model", "covariate", "label", "units", "sd", "step", *rows.filter(like="percent_")]
        assessment.add_table("effects", rows.sort_values("p_other_sign")[[*kept, "supported"]])
    assessment.effects = found = choose_effects(rows, supported, correlations)
    if isinstance(found, SupportedEffects):
        _answer_supported(assessment, found, on)
    elif isinstance(found, NoClearEffect):
        _answer_unclear(assessment, found, on)
    else:
        text = "No effect of a covariate was estimated in a model that converged."
        assessment.answer(Answer("effect", TITLE, text, NO_ANSWER))
    return Estimates(on, rows, correlations)


def _rows(analysis: Analysis) -> pd.DataFrame:
    """The gamma rows of the candidates that converged."""
    table, rows = analysis.table("comparison"), analysis.table("parameters")
    rows = rows[
        rows["parameter"].str.startswith("gamma[") & rows["model"].isin(table["model"][table["converged"]])
    ]
    return rows.assign(covariate=rows["parameter"].str[6:-1])


def _answer_supported(assessment: Assessment, found: SupportedEffects, on: Response) -> None:
    first = found.effects[0]
    together = [x for x in found.effects if x.model == first.model][
        :MOST_WORDED
    ]  # others do not add to these
    text, *rest = (f"{sentence(_size(effect, on))}." for effect in together)
    others = [names.covariate(x.covariate) for x in found.effects if x not in together]
    if len(others) == 1:
        rest.append(f"The data also support an effect of {others[0]}.")
    elif others:
        rest.append(f"The data also support effects of {len(others)} more covariates.")
    answer = Answer.estimate("effect", TITLE, text, first.percent, signed_percent, on.label)
    if found.alike:
        alike = "another covariate" if len(found.alike) == 1 else f"{len(found.alike)} other covariates"
        answer.note = f"It moves closely with {alike}, so the cause is not shown."
    assessment.answer(answer)
    if rest:
        assessment.add_finding(" ".join(rest), Rank.LEADING)


def _answer_unclear(assessment: Assessment, found: NoClearEffect, on: Response) -> None:
    several = found.tried > 1
    allowing = f", allowing for the {found.tried} that were tried" if several else ""
    text = f"No covariate has an effect that the data support{allowing}."
    assessment.answer(Answer("effect", TITLE, text, "No clear effect"))
    lead = "Of the covariates, this comes nearest to an effect" if several else "At face value"
    assessment.add_finding(f"{lead}: {_size(found.nearest, on)}.", Rank.LEADING)


def step_in_words(step: float, units: str) -> str:
    return f"{number(step, 2)}%" if units == "%" else f"{number(step, 2)} {units}".strip()


def _size(effect: Effect, on: Response) -> str:
    name, step = names.covariate(effect.covariate), step_in_words(effect.step, effect.units)
    rise = f"each rise of {step} in {name}{',' if ',' in name else ''}"
    lower, median, upper = effect.percent["lower"], effect.percent["median"], effect.percent["upper"]
    if upper < 0:
        return f"{rise} costs {-median:.0f}% of {on.words} ({-upper:.0f} to {-lower:.0f}%)"
    if lower > 0:
        return f"{rise} adds {median:.0f}% to {on.words} ({lower:.0f} to {upper:.0f}%)"
    return f"{rise} changes {on.words} by {median:+.0f}% ({lower:+.0f} to {upper:+.0f}%)"
