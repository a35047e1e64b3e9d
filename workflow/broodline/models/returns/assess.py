"""The forecasts of a study of returns alone."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import Counted
from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.members import SIBLINGS
from broodline.advice.forecasting.next_year import NextYear
from broodline.assessment import next_year, overview
from broodline.assessment.next_year import NextYearEvidence
from broodline.assessment.populations import part, save_part
from broodline.assessment.record import Assessment
from broodline.models.official_forecasts import with_official
from broodline.models.returns.history import histories
from broodline.outputs.analysis import Analysis
from broodline.tables.stock.fish_columns import ages_in, populations, values_of

JOINED = ("next_year", "forecast", "hindcasts", "forecast_record")  # tables that the overview has too


@dataclass
class ByPopulation:
    last_returns: dict[str, float]


def assess(assessment: Assessment, analysis: Analysis) -> NextYearEvidence | ByPopulation:
    fish = analysis.data["fish"]
    records = shared_errors.records(histories(analysis.study, fish, analysis.predictors))
    made = {name: NextYear(record) for name, record in with_official(records, analysis.data).items()}
    if len(made) == 1:
        return _one(assessment, analysis, fish, *made.values())
    parts = {name: part(assessment, name) for name in made}
    for name, rows in populations(fish).items():
        save_part(analysis, name, parts[name], _one(parts[name], analysis, rows, made[name]))
    overview.forecasts(assessment, parts)
    overview.gather(assessment, parts, [])
    overview.join(assessment, parts, JOINED)
    return ByPopulation({name: float(np.exp(x.record["observed"].iloc[-2])) for name, x in made.items()})


def _one(assessment: Assessment, analysis: Analysis, rows: pd.DataFrame, made: NextYear) -> NextYearEvidence:
    wild = values_of(rows, "n_H_obs").fillna(values_of(rows, "p_HOS")).notna().any()
    counted: Counted = "wild_return" if wild else "return"
    if not rows.reindex(columns=["run", "catch", "F_rate"]).notna().any(axis=None):
        assessment.assume("The table has no run and no catch, so its spawners were forecast.", "no harvest")
    expected = [SIBLINGS] if len(ages_in(rows.columns)) > 1 else []
    evidence = next_year.assess(assessment, analysis, made, counted, expected)
    assessment.add_table("forecast", made.forecast_rows())
    if len(made.hindcasts):
        assessment.add_table("hindcasts", made.hindcasts)
    return evidence
