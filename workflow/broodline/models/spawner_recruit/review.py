"""A study as it would have been fitted in an earlier year."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from broodline.draws import Posterior
from broodline.errors import InputError
from broodline.models.spawner_recruit.forecasting.hindcast import rows_before
from broodline.notes import Note
from broodline.outputs.analysis import Analysis
from broodline.project.study import Study


def review_years(
    study: Study, fish: pd.DataFrame, check: Callable[[pd.DataFrame], object], notes: list[Note]
) -> list[int]:
    """Those of the study's years that leave out some rows, and whose rows pass `check`."""
    years = []
    for year in sorted(study.get("review", [])):
        try:
            if year >= fish["year"].max():
                raise InputError("the table has nothing later.")
            if not (fish["S_obs"][fish["year"] <= year] > 0).any():
                raise InputError("the table has no count by then.")
            check(fish[fish["year"] <= year])
            years.append(year)
        except InputError as error:
            notes.append(
                Note(
                    f"no review of {year}",
                    f"There is no review of {year}, because {error.problems[0]}",
                    key="review",
                )
            )
    return years


class Earlier(Analysis):
    """Results whose curves are from the data up to `last_year`. The models keep today's weights."""

    def __init__(self, analysis: Analysis, last_year: int) -> None:
        super().__init__(analysis.folder)
        self.last_year, self.record = last_year, cache(lambda model: analysis.refit(model, last_year + 1))

    @property
    def converged(self) -> bool:
        return not any(self.record(model)["faults"] for model in self.verdict["weighted"])

    def definition(self, model: str) -> Any:
        definition = super().definition(model)
        pooled = {key: x for key, x in self.record(model).items() if key == "pooled_from"}
        return {**definition, **pooled, "fish": rows_before(definition, self.last_year + 1)}

    def some(self, model: str, variables: Iterable[str]) -> Posterior:
        saved = self.record(model)["curve"]
        return {name: np.array(saved[name]) for name in variables if name in saved}
