"""Next year's return of a fitted stock: the ensemble, with the population model as one of its members."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.members import SIBLINGS, WITH_SPAWNERS
from broodline.advice.forecasting.next_year import NextYear
from broodline.assessment import next_year
from broodline.assessment.forecast import return_before_harvest
from broodline.assessment.next_year import NextYearEvidence
from broodline.assessment.notes import Harm
from broodline.assessment.record import Assessment
from broodline.compare.ranking import plainest
from broodline.futures.driver import drive_alone
from broodline.futures.scenarios import Scenario
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.words.names import fish


def next_year_of(analysis: Analysis, view: View) -> NextYear | None:
    if not analysis.folder.ensemble.is_file():
        return None
    record = pd.DataFrame(files.read_json(analysis.folder.ensemble), dtype=float)
    record = record.set_index(record.pop("year").astype(int))
    year = int(view.stock.years[-1] + view.stock.step)
    if year != record.index[-1] or np.isnan(record["centre"][year]):
        return None
    return NextYear(shared_errors.with_model(record, _model_medians(analysis, view.ages, year)))


def _model_medians(analysis: Analysis, ages: Sequence[int], year: int) -> dict[int, float]:
    model = plainest({name: entry["baseline"] for name, entry in analysis.models.items()})
    made = {past: analysis.refit(model, past) for past in analysis.inputs["hindcasts"]}
    medians = {past: float(np.median(one["draws"])) for past, one in made.items() if not one["faults"]}
    if not analysis.table("convergence").set_index("model")["faults"][model]:
        sample = sample_of(analysis.definition(model), analysis.posterior(model), {})
        returns = next(drive_alone(sample, [Scenario()], 1, analysis.seed("member"))).returns[:, 0]
        wanted = analysis.study.get("forecast_ages")
        left_out = [k for k, age in enumerate(ages) if wanted and age not in wanted]
        medians[year] = float(np.median(np.delete(returns, left_out, axis=0).sum(axis=0)))
    return medians


def assess(assessment: Assessment, analysis: Analysis, made: NextYear) -> NextYearEvidence:
    expected = [SIBLINGS, WITH_SPAWNERS, "spawners"]
    if analysis.covariates:
        expected.append("covariates")
    expected.append(shared_errors.MODEL)
    counted = return_before_harvest(analysis.data["fish"])
    evidence = next_year.assess(assessment, analysis, made, counted, expected)
    warn_if_apart(assessment, made)
    return evidence


def warn_if_apart(assessment: Assessment, made: NextYear) -> None:
    if model := made.dissent():
        size = "larger" if model > made.table["median"].iloc[-1] else "smaller"
        assessment.warn(
            f"The forecast for {made.year} disagrees with the population model, which by itself expects"
            f" {fish(model)} fish. The forecast also draws on last year's return and its younger fish, so"
            f" check the latest count and age sample, and allow for a {size} run.",
            Harm.MODELS_DISAGREE,
            topic=f"the population model expects a {size} run",
        )
