"""Next year's return by the ensemble, and how such forecasts have done."""

import numpy as np
import pandas as pd

from broodline.advice.forecasting import ensemble, scores, shared_errors
from broodline.advice.forecasting.next_year import NextYear
from broodline.advice.forecasting.scores import ENSEMBLE, OFFICIAL
from broodline.advice.goal_history import present_goal
from broodline.compare.ranking import plainest
from broodline.models.spawner_recruit.forecasting.forecast import Future, Scenario
from broodline.models.spawner_recruit.report import forecasts
from broodline.models.spawner_recruit.report.view import View
from broodline.outputs.results import Results
from broodline.project import files
from broodline.project.text import count, listing, percent
from broodline.report import plots
from broodline.report.answers import Answer
from broodline.report.names import fish
from broodline.report.page import Harm, Page

MEMBERS = ("siblings", "siblings and spawners", "spawners", "covariates", shared_errors.MODEL)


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
        medians[year] = float(np.median(next(future.run(1))[0].sum(axis=0)))
    return medians


def write(page: Page, results: Results, view: View, made: NextYear) -> None:
    table, goal = made.table, results.study.get("goal", {})
    record = scores.record_of(made.hindcasts) if ENSEMBLE in set(made.hindcasts.get("kind", [])) else None
    total, (ending, rival) = table.iloc[-1], _standing(record)
    bounds = {"lower": total["lower_95"], "median": total["median"], "upper": total["upper_95"]}
    answer = forecasts.answer(view.stock, made.year, bounds, ending)
    answer.note = rival
    page.answer(answer)
    _warn_if_apart(page, made)

    def span(row: pd.Series, level: int) -> str:
        return " to ".join(fish(row[f"{end}_{level}"]) for end in ("lower", "upper"))

    present = present_goal(goal)
    if aim := goal.get("run", 0 if present is None else present[0]):
        passing = made.chance_over(aim)
        table = table.assign(goal=aim, chance_over_goal=passing)
        table.loc[table["quantity"] != "return", ["goal", "chance_over_goal"]] = np.nan
        text = (
            f"The chance that next year's return passes {fish(aim)}, before any harvest, is"
            f" {percent(passing)}."
        )
        page.answer(
            Answer("chance_over_goal", "Chance of passing the goal", text, bounds={"median": passing})
        )
    page.headline["estimates"][f"Return in {made.year}"] = bounds
    page.export("next_year", table)
    page.section("Next year")
    last = made.record.iloc[-1]
    weights = (
        last.filter(regex="^weight ")
        .rename(lambda name: name.removeprefix("weight "))
        .sort_values(ascending=False)
    )
    heaviest = [f"{name} ({share:.0%})" for name, share in weights.head(3).items() if share]
    page.say(
        "This is an ensemble: several simple forecasts of the return as it will be counted, each weighted by"
        " its past errors. The intervals are as wide as the ensemble's own past errors. The members with the"
        f" most weight are {listing(heaviest)}."
    )
    expected = [name for name in MEMBERS if name != "covariates" or results.covariates]
    if absent := [name for name in expected if not weights.get(name, 0) > 0]:
        page.say(
            f"These members could not be fitted, or lack what they need for {made.year}, and dropped out:"
            f" {listing(absent)}."
        )
    shown = {
        "Part": [name.replace("_", " ").capitalize() for name in table["quantity"]],
        "Median": [fish(x) for x in table["median"]],
        **{f"{level}% interval": [span(row, level) for _, row in table.iterrows()] for level in (50, 80, 95)},
    }
    page.table(pd.DataFrame(shown), f"The return in {made.year}.", "next_year")
    if record is not None:
        page.export("forecast_record", record)
        page.figure(
            "next_year",
            _figure(made),
            "Each year's forecast from the years before it, with 80% intervals, and what came.",
        )
        _record_table(page, record)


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


def _standing(record: pd.DataFrame | None) -> tuple[str, str]:
    """The record as the end of the forecast's sentence, and a sentence on any clearly better rival."""
    if record is None or (ours := record[record["kind"] == ENSEMBLE].iloc[0])["years"] < scores.FIRST_ROW:
        return "; the series is too short to say how good such forecasts are", ""
    ending = f"; such forecasts have typically been out by a factor of {np.exp(ours['log_error']):.2f}"
    better = record[record["kind"].isin(["rule", OFFICIAL]) & record["beats"]]
    if better.empty:
        return ending, ""
    best = better.loc[(better["log_error"] / better["ensemble_log_error"]).idxmin()]
    rival = "the official forecast" if best["kind"] == OFFICIAL else f'the simple rule "{best["method"]}"'
    if best["beats_by"] == "log_error":
        theirs, own = (f"{np.exp(best[key]):.2f}" for key in ("log_error", "ensemble_log_error"))
        how = f"it was typically out by a factor of {theirs}, against our {own}"
    else:
        how = (
            f"its error, allowing for its intervals (CRPS), was {fish(best['crps'])} fish against our"
            f" {fish(best['ensemble_crps'])}"
        )
    return ending, f"Over {count(best['years'], 'past year')}, {rival} did clearly better: {how}."


def _record_table(page: Page, record: pd.DataFrame) -> None:
    headings = [
        "Kind",
        "Method",
        "Years",
        "Log error",
        "The ensemble's",
        "CRPS",
        "The ensemble's CRPS",
        "Share in 90% interval",
    ]
    caption = (
        "Mean absolute log error and CRPS a year ahead, each beside the ensemble's in the same years; lower"
        " is better. A shaded method did clearly better. All are scored on today's table, which may have"
        " been revised since an official forecast was made."
    )
    places, record = (
        dict.fromkeys(headings[3:5], 2) | dict.fromkeys(headings[5:7], "fish"),
        record.assign(coverage=record["coverage"].map("{:.0%}".format)),
    )
    page.table(
        record.drop(columns=["beats", "beats_by"]).set_axis(headings, axis=1),
        caption,
        "forecast_record",
        list(record["beats"]),
        places,
    )


def _figure(made: NextYear) -> plots.Figure:
    figure, axes = plots.single(3.6)
    rows = made.record.iloc[scores.FIRST_ROW :]
    centre, sd = (x.to_numpy()[:, None] for x in (rows["centre"], rows["sd"] * rows["widening"]))
    lower, median, upper = np.exp(centre + sd * np.log(ensemble.quantiles(0, 1, np.array([0.1, 0.5, 0.9])))).T
    axes.fill_between(rows.index, lower, upper, color=plots.BLUE, alpha=0.2, linewidth=0)
    axes.plot(rows.index, median, color=plots.BLUE, label="forecast")
    axes.errorbar(
        made.year,
        median[-1],
        [[median[-1] - lower[-1]], [upper[-1] - median[-1]]],
        fmt="D",
        color=plots.ORANGE,
        label=str(made.year),
    )
    if OFFICIAL in rows:
        axes.plot(rows.index, rows[OFFICIAL], "x", color=plots.GREEN, label=OFFICIAL)
    plots.dots(axes, rows.index, np.exp(rows["observed"]), "observed")
    axes.set(xlabel="Year", ylabel="Natural-origin return", yscale="log")
    plots.plain_ticks(axes.yaxis)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure
