"""Reference points, their profiles, and the brood table."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.goals import DRAWS, column, profiles
from broodline.advice.productivity import departs
from broodline.assessment.answers import Answer
from broodline.assessment.average import AVERAGE, basis, disagreement, warn
from broodline.assessment.notes import Rank
from broodline.draws import INTERVAL, Draws, Posterior
from broodline.dynamics.recruitment import overfishing_profile
from broodline.models.spawner_recruit.curves import NEEDED, AveragedCurves, every_point, recent_broods
from broodline.models.spawner_recruit.forecasting.forecast import FISHED, RECENT, removal_rates
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.report import goals
from broodline.models.spawner_recruit.report.dynamics import curves
from broodline.models.spawner_recruit.view import Broods, Shown, View
from broodline.outputs.analysis import Analysis
from broodline.project.text import listing, number, percent
from broodline.report import plots
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import in_words, interval, whole_percent, worded

YIELD_SHARES = (0.75, 0.85, 0.95)
MEANINGS = {
    "K": "spawners that just replace themselves",
    "S_MSY": "spawners that sustain the most yield",
    "MSY": "that yield, in fish a year",
    "U_MSY": "the harvest rate that takes it",
    "U_max": "the rate above which the stock declines to nothing",
}
MORE = {
    "S_max": "spawners that give the most recruits, in the models whose curve has a peak",
    "S_gen": "spawners that rebuild to S_MSY in one generation with no fishing",
    "S_MSY_mean": "S_MSY for mean recruitment",
    "U_MSY_mean": "U_MSY for mean recruitment",
    "alpha_recent": "recruits a spawner at recent productivity",
    "S_MSY_recent": "S_MSY at recent productivity",
    "U_MSY_recent": "U_MSY at recent productivity",
}


def write(page: Page, analysis: Analysis, view: View) -> None:
    show_reference_points(page, analysis, view, view.stock)
    caption = "The brood table: medians, so ages need not add up to recruits. Blank ages are still at sea."
    show_broods(page, view, brood_table(view), caption)


def show_reference_points(page: Page, analysis: Analysis, view: Shown, stock: Stock | None = None) -> None:
    """With a `stock`, the share of each year's run that was removed is set against them."""
    averaged = AveragedCurves.of(analysis)
    average, every = averaged.average, {name: every_point(analysis, name) for name in analysis.models}
    by_quantity = {
        quantity: {name: every[name][quantity] for name in average.models if quantity in every[name]}
        for quantity in dict.fromkeys(quantity for name in average.models for quantity in every[name])
    }
    mixed = {quantity: average.mix(draws) for quantity, draws in by_quantity.items()}
    rates = None
    if stock:
        rates = average.mix(
            {name: removal_rates(stock, analysis.some(name, FISHED)) for name in average.models}
        )
    page.headline = {
        "model": listing(average.models, 3),
        "converged": average.converged,
        "estimates": {name: interval(averaged.mixed(name)) for name in ("alpha", "K", "S_MSY", "U_MSY")},
        "assumed": view.assumed,
    }

    page.section("Reference points")
    page.say(
        "These are computed draw by draw, for a median year at mean covariate values, but for those that are"
        " marked as for mean recruitment. Where the stock cannot replace itself, all but K and S_max are"
        " zero."
    )
    lately = _recent_years(analysis, average)
    if lately:
        page.say(f"Productivity is for the long run or, where marked as recent, for the broods of {lately}.")
    if stock and stock.life.by_class:
        page.say("Rates are on the ages taken most. Spawners include repeats, and only ages that spawn.")
    table = _every_model(analysis, every, mixed if average.converged else {})
    page.assessment.add_table("reference_points", table.assign(assumed=listing(view.assumed)))
    page.assessment.add_table("reference_point_draws", _mixed_draws(average, every))
    shown = pd.DataFrame(
        {
            "quantity": name,
            "estimate": worded(interval(mixed[name]), _form(name)),
            "meaning": meaning,
            "where models disagree": disagreement(average, by_quantity[name], _form(name)),
        }
        for name, meaning in (MEANINGS | MORE).items()
        if name in mixed
    )
    caption = (
        f"Reference points of {basis(average)}, with 95% intervals. The file also has each model by itself."
    )
    page.table(shown.loc[:, (shown != "").any()].rename(columns=str.capitalize), caption, "reference_points")
    used = list(dict.fromkeys(model["about"]["recruitment"] for model in analysis.models.values()))
    page.figure("recruitment_curves", curves(used), "The form of the curve, and what its parameters mean.")
    page.figure(
        "yield_profiles",
        _profiles(view, averaged, rates),
        "(a) The chance that an escapement sustains at least a given share of the maximum yield. (b) The"
        " chance that a harvest rate is over each limit. Both are for the models of the table. "
        + (
            "The histograms are the estimated spawners and rates of all years."
            if stock
            else "The histogram is the spawners of all broods."
        ),
    )
    goals.write(page, analysis, view, stock)
    if page.headline["unidentified"]:
        del page.headline["estimates"]["S_MSY"], page.headline["estimates"]["K"]
    if average.converged:
        _answers(page, analysis, mixed, averaged.mixed("alpha"), lately)
        _findings(page, averaged, rates)


def _form(quantity: str) -> Callable[[float], str]:
    if quantity.startswith("alpha"):
        return partial(number, digits=2)
    return whole_percent if quantity.startswith("U_") else plain.fish


def _recent_years(analysis: Analysis, average: Average) -> str:
    spans = (recent_broods(analysis.definition(name), analysis.some(name, NEEDED)) for name in average.models)
    return next((f"{years[0]}-{years[-1]}" for years in spans if years), "")


def _answers(page: Page, analysis: Analysis, mixed: Posterior, alpha: Draws, lately: str) -> None:
    """S_MSY and U_MSY, and again on any other basis that the goal has, or that would change a decision."""
    goal, bases = analysis.study.get("goal", {}), {"": ""}
    is_mean, is_recent = goal.get("recruitment") == "mean", goal.get("period") == "recent"
    shifted = bool(lately) and (is_recent or departs(mixed["alpha_recent"], alpha))
    if is_mean and not is_recent:
        bases["_mean"] = "For mean recruitment, which the goal uses"
    if shifted:
        suffix = "_mean_recent" if is_mean and is_recent else "_recent"
        bases[suffix] = f"At the productivity of the {lately} broods" + ", which the goal uses" * is_recent
    for suffix, lead in bases.items():
        spawners, rate = (interval(mixed[name + suffix]) for name in ("S_MSY", "U_MSY"))
        start = f"{lead}, the" if lead else "In the long run, the" if shifted else "The"
        texts = {
            "S_MSY": f"{start} most yield comes from {worded(spawners, plain.fish)} spawners.",
            "U_MSY": f"{start} harvest rate for the most yield is {worded(rate, whole_percent)}.",
        }
        for (name, text), bounds in zip(texts.items(), (spawners, rate), strict=True):
            if name == "U_MSY" or not page.headline["unidentified"]:
                page.assessment.answer(Answer(name + suffix, name + suffix, text, bounds=bounds))
            elif not suffix:
                page.assessment.answer(
                    Answer(name, name, "The data do not show how many spawners give the most yield.")
                )
    page.headline["estimates"] |= {"U_MSY_recent": interval(mixed["U_MSY_recent"])} if shifted else {}


def _findings(page: Page, averaged: AveragedCurves, rates: Draws | None) -> None:
    average, alpha = averaged.average, averaged.mixed("alpha")
    identified = not page.headline["unidentified"]
    capacity = f", and the capacity is {worded(interval(averaged.mixed('K')), plain.fish)} spawners"
    page.assessment.add_finding(
        f"Productivity at low abundance is {in_words(alpha, 2)} recruits a spawner{capacity * identified}.",
        Rank.SUPPORTING,
    )
    if rates is not None and (recent := rates[:, -RECENT:].mean(axis=1)).max() > 1e-9:
        page.assessment.add_finding(
            f"Recent removals took {np.median(recent):.0%} of the run. The chance that this is over the rate"
            f" for the most yield is {percent(float(np.mean(recent > averaged.mixed('U_MSY'))))}.",
            Rank.IMPORTANT,
        )
    if (below := float(np.mean(alpha < 1))) >= 0.025:
        page.assessment.warn(
            f"The chance that the stock cannot replace itself, even with no fishing, is {percent(below)}. No"
            " harvest would then be sustainable, so an interval may reach down to zero, or for capacity below"
            " it."
        )
    if identified:
        warn(page.assessment, average, "the spawners for the most yield", averaged.each("S_MSY"), plain.fish)
    warn(
        page.assessment, average, "the harvest rate for the most yield", averaged.each("U_MSY"), whole_percent
    )


def show_broods(page: Page, view: Shown, broods: pd.DataFrame, caption: str) -> None:
    page.assessment.add_table("brood_table", broods)
    shown = broods.drop(columns=[name for name in broods if name.endswith(("_lower", "_upper"))])
    shown = shown.rename(columns=lambda name: name.replace("_", " ").capitalize())
    places = dict.fromkeys(shown, plain.fish_places()) | {"Recruits per spawner": 2}
    page.table(shown, caption, "brood_table", places=places)


def _every_model(analysis: Analysis, every: dict[str, Posterior], mixed: Posterior) -> pd.DataFrame:
    converged = analysis.table("convergence").set_index("model")["faults"] == ""
    return pd.DataFrame(
        {"model": model, "quantity": name, **interval(x), "converged": converged.get(model, True)}
        for model, points in {**every, AVERAGE: mixed}.items()
        for name, x in points.items()
    )


def _mixed_draws(average: Average, every: dict[str, Posterior]) -> pd.DataFrame:
    """The draws behind the average, each with the model that it came from."""
    table = pd.concat(
        [pd.DataFrame({"model": name, **every[name]}) for name in average.models], ignore_index=True
    )
    return table.iloc[average.mix(table.groupby("model").indices)]


def brood_table(view: View) -> pd.DataFrame:
    stock = view.stock
    returns = np.pad(
        np.median(view.draws["N"], axis=0), ((0, stock.lags[-1]), (0, 0)), constant_values=np.nan
    )
    by_age = {
        f"age_{age}": returns[lag : lag + stock.n_broods, a]
        for a, (age, lag) in enumerate(zip(stock.ages, stock.lags, strict=True))
    }
    return tabulate(view.broods, by_age)


def tabulate(broods: Broods, by_age: dict[str, Draws]) -> pd.DataFrame:
    def spread(name: str, values: Draws) -> dict[str, Draws]:
        names = [f"{name}_lower", name, f"{name}_upper"]
        return dict(zip(names, np.quantile(values, INTERVAL, axis=0), strict=True))

    return pd.DataFrame(
        {
            "brood_year": broods.years,
            **spread("spawners", broods.spawners),
            **by_age,
            **spread("recruits", broods.recruits),
            **spread("recruits_per_spawner", broods.recruits / broods.spawners),
            "complete": broods.complete,
        }
    )


def _profiles(view: Shown, averaged: AveragedCurves, rates: Draws | None) -> plots.Figure:
    points = {name: averaged.mixed(name) for name in MEANINGS}
    figure = plots.blank(4)
    (top_left, top_right), (left, right) = figure.subplots(2, 2, height_ratios=[1, 4], sharex="col")
    spawners = np.linspace(0, max(np.quantile(points["K"], 0.8), 1.2 * np.median(view.draws["S"])), 150)
    harvest = np.linspace(0, 1, 101)
    chances = profiles(averaged.sample(DRAWS), spawners, YIELD_SHARES)
    for share, style in zip(YIELD_SHARES, ("-", "--", ":"), strict=True):
        left.plot(spawners, chances[column("yield", share)], style, label=f"{share:.0%} of MSY")
    limits = {"75% of U_MSY": 0.75 * points["U_MSY"], "U_MSY": points["U_MSY"], "U_max": points["U_max"]}
    for (label, limit), style in zip(limits.items(), ("-", "--", ":"), strict=True):
        right.plot(harvest, overfishing_profile(limit, harvest), style, label=label)
    left.set(xlabel="Spawners", ylabel="Probability of that yield", ylim=(0, 1.02))
    right.set(xlabel="Harvest rate", ylabel="Probability of overfishing", ylim=(0, 1.02))
    for panel, values, grid, title in (
        (top_left, view.draws["S"], spawners, "(a)"),
        (top_right, np.zeros(0) if rates is None else rates, harvest, "(b)"),
    ):
        panel.hist(
            np.clip(values.ravel(), 0, None),
            bins=50,
            range=(0, grid[-1]),
            color=plots.SKY,
            histtype="stepfilled",
        )
        panel.set(title=title, yticks=[])
        panel.spines["left"].set_visible(False)
    plots.plain_ticks(left.xaxis, 5)
    left.legend()
    right.legend()
    return figure
