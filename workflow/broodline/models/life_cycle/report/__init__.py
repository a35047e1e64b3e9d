"""The report of a life-cycle study."""

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.average import AVERAGE, state
from broodline.covariates.wording import words
from broodline.draws import Draws
from broodline.models.life_cycle.data import Network, used_priors
from broodline.models.life_cycle.growth import Growth
from broodline.models.life_cycle.report import advice, checks, figures
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing
from broodline.report import comparison, count_bias, criticism
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import HDI, ROPE, hdi, in_rope

DAMS, REMOVABLE = 8, 4
NEEDED = ["b", "sigma_b", "b_unit", "delta", "phi_H", "phi_M", "phi_R", "sigma_M", "sar"]
EFFECTS = ("mu_T", "slope_T", "sigma_T", "mu_H", "sigma_H", "intercept_M", "transport_M", "sigma_M")


def growth_of(analysis: Analysis, model: str, whole: bool = False) -> Growth:
    return Growth(
        analysis.definition(model),
        analysis.posterior(model, None if whole else NEEDED),
        analysis.study.get("dams", DAMS),
    )


def freeman_tukey(analysis: Analysis, model: str) -> tuple[Draws, Draws]:
    """As in the dissertation: each count against its own expectation, overdispersion included."""
    network, rng = Network.of(analysis.definition(model)), np.random.default_rng(analysis.seed("checks"))
    return checks.redds_check(network, analysis.posterior(model), rng)


def _yearly_redds(growth: Growth) -> tuple[Draws, Draws]:
    """Each year's expected count (draw, year) and its count, summed over the units that were surveyed."""
    redds, draws = growth.network.redds, growth.draws
    surveyed = (draws["S"][..., -redds.shape[1] :] * np.isfinite(redds)).sum(axis=1)
    return surveyed * np.exp(draws["sigma_count"][:, None] ** 2 / 2), np.nansum(redds, axis=0)


def present(page: Page, analysis: Analysis) -> None:
    model, table = analysis.verdict["featured"], analysis.table("comparison")
    growth, removals = (
        growth_of(analysis, model, whole=True),
        range(min(analysis.study.get("removable_dams", REMOVABLE), analysis.study.get("dams", DAMS)) + 1),
    )
    same_timing = table[
        table["return_lag"]
        == min(table["return_lag"], key=lambda lag: abs(lag - growth.definition["return_lag"]))
    ]
    scales = {row.scale: row.model for row in same_timing.itertuples()}
    by_scale = {
        f"{scale} ({analysis.models[name]['about']['units']})": growth_of(analysis, name)
        for scale, name in scales.items()
    }
    n_units, most = len(growth.network.units), removals[-1]
    dams = analysis.study.get("dams", DAMS)
    page.assessment.assume(
        f"Every death in the river corridor is put down to the dams, shared equally among {dams} of them, so"
        " the gain from removing them is an upper limit."
        + " The study gives no number of dams: set `dams`."
        * ("dams" not in analysis.study),
        f"{dams} dams" * ("dams" not in analysis.study),
    )
    page.assessment.intervals = HDI
    every = {name: growth_of(analysis, name) for name in analysis.models}
    group = table[table["scale"] == analysis.models[model]["about"]["scale"]]
    average = Average.of(group)
    averaged = advice.AveragedGrowth(average, {name: every[name] for name in average.models})
    state(page.assessment, group)
    advice.answers(page, averaged, most)

    page.key_figure = "growth_by_start_year"
    page.section("Redds and survival")
    page.figure(
        "redd_counts",
        figures.counts(by_scale),
        "Redd counts at each scale, stacked by unit, and the correlations between pairs of units.",
    )
    caption = (
        f"Smolt-to-adult return in {names.model(model)} (medians, 90% and 95% HDIs) and as tagged fish show"
        " it, and the covariates of marine survival."
    )
    page.figure("marine_survival", figures.survival(growth, analysis.covariates), caption)
    _effects_table(page, growth, model)

    page.section("Growth")
    page.say(
        "A growth rate is redds a redd over one generation: a unit's smolts a redd times survival from smolt"
        " to spawner. Years are averaged geometrically, since growth compounds, over the broods that were"
        " surveyed and went to sea within the data. An arithmetic mean would be higher. The basin's rate is"
        " that of the median unit."
    )
    page.figure(
        "scales",
        figures.scales(by_scale),
        "Smolts a redd, their log SD among units, and the growth rate, at each scale.",
    )
    page.figure(
        "units", figures.units(by_scale), "Each unit's smolts a redd and growth rate, with 90% and 95% HDIs."
    )
    page.figure(
        "growth_over_time", figures.over_time(by_scale), "The growth rate of each brood, with 90% HDIs."
    )
    advice.by_start_year(page, every, average.models)
    _growth_tables(page, every, average, growth, removals)
    advice.dam_table(page, averaged, removals)
    drawn = average.models[0]
    page.figure(
        "dam_removal",
        figures.dam_removal(every[drawn], removals),
        f"How many of the {n_units} units are above replacement, over the draws of {names.model(drawn)}."
        " Dots are means.",
    )

    for scale, group in table.groupby("scale", sort=False):
        if len(group) > 1:
            comparison.write(page, analysis, group, str(scale))
    if len(table) > len(scales):
        page.say("Each scale has different data, so scales are not ranked against one another.")
        verdicts = " ".join(
            f"By {words(str(scale))}, {_timing(group)}."
            for scale, group in table.groupby("scale", sort=False)
        )
        page.assessment.add_finding(
            f"Return timings were compared by how well they predict redds and carcass ages. {verdicts}"
        )
    count_bias.warn(
        page, {"": _yearly_redds(growth)}, growth.network.carcasses.sum(axis=2), "redds"
    )
    found = {
        f"Redds by {scale}, Freeman-Tukey": freeman_tukey(analysis, name) for scale, name in scales.items()
    }
    found |= checks.pattern_checks(
        growth.network, growth.draws, np.random.default_rng(analysis.seed("checks"))
    )
    priors = {name: used_priors(other.definition) for name, other in every.items()}
    draws = {**growth.draws, "log_b": np.log(growth.draws["b"])}
    labels = {"beta_M": list(growth.definition["covariates"])}
    criticism.write(
        page, analysis, found, priors[model], draws, labels, priors, {"the growth rate": growth.basin()}
    )


def _timing(group: pd.DataFrame) -> str:
    ranked = group[group["converged"]]
    if len(ranked) < 2 or ranked["n_bad_k"].any():
        return "the ranking is unreliable"
    close = ranked[~ranked["worse_than_best"]]
    if len(close) > 1:
        return f"first returns after {listing(close['return_lag'])} years cannot be told apart"
    second = ranked.iloc[1]
    return (
        f"first returns after {close['return_lag'].iloc[0]} years predict best, by {second['d_looic']:.0f}"
        f" LOOIC (standard error {second['se_diff']:.0f})"
    )


def _effects_table(page: Page, growth: Growth, model: str) -> None:
    draws = growth.draws
    logits = {name: draws[name] for name in EFFECTS}
    logits |= {
        f"beta_M[{name}]": draws["beta_M"][:, k] for k, name in enumerate(growth.definition["covariates"])
    }
    others = {name: draws[name] for name in ("r_T", "r_H", "phi_R")}
    others |= {
        f"{name}, median year": np.median(draws[name][:, -len(growth.broods) :], axis=1)
        for name in ("delta", "phi_H", "phi_M")
    }
    table = pd.DataFrame(
        {"parameter": name, **hdi(x), "p_rope": in_rope(x) if name in logits else np.nan}
        for name, x in {**logits, **others}.items()
    )
    page.assessment.add_table("survival_parameters", table)
    caption = (
        f"Survival in {names.model(model)}."
        f" In ROPE is the share of draws within {ROPE} of zero on the logit scale; a covariate's"
        " depends on its units."
    )
    page.table(
        criticism.explained(table.set_axis(["Parameter", "90% HDI from", "Median", "To", "In ROPE"], axis=1)),
        caption,
        "survival_parameters",
        chances=["In ROPE"],
    )


def _growth_tables(
    page: Page, every: dict[str, Growth], average: Average, growth: Growth, removals: range
) -> None:
    survival = growth.survival()
    by_year = (
        {"unit": unit, "brood_year": year, **hdi(b * survival[:, t])}
        for unit, b in zip(growth.network.units, growth.draws["b_unit"].T, strict=True)
        for t, year in enumerate(growth.broods)
    )
    page.assessment.add_table("growth_rates", pd.DataFrame(by_year))
    measures: dict[tuple[int, str], dict[str, Draws]] = {}
    for name, other in every.items():
        for n in removals:
            growing = 100 * other.growing(n) / len(other.network.units)
            own = {
                "growth_rate": other.basin(n),
                "gain_percent": other.gain(n),
                "percent_of_units_growing": growing,
            }
            for quantity, x in own.items():
                measures.setdefault((n, quantity), {})[name] = x
    rows = (
        {
            "model": name,
            "dams_removed": n,
            "quantity": quantity,
            **hdi(x[name] if name in x else average.mix(x)),
        }
        for name in (*every, AVERAGE)
        for (n, quantity), x in measures.items()
    )
    page.assessment.add_table("dam_removal", pd.DataFrame(rows))
