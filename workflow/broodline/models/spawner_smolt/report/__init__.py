"""The report of a spawner-smolt study."""

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.assessment import average
from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import spread_over
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.report import advice, checks, figures
from broodline.models.spawner_smolt.report.advice import HORIZON as HORIZON
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.report import comparison, count_bias, effects, populations
from broodline.report.page import Page
from broodline.tables.stock import assumptions
from broodline.words import names
from broodline.words.summaries import interval

ODDS = "odds of survival"


def present(page: Page, analysis: Analysis) -> None:
    model = analysis.verdict["featured"]
    definition, draws = analysis.definition(model), analysis.posterior(model)
    basin, rng = basin_of(definition), np.random.default_rng(analysis.seed("report"))
    page.assessment.assume_all(assumptions.of_table(analysis.data["fish"]))
    average.state(page.assessment, analysis.table("comparison"))
    futures = advice.write(page, analysis)
    if analysis.covariates:
        effects.write_answer(page, analysis, f"the {ODDS}")
    if len(analysis.table("comparison")) > 1:
        page.assessment.add_finding(comparison.verdict(analysis.table("comparison")))

    populations.write(page, analysis, analysis.data["fish"], absolute=True)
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
    comparison.write(page, analysis)
    if analysis.covariates:
        effects.write(page, analysis, {}, ODDS)
    _export_forecast(page, futures)
    page.section("The years ahead")
    rows = spread_over(len(futures[""][1]), len(draws["S"]))
    ahead = {pop: (years, values[rows]) for pop, (years, values) in futures.items()}
    page.figure(
        "forecast", figures.abundance(basin, draws, 0, rng, ahead), "Spawners, and the forecast in orange."
    )
    counted = basin.rows["S_obs"].to_numpy()
    series = {
        name: (draws["S"][:, basin.pop == j], counted[basin.pop == j]) for j, name in enumerate(basin.pops)
    }
    count_bias.warn(page, series, basin.aged.sum(axis=1), catch=basin.rows["catch"].fillna(0).to_numpy())
    impossible, pairs = basin.impossible_pairs()
    if impossible:
        page.assessment.warn(
            f"In {impossible} of {pairs} pairs of counts there are more smolts a spawner than half a female's"
            " eggs, which the model can explain only as error. If a trap counts other populations, or"
            " spawners were moved, say so with `upstream` or `moved`."
        )
    checks.write(page, analysis, definition, basin, draws, rng)


def _survival_range(basin: Basin, draws: Posterior) -> str:
    yearly = 100 * expit(np.median(draws["year_MS"], axis=0)[np.unique(basin.year[basin.cohorts])])
    return f"{yearly.min():.2g} to {yearly.max():.2g} percent"


def _export_forecast(page: Page, futures: dict[str, tuple[range, Draws]]) -> None:
    table = pd.DataFrame(
        {
            "model": average.AVERAGE,
            "pop": name or "Total",
            "year": year,
            **interval(values),
            "lower_90": np.quantile(values, 0.05),
            "upper_90": np.quantile(values, 0.95),
        }
        for name, (years, by_year) in futures.items()
        for year, values in zip(years, by_year.T, strict=True)
    )
    page.assessment.add_table("forecast", table)
