"""Next year's return of a fitted stock: the ensemble, with the population model as one of its members."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting import shared_errors
from broodline.advice.forecasting.members import SIBLINGS, WITH_SPAWNERS
from broodline.advice.forecasting.next_year import NextYear
from broodline.compare.ranking import plainest
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from broodline.models.spawner_recruit.report.view import View
from broodline.outputs.results import Results
from broodline.project import files
from broodline.report import next_year
from broodline.report.names import fish
from broodline.report.page import Harm, Page

WHAT = "natural-origin return before harvest"


def next_year_of(results: Results, view: View) -> NextYear | None:
    if not results.folder.ensemble.is_file():
        return None
    record = pd.DataFrame(files.read_json(results.folder.ensemble), dtype=float)
    record = record.set_index(record.pop("year").astype(int))
    year = int(view.stock.years[-1] + view.stock.step)
    if year != record.index[-1] or np.isnan(record["centre"][year]):
        return None
    return NextYear(shared_errors.with_model(record, _model_medians(results, year)))


def _model_medians(results: Results, year: int) -> dict[int, float]:
    model = plainest({name: entry["baseline"] for name, entry in results.models.items()})
    made = {past: results.refit(model, past) for past in results.inputs["hindcasts"]}
    medians = {past: float(np.median(one["draws"])) for past, one in made.items() if not one["faults"]}
    if results.table("comparison").set_index("model")["converged"][model]:
        future = Future(
            results.definition(model), results.posterior(model), {}, Scenario(), results.seed("member")
        )
        returns, wanted = next(future.run(1))[0], results.study.get("forecast_ages")
        left_out = [k for k, age in enumerate(future.stock.ages) if wanted and age not in wanted]
        medians[year] = float(np.median(np.delete(returns, left_out, axis=0).sum(axis=0)))
    return medians


def write(page: Page, results: Results, made: NextYear) -> None:
    expected = [SIBLINGS, WITH_SPAWNERS, "spawners", *["covariates"] * bool(results.covariates)]
    next_year.write(page, results, made, WHAT, [*expected, shared_errors.MODEL])
    _warn_if_apart(page, made)


def _warn_if_apart(page: Page, made: NextYear) -> None:
    if model := made.dissent():
        size = "larger" if model > made.table["median"].iloc[-1] else "smaller"
        page.warn(
            f"The forecast for {made.year} disagrees with the population model, which by itself expects"
            f" {fish(model)} fish. The forecast also draws on last year's return and its younger fish, so"
            f" check the latest count and age sample, and allow for a {size}"
            " run.",
            Harm.MODELS_DISAGREE,
        )
