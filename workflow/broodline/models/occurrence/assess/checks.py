"""How well the models of the confidence set predict, and what their residuals show."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from broodline.assessment.answers import Answer
from broodline.assessment.record import Assessment
from broodline.draws import Draws
from broodline.models.occurrence import diagnostics, spatial
from broodline.models.occurrence.averaging import Average
from broodline.models.occurrence.survey import design
from broodline.project.text import listing

MOST_CHECKED = 30
LEVEL = 0.05
MISFITS = {"p_uniform": "are not uniform", "p_spatial": "are alike among neighbours"}


@dataclass
class CheckedSet:
    table: pd.DataFrame  # confidence_set.csv
    residuals: Draws  # of the best model, by reach
    places: Draws | None  # (reach, x and y)


def assess(
    assessment: Assessment, average: Average, best: pd.DataFrame, rng: np.random.Generator
) -> CheckedSet:
    found = _checked(average, best, rng)
    assessment.add_table("confidence_set", found.table)
    checked = found.table.head(MOST_CHECKED)
    auc, marginal, conditional = (
        float(np.average(checked[key], weights=checked["weight"]))
        for key in ("auc", "r2_marginal", "r2_conditional")
    )
    text = "This often, a reach with redds is ranked above one without."
    made = Answer("auc", "Skill in unseen sub-basins", text, f"{auc:.0%}", bounds={"median": auc})
    made.for_analyst = "This is the AUC."
    assessment.answer(made)
    assessment.add_finding(
        f"The variables explain {marginal:.0%} of the variation, and {conditional:.0%} with the effects of"
        " reach and sub-basin."
    )
    if failed := failed_checks(checked.iloc[0]):
        misfits = listing(MISFITS[key] for key in failed)
        assessment.warn(
            "The best model leaves a pattern in the surveys unexplained, so the intervals are too narrow and"
            " the ranking of the models is unreliable.",
            for_analyst=f"The residuals of the model with the lowest AIC {misfits}. Look at the map of"
            " residuals for a variable that is missing.",
            topic=f"residuals {misfits}",
        )
    return found


def failed_checks(model: pd.Series) -> list[str]:
    """A check that could not be made has no p, and does not fail."""
    return [key for key in MISFITS if model[key] <= LEVEL]


def _checked(average: Average, best: pd.DataFrame, rng: np.random.Generator) -> CheckedSet:
    survey, rows, residuals = average.survey, [], []
    scores, nesting, reaches = survey.scores(survey.rows), survey.nesting(), average.reaches({})
    places, null = reaches[["x", "y"]].to_numpy() if {"x", "y"} <= set(reaches) else None, None
    for member in average.members[:MOST_CHECKED]:
        x = design(scores, member.terms, len(survey.rows))
        residuals.append(diagnostics.reach_residuals(x, survey.present, nesting, member.estimate, rng))
        alike, p_spatial = np.full(2, np.nan), np.nan
        if places is not None:
            if null is None:  # the first model's serves the whole set
                null = spatial.null(x, nesting, member.estimate, places, rng)
            alike = spatial.likeness(x, survey.present, nesting, member.estimate, places)
            p_spatial = spatial.p_value(alike, null)
        marginal, conditional = diagnostics.r_squared(x, member.estimate)
        rows.append(
            {
                "model": member.name,
                "auc": diagnostics.cross_validated_auc(survey, x),
                "r2_marginal": marginal,
                "r2_conditional": conditional,
                "p_uniform": stats.kstest(residuals[-1], "uniform").pvalue,
                "p_spatial": p_spatial,
                "morans_i": alike[0],
                "morans_i_borders": alike[1],
            }
        )
    return CheckedSet(best.merge(pd.DataFrame(rows), how="left"), residuals[0], places)
