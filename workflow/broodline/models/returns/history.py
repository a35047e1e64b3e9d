"""Each population's returns, as the ensemble takes them."""

from collections.abc import Mapping

import pandas as pd

from broodline.advice.forecasting.members import History
from broodline.covariates.build import Covariate
from broodline.models.histories import as_asked, history_of, returns_of
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import ages_in, populations


def histories(study: Json, fish: pd.DataFrame, predictors: Mapping[str, Covariate]) -> dict[str, History]:
    found = {}
    for name, rows in populations(fish).items():
        returns = returns_of(rows)
        returned = rows["year"][returns > 0]
        step = 2 if returned.mod(2).nunique() == 1 else 1  # one line of pink salmon
        begun = (returns.notna() | rows["S_obs"].notna()).cummax()
        rows = rows[begun & ((rows["year"] - returned.min()) % step == 0)]
        ages = ages_in(rows.columns) or study.get("ages", [])
        plain = history_of(rows, ages, step, {}, study.get("detection_limit"))
        found[name] = as_asked(plain, study, predictors, rows)
    return found
