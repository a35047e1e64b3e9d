"""The section on how the covariates act on each population of a pool."""

import numpy as np
import pandas as pd

from broodline.advice.slopes import difference_level
from broodline.assessment.slopes import clearest_first
from broodline.models.spawner_recruit.pooled.assess.slopes import SlopesEvidence
from broodline.project.text import sentence
from broodline.report import sketches, slopes
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import signed_percent

ENDS = ["lower", "median", "upper"]


def present(page: Page, found: SlopesEvidence) -> None:
    page.section("Conditions, by population", answers=["conditions"])
    page.say(
        "Each covariate's slopes are from the best model in which they differ by population. Good and bad"
        " years that the populations share are in that model too, so that they do not pass for the effect of"
        f" a covariate. {' '.join(found.verdicts)}".strip()
    )
    slopes.present(page, found.table)
    if found.differences is not None:
        _differences(page, found.differences, found.n_terms)


def sketch(page: Page, found: SlopesEvidence) -> None:
    """Beside an answer that is about the groups or the populations, and not about their mean."""
    if page.assessment.answer_to("effect").bounds:
        return
    covariate = clearest_first(found.table)[0]
    rows = found.table[found.table["covariate"] == covariate].sort_values("median")
    groups, populations = (rows[rows["level"] == level] for level in ("group", "population"))
    shown = groups if len(groups) > 1 else populations
    shown = shown.iloc[np.unique(np.linspace(0, len(shown) - 1, sketches.MOST_ROWS).round().astype(int))]
    bars = (100 * np.expm1(shown.set_index("name")[ENDS])).to_dict("index")
    label = f"change in recruits for one SD of {names.covariate(covariate, short=True)}"
    page.sketches["effect"] = sketches.intervals(label, bars, 0, signed_percent)


def _differences(page: Page, table: pd.DataFrame, n_terms: int) -> None:
    level = difference_level(len({*table["group"], *table["other"]}), n_terms)
    shown = table.assign(covariate=[sentence(names.covariate(x, short=True)) for x in table["covariate"]])
    caption = (
        "Each group's mean slope less another's, with 95% intervals. To allow for all the pairs of groups"
        f" and all the covariates, a difference is supported only if its {1 - level:.2%} interval excludes"
        " zero."
    )
    places = dict.fromkeys(map(str.capitalize, ENDS), 2)
    page.table(
        shown.rename(columns=str.capitalize),
        caption,
        "group_differences",
        places=places,
        folded=len(shown) > 12,
    )
