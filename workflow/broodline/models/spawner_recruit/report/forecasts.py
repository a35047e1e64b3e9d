"""Model-averaged forecasts, and scenarios."""

import pandas as pd

from broodline.advice.decisions.forecast import ModelForecast
from broodline.assessment.average import average_of, basis
from broodline.assessment.forecast import return_name
from broodline.models.spawner_recruit.assess.forecasts import Forecasts
from broodline.models.spawner_recruit.posterior import total_return
from broodline.models.spawner_recruit.view import View
from broodline.outputs.analysis import Analysis
from broodline.report import next_year, plots, scenarios
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import worded


def present(page: Page, analysis: Analysis, view: View, found: Forecasts | None) -> None:
    page.section("Forecast", answers=["forecast"])
    if found is None:
        page.say("No candidate model converged, so there is no forecast from them.")
        return
    (_, baseline), *_ = found.averaged.groupby("scenario", sort=False)
    if isinstance(forecast := page.assessment.forecast, ModelForecast):
        page.sketches["forecast"] = next_year.sketch(view.stock.years, view.stock.observed_run(), forecast)
        lead = "The forecast is"
    else:  # next year has its answer from the ensemble
        lead = "Every future starts from next year's forecast, above. Later years are"
        baseline = baseline[baseline["year"] > baseline["year"].min()]
    text = (
        f"{lead} from {basis(average_of(analysis))}. The intervals allow for doubt about the parameters,"
        " future recruitment and the fish still at sea. The harvest rate stays at its mean of the last"
        f" {found.recent_runs} runs."
    )
    if analysis.covariates:
        text += (
            " Covariates are as measured where they have been. Otherwise they are as in a year picked at"
            " random from the broods whose productivity is kept."
        )
    if "forecast_ages" in analysis.study:
        text += " These returns are of all ages, and not only `forecast_ages`."
    page.say(text)
    shown = found.averaged[~found.averaged["scenario"].isin(found.changes.outside if found.changes else [])]
    page.further_figure(
        "forecast",
        lambda: _figure(view, shown[shown["quantity"] == "return"], return_name(analysis.data["fish"])),
        "Past returns and the forecast, with 95% intervals; dashed lines are the medians of scenarios.",
    )
    if len(baseline):
        _by_age(page, baseline)
    scenarios.present(page, found.changes)


def _by_age(page: Page, baseline: pd.DataFrame) -> None:
    cells = {
        str(name).replace("_", " ").capitalize(): [worded(row, names.fish) for row in rows.to_dict("records")]
        for name, rows in baseline.groupby("quantity", sort=False)
    }
    caption = "Forecast returns by age: medians and 95% intervals."
    page.table(pd.DataFrame({"Year": baseline["year"].unique(), **cells}), caption, "forecast")


def _figure(view: View, returns: pd.DataFrame, label: str) -> plots.Figure:
    (_, baseline), *others = returns.groupby("scenario", sort=False)
    figure, axes = plots.single(3.6)
    plots.band(axes, view.stock.years[-30:], total_return(view.draws)[:, -30:], plots.GREY, "estimate")
    plots.dots(axes, view.stock.years[-30:], view.stock.observed_run()[-30:])
    plots.ribbon(
        axes, baseline["year"], baseline[["lower", "median", "upper"]].to_numpy().T, label="forecast"
    )
    axes.vlines(*baseline[["year", "lower", "upper"]].iloc[0], color=plots.BLUE, linewidth=1)
    for colour, (name, rows) in zip(plots.PALETTE[1:], others, strict=False):
        axes.plot(rows["year"], rows["median"], "--", color=colour, label=plots.short(str(name)))
    axes.set(xlabel="Year", ylabel=label, ylim=(0, None))
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes, 2 if others else 4)
    return figure
