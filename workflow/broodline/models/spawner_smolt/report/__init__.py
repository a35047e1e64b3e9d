"""The report of a spawner-smolt study."""

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.draws import Draws, Posterior
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.forecast import forecast
from broodline.models.spawner_smolt.report import advice, checks, figures
from broodline.models.spawner_smolt.report.advice import HORIZON as HORIZON
from broodline.outputs.results import Results
from broodline.project.text import listing
from broodline.report import comparison, departure, effects, names
from broodline.report.page import Page
from broodline.report.summaries import interval
from broodline.tables.assumptions import assuming

ODDS = "odds of survival"


def write(page: Page, results: Results) -> None:
    model = results.verdict["featured"]
    definition, draws = results.definition(model), results.posterior(model)
    basin, rng = basin_of(definition), np.random.default_rng(results.seed("report"))
    futures = forecast(advice.future_of(results, model))
    assumed = assuming(results.data["fish"].drop(columns="recruits", errors="ignore"))  # not fitted here
    advice.write(page, results, assumed)
    if results.covariates:
        page.find(effects.finding(results, f"the {ODDS}"), 10)
    if len(results.table("comparison")) > 1:
        page.findings.append(comparison.verdict(results.table("comparison")))

    page.key_figure = "forecast"
    page.section("The populations")
    page.say(
        f"Figures show {names.model(model)}. Being shown does not make it the best model. Bands are 95%"
        f" intervals. In it marine survival ranged from {_survival_range(basin, draws)} among years."
    )
    page.figure(
        "spawner_recruit",
        figures.production(basin, draws, definition["recruitment"]),
        "(a, b) Eggs laid against spawners, (c) eggs a spawner with no crowding and, if the curve has one,"
        " (d) capacity. Thin lines are populations and the thick line is their mean.",
    )
    counts = (
        "Dark bands are the true number and light ones add the error of a count. Open dots are counts whose "
        "error was not reported, and is imputed."
    )
    page.figure("spawners", figures.abundance(basin, draws, 0, rng), f"Spawners. {counts}")
    pooled = (
        f" Those of {listing(list(basin.upstream))} include the populations upstream."
        if basin.upstream
        else ""
    )
    page.figure("smolts", figures.abundance(basin, draws, 1, rng), f"Smolts, drawn in the same way.{pooled}")
    caption = "Reported SDs of log counts, and the lognormal from which unreported ones are imputed."
    page.figure("observation_error", figures.observation_error(basin, draws), caption)
    if len(basin.ages) > 1:
        caption = "Ages of wild spawners, and of the fish sampled, with 90% binomial intervals."
        page.figure("age_composition", figures.age_composition(basin, draws), caption)
    comparison.write(page, results)
    if results.covariates:
        effects.write(page, results, {}, ODDS)
    _forecast(page, model, futures)
    page.figure(
        "forecast", figures.abundance(basin, draws, 0, rng, futures), "Spawners, and the forecast in orange."
    )
    counted = basin.rows["S_obs"].to_numpy()
    series = {
        name: (draws["S"][:, basin.pop == j], counted[basin.pop == j]) for j, name in enumerate(basin.pops)
    }
    departure.warn(page, series, basin.aged.sum(axis=1), catch=basin.rows["catch"].fillna(0).to_numpy())
    impossible, pairs = basin.impossible_pairs()
    if impossible:
        page.warnings.append(
            f"In {impossible} of {pairs} pairs of counts there are more smolts a spawner than half a female's"
            " eggs, which the model can explain only as error. If a trap counts other populations, or"
            " spawners were moved, say so with `upstream` or `moved`."
        )
    checks.write(page, results, definition, basin, draws, rng)


def _survival_range(basin: Basin, draws: Posterior) -> str:
    yearly = 100 * expit(np.median(draws["year_MS"], axis=0)[np.unique(basin.year[basin.cohorts])])
    return f"{yearly.min():.2g} to {yearly.max():.2g} percent"


def _forecast(page: Page, model: str, futures: dict[str, tuple[range, Draws]]) -> None:
    table = pd.DataFrame(
        {
            "model": model,
            "pop": name or "Total",
            "year": year,
            **interval(values),
            "lower_90": np.quantile(values, 0.05),
            "upper_90": np.quantile(values, 0.95),
        }
        for name, (years, by_year) in futures.items()
        for year, values in zip(years, by_year.T, strict=True)
    )
    page.export("forecast", table)
    page.section("Forecast")
    page.say(
        "Each draw is carried forward with no broodstock and no hatchery fish. Populations share their good"
        " and bad years, so the total, which is summed draw by draw, is nearly as uncertain as its parts."
    )
    first = futures[""][0][0]
    shown = table.loc[table["year"] == first, ["pop", "median", "lower_90", "upper_90"]]
    page.table(
        shown.set_axis(["Population", "Median", "5%", "95%"], axis=1),
        f"Wild spawners in {first}, by {names.model(model)} alone.",
        "forecast",
    )
