"""The overview of a pooled study. Each population has a lone stock's report of its own."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.special import logit

from broodline.advice.averaging import CHANCES_APART
from broodline.advice.joint_risk import joint_risk
from broodline.advice.productivity import shared_part
from broodline.assessment.answers import Answer
from broodline.assessment.average import average_of
from broodline.assessment.notes import Rank
from broodline.densities.priors import Prior
from broodline.draws import Posterior
from broodline.dynamics.extinction import spread_over
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import data as alone
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.curves import NEEDED, curve_of, typical_curve
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.inputs.fishery import fished_together, own_scenarios
from broodline.models.spawner_recruit.pooled import figures, fishery_report, joint
from broodline.models.spawner_recruit.pooled.data import priors_of
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.pooled.shrinkage import unpooled
from broodline.models.spawner_recruit.posterior import parents_of
from broodline.models.spawner_recruit.report import judge, tradeoff
from broodline.models.spawner_recruit.report.forecasts import BASELINE
from broodline.outputs.analysis import Analysis
from broodline.project.text import percent
from broodline.report import comparison, criticism, effects, overview, sketches, viability
from broodline.report.page import Page
from broodline.words import names
from broodline.words.summaries import in_words, interval, whole_percent

FUTURES = 4000
SHARED = ("year_effect", "rho_year", "sigma_year", "gamma", "sigma_process")


def present(page: Page, analysis: Analysis) -> None:
    model = analysis.verdict["featured"]
    definition: Pooled = analysis.definition(model)
    pool = Pool.of(definition["populations"])
    own = {name: Analysis(analysis.folder.population(name)) for name in pool.names}
    priors = priors_of(definition, pool)
    draws = analysis.some(model, [*SHARED, *priors, *(f"mean_{name}" for name in (*priors, "kelt_survival"))])
    overview.write(page, analysis)
    tradeoff.write(page, analysis)
    _joint_risk(page, analysis, own)
    judge(page, analysis)
    page.key_figure = "tradeoff" if fished_together(analysis.study) else "year_effect"
    average = average_of(analysis)
    share = average.mix(
        {name: 100 * shared_part(analysis.some(name, [*SHARED, "phi"])) for name in average.models}
    )
    page.assessment.add_finding(
        f"Good and bad years that the populations share make up {in_words(share, 2)} percent of the"
        " unexplained variance of recruitment.",
        Rank.IMPORTANT,
    )
    _shared(page, definition, pool, own, model, draws)
    if pool.stocks[0].fishery:
        fishery_report.write(page, analysis, pool)
    comparison.write(page, analysis)
    if analysis.covariates:
        effects.write(page, analysis, {})
    _checks(page, analysis, pool, draws)


def _shared(
    page: Page, definition: Pooled, pool: Pool, own: dict[str, Analysis], model: str, draws: Posterior
) -> None:
    page.section("What the populations share")
    page.say(f"Figures show {names.model(model)}, with medians and 95% intervals.")
    page.assessment.add_table(
        "year_effect",
        pd.DataFrame(
            {"brood_year": year, **interval(x)}
            for year, x in zip(pool.brood_years, draws["year_effect"].T, strict=True)
        ),
    )
    page.figure(
        "year_effect",
        figures.year_effect(pool.brood_years, draws["year_effect"]),
        "The shared effect of each brood year on recruits.",
    )
    rows, curves, rng = [], {}, np.random.default_rng(own[pool.names[0]].seed("shrinkage"))
    for (name, part), stock in zip(own.items(), pool.stocks, strict=True):
        member, x = (
            part.definition(model),
            part.some(model, [*NEEDED, "S", "R", "S_outside", "p_HOS", "gamma"]),
        )
        parents = parents_of(stock, x)[:, : stock.n_broods]
        excess = np.log(x["R"] / parents) - (
            x["gamma"] @ design_matrix(member, stock.n_broods).T if "gamma" in x else 0
        )
        lone = unpooled(
            member["recruitment"],
            lags.crowders(parents, x),
            stock.area[: stock.n_broods],
            excess,
            alone.default_priors(stock),
            rng,
        )
        curves[name] = typical_curve(member, x), np.median(parents, axis=0), np.median(x["R"], axis=0)
        curve = curve_of(member, x)
        for fit, one in (
            ("pooled", curve),
            (
                "own broods",
                replace(
                    curve.picked(spread_over(len(x["alpha"]), len(lone["alpha"]))),
                    alpha=lone["alpha"],
                    beta=lone["beta"],
                ),
            ),
        ):
            values = {"alpha": one.alpha, "S_MSY": one.points()["S_MSY"]}
            rows += [{"pop": name, "fit": fit, "quantity": key, **interval(y)} for key, y in values.items()]
    page.figure(
        "curves",
        figures.curves(curves),
        "Each population's curve in an average year, and its broods. Scales differ.",
    )
    page.assessment.add_table("pooling", table := pd.DataFrame(rows))
    caption = (
        "How far pooling moved each population: beside the pooled estimate, a regression on its own broods"
        " under a lone stock's default priors. Both take the broods as the pooled fit estimates them."
    )
    page.figure("pooling", figures.moved(table), caption)


def _joint_risk(page: Page, analysis: Analysis, own: dict[str, Analysis]) -> None:
    average = average_of(analysis)
    if "viability" not in analysis.study or not average.converged:
        return
    criteria, scenarios = viability.criteria_of(analysis), {BASELINE: {}, **own_scenarios(analysis.study)}
    gone: dict[str, list[np.ndarray]] = {name: [] for name in scenarios}
    sizes = average.sizes(FUTURES)
    for model, size in sizes.items():
        seed, each = analysis.seed("joint", model), []
        for part in own.values():  # one at a time, since all their draws together may not fit in memory
            draws = part.posterior(model)
            rows = spread_over(len(draws.pop("N")), size)
            member = [(part.definition(model), {key: x[rows] for key, x in draws.items()})]
            each.append(
                [joint.lost(member, analysis.covariates, x, criteria, seed) for x in scenarios.values()]
            )
        for name, lost in zip(scenarios, np.concatenate(each, axis=1), strict=True):
            gone[name].append(lost)
    parts = [joint_risk(dict(zip(sizes, lost, strict=True)), average) for lost in gone.values()]
    for name, part in zip(gone, parts, strict=True):
        part.insert(0, "scenario", name)
    page.assessment.add_table("joint_risk", table := pd.concat(parts))
    one, half = parts[0].iloc[0], parts[0].iloc[max((len(own) + 1) // 2, 2) - 1]
    shown = parts[0].iloc[np.unique(np.linspace(0, half["at_least"] - 1, 4).round().astype(int))]
    bars = {f"{row.at_least} or more": {"median": row.chance} for row in shown.itertuples()}
    answer = Answer(
        "risk",
        f"Risk in {criteria.years} years",
        "This is the chance that at least one population becomes quasi-extinct. For at least"
        f" {half['at_least']} of the {len(own)} it is {percent(half['chance'])}.",
        percent(one["chance"]),
        bounds={"median": one["chance"]},
        picture=sketches.intervals("chance of losing so many", bars, 1, whole_percent),
    )
    if half["highest_model"] - half["lowest_model"] >= CHANCES_APART:
        answer.note = (
            f"Models put that at {percent(half['lowest_model'])} to {percent(half['highest_model'])}."
        )
    page.assessment.answer(answer)
    viability.state(page, criteria, hatchery=False)
    page.section("Failing together")
    page.say(
        "Each future gives every population the same draw and the same year effects, so bad years strike them"
        " together. Each population's own report defines quasi-extinction, and gives its own risk."
    )
    caption = "The chance of losing at least so many. Dashed lines wrongly take their fates as independent."
    page.figure("joint_risk", figures.joint_risk(table), caption)


def _checks(page: Page, analysis: Analysis, pool: Pool, draws: Posterior) -> None:
    """Each prior is shown against the common mean, or the spread, that it is for."""
    means = {name.removeprefix("mean_"): x for name, x in draws.items() if name.startswith("mean_")}
    means |= {"logit_kelt_survival": logit(means["kelt_survival"])} if "kelt_survival" in means else {}
    values = {name: x for name, x in (draws | means).items() if name != "lag_shares"}  # one set a population

    def used(model: str) -> dict[str, Prior]:
        has = analysis.some(model, ["gamma", "phi", "lag_shares"])
        priors = priors_of(analysis.definition(model), pool)
        return {
            name: x
            for name, x in priors.items()
            if (name in has if name in ("gamma", "phi", "lag_shares") else name in values)
        }

    shocks = (
        draws["year_effect"][:, 1:] - draws["rho_year"][:, None] * draws["year_effect"][:, :-1]
    ) / draws["sigma_year"][:, None]
    rng = np.random.default_rng(analysis.seed("checks"))
    found = criticism.normal_checks(
        "Year effect", shocks, rng, ["largest surprise", "autocorrelation", "trend"]
    )
    every, model = {name: used(name) for name in analysis.models}, analysis.verdict["featured"]
    labels = {"gamma": list(analysis.definition(model)["covariates"])}
    criticism.write(
        page, analysis, found, every[model], values, labels, every, {"typical productivity": means["alpha"]}
    )
