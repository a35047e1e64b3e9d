"""The report of a spawner-smolt study."""

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.files import Json
from broodline.models.assumptions import assuming
from broodline.models.family import Draws, Posterior
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.data import priors_of
from broodline.models.spawner_smolt.forecast import Future, forecast
from broodline.models.spawner_smolt.posterior import MILLION, states_and_sds
from broodline.models.spawner_smolt.report import figures
from broodline.report import comparison, criticism, departure, effects
from broodline.report.page import Page
from broodline.report.summaries import in_words, interval
from broodline.results import Results

HORIZON = 5
ODDS = "odds of survival"


def write(page: Page, results: Results) -> None:
    model = results.verdict["featured"]
    definition, draws = results.definition(model), results.posterior(model)
    basin, rng = basin_of(definition), np.random.default_rng(results.seed("report"))
    horizon = results.study.get("forecast_years", HORIZON)
    futures = forecast(Future(definition, draws, results.covariates, horizon, results.seed("forecast")))
    years, total = futures[""]
    assumed = assuming(results.data["fish"].drop(columns="recruits", errors="ignore"))  # not fitted here
    page.findings += [
        (
            f"The {len(basin.pops)} populations together are forecast to have {in_words(total[:, 0])} wild"
            f" spawners in {years[0]}, by the model shown in detail ({model}){assumed}."
        ),
        (
            f"In a typical year {in_words(100 * draws['mu_EM'], 2)} percent of eggs become smolts, and "
            f"{in_words(100 * draws['mu_MS'], 2)} percent of smolts return; marine survival"
            f" ranged from {_survival_range(basin, draws)} among years{assumed}."
        ),
    ]
    if results.covariates:
        page.findings.append(effects.finding(results, f"the {ODDS}"))
    if len(results.table("comparison")) > 1:
        page.findings.append(comparison.verdict(results.table("comparison")))

    page.section("The populations")
    page.say(f"Figures show {model}. Being shown does not make it the best model. Bands are 95% intervals.")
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
    page.figure("smolts", figures.abundance(basin, draws, 1, rng), "Smolts, drawn in the same way.")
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
    _checks(page, results, definition, basin, draws, rng)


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
        f"Wild spawners in {first}.",
        "forecast",
    )


def _checks(
    page: Page, results: Results, definition: Json, basin: Basin, draws: Posterior, rng: np.random.Generator
) -> None:
    counts = basin.rows["S_obs"].to_numpy()
    series = {
        name: (draws["S"][:, basin.pop == j], counts[basin.pop == j]) for j, name in enumerate(basin.pops)
    }
    departure.warn(page, series, basin.aged.sum(axis=1), catch=basin.rows["catch"].fillna(0).to_numpy())
    states, sds = states_and_sds(basin, draws)
    errors, smolts = (basin.log_counts - states) / sds, np.arange(len(basin.counts)) >= len(basin.rows)
    checks = criticism.normal_checks(
        "Spawner counts", errors[:, (basin.counts > 0) & ~smolts], rng, ["sum of squares"]
    )
    checks |= criticism.normal_checks(
        "Smolt counts", errors[:, (basin.counts > 0) & smolts], rng, ["sum of squares"]
    )
    if len(basin.ages) > 1:
        checks |= criticism.age_check(basin.aged, draws["q"], rng)
    stated = {**draws, **({"capacity": MILLION * np.exp(draws["mu_Emax"])} if "mu_Emax" in draws else {})}
    priors = {name: prior for name, prior in priors_of(definition, basin).items() if name in stated}
    labels = {name: list(basin.ages[:-1]) for name in ("sigma_pop_p", "sigma_p")}
    labels |= {"mu_E": list(basin.ages), "sigma_E": list(basin.ages), "gamma": list(definition["covariates"])}
    criticism.write(page, results, checks, priors, stated, labels)
