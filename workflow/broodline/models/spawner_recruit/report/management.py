"""Reference points, their profiles, and the brood table."""

import numpy as np
import pandas as pd

from broodline.advice.goals import column, profiles
from broodline.draws import Draws, Posterior
from broodline.dynamics.extinction import spread_over
from broodline.dynamics.recruitment import overfishing_profile
from broodline.models.spawner_recruit.curves import RECENT_BROODS, every_point
from broodline.models.spawner_recruit.forecast import FISHED, RECENT, removal_rates
from broodline.models.spawner_recruit.report import goals
from broodline.models.spawner_recruit.report.dynamics import curves
from broodline.models.spawner_recruit.report.rivals import Rivals
from broodline.models.spawner_recruit.report.view import Broods, Shown, View
from broodline.models.spawner_recruit.stock import Stock
from broodline.outputs.results import Results
from broodline.project.text import listing, places_for
from broodline.report import names as plain
from broodline.report import plots, tied
from broodline.report.page import Page
from broodline.report.summaries import interval

YIELD_SHARES = (0.75, 0.85, 0.95)
MEANINGS = {
    "K": "spawners that just replace themselves",
    "S_MSY": "spawners that sustain the most yield",
    "MSY": "that yield, in fish a year",
    "U_MSY": "the harvest rate that takes it",
    "U_max": "the rate above which the stock declines to nothing",
}
MORE = {
    "S_max": "spawners that give the most recruits, in the Ricker models",
    "S_gen": "spawners that rebuild to S_MSY in one generation with no fishing",
    "S_MSY_mean": "S_MSY for mean recruitment",
    "U_MSY_mean": "U_MSY for mean recruitment",
    "alpha_recent": "recruits a spawner at recent productivity",
    "S_MSY_recent": "S_MSY at recent productivity",
    "U_MSY_recent": "U_MSY at recent productivity",
}
AVERAGE = "model average"


def write(page: Page, results: Results, view: View) -> None:
    show_reference_points(page, results, view, view.stock)
    caption = "The brood table: medians, so ages need not add up to recruits. Blank ages are still at sea."
    show_broods(page, view, brood_table(view), caption)


def show_reference_points(page: Page, results: Results, view: Shown, stock: Stock | None = None) -> None:
    """With a `stock`, the share of each year's run that was removed is set against them."""
    rivals = Rivals.of(results)
    rates = (
        {name: removal_rates(stock, results.some(name, FISHED)) for name in rivals.curves} if stock else {}
    )
    every = {name: every_point(results, name) for name in results.models}
    page.find(_finding(rivals, rates, view.assuming) + _lately(rivals, every), 30)
    page.headline = {
        "model": listing(rivals.curves, 3),
        "converged": rivals.converged,
        "estimates": {name: tied.covering(rivals.each(name)) for name in ("alpha", "K", "S_MSY", "U_MSY")},
        "assumed": view.assumed,
    }

    page.section("Reference points")
    page.say(
        "These are computed draw by draw, for a median year at mean covariate values, but for those that are"
        " marked as for mean recruitment. Where the stock cannot replace itself, all but K and S_max are"
        " zero."
    )
    if "alpha_recent" in every[view.model]:
        page.say(
            "Productivity is its mean over all broods or, where marked as recent, over the last"
            f" {RECENT_BROODS} complete ones."
        )
    if stock and stock.life.by_class:
        page.say("Rates are on the ages taken most. Spawners include repeats, and only ages that spawn.")
    page.export("reference_points", _every_model(results, every).assign(assumed=listing(view.assumed)))
    page.export("reference_point_draws", pd.DataFrame({"model": view.model, **every[view.model]}))
    by_quantity = {
        quantity: {name: every[name][quantity] for name in rivals.curves if quantity in every[name]}
        for quantity in MEANINGS | MORE
    }
    shown = pd.DataFrame(
        {
            "quantity": name,
            **tied.covering(draws),
            "meaning": (MEANINGS | MORE)[name],
            "medians that disagree": tied.disagreement(draws),
            "assumed for want of data": listing(view.assumed),
        }
        for name, draws in by_quantity.items()
        if draws
    )
    caption = f"Reference points of {plain.models(rivals.curves)}."
    if len(rivals.curves) > 1:
        caption += (
            " These models cannot be told apart, so they count alike in each median, and each interval holds"
            " every one's. The file has each model by itself."
        )
    page.table(shown.loc[:, (shown != "").any()].rename(columns=str.capitalize), caption, "reference_points")
    used = list(dict.fromkeys(model["about"]["recruitment"] for model in results.models.values()))
    page.figure("recruitment_curves", curves(used), "The form of the curve, and what its parameters mean.")
    page.figure(
        "yield_profiles",
        _profiles(view, rivals, next(iter(rates.values()), None)),
        "(a) The chance that an escapement sustains at least a given share of the maximum yield. (b) The"
        " chance that a harvest rate is over each limit. Both average the models of the table. "
        + (
            "The histograms are the estimated spawners and rates of all years."
            if rates
            else "The histogram is the spawners of all broods."
        ),
    )
    goals.write(page, results, view, stock)


def _finding(rivals: Rivals, rates: dict[str, Draws], assuming: str) -> str:
    finding = (
        f"{rivals.basis}, the most yield is sustained at {rivals.in_words('S_MSY')} spawners, by a harvest"
        f" rate of {rivals.in_words('U_MSY', 2)}{assuming}"
        f"{rivals.disagreement({'S_MSY': 'those spawners', 'U_MSY': 'that rate'})}."
    )
    recent = {name: rate[:, -RECENT:].mean(axis=1) for name, rate in rates.items()}
    if any(rate.max() > 1e-9 for rate in recent.values()):
        over = {name: float(np.mean(rate > rivals.draws[name]["U_MSY"])) for name, rate in recent.items()}
        finding += (
            f" Recent removals took {np.median(tied.pooled(recent)):.0%} of the run{assuming};"
            f" the chance that this is over that rate is {tied.chance(over, 2)}."
        )
    return finding


def _lately(rivals: Rivals, every: dict[str, Posterior]) -> str:
    drifting = {name: x for name, x in every.items() if name in rivals.curves and "S_MSY_recent" in x}
    drifting = {name: x for name, x in drifting.items() if (x["U_MSY_recent"] != x["U_MSY"]).any()}
    if not drifting:
        return ""
    spawners, rate = (
        {name: x[f"{key}_recent"] for name, x in drifting.items()} for key in ("S_MSY", "U_MSY")
    )
    return (
        " That is for the long run: where productivity drifts, its recent level gives"
        f" {tied.estimate(spawners)} spawners and a rate of {tied.estimate(rate, 2)}."
    )


def show_broods(page: Page, view: Shown, broods: pd.DataFrame, caption: str) -> None:
    page.export("brood_table", broods)
    shown = broods.drop(columns=[name for name in broods if name.endswith(("_lower", "_upper"))])
    shown = shown.rename(columns=lambda name: name.replace("_", " ").capitalize())
    places = dict.fromkeys(shown, places_for(np.median(view.draws["S"]))) | {"Recruits per spawner": 2}
    page.table(shown, caption, "brood_table", places=places)


def _every_model(results: Results, every: dict[str, Posterior]) -> pd.DataFrame:
    """And their average by stacking weight, over those that have each quantity."""
    rows = [
        {"model": fit.model, "quantity": name, **interval(x), "converged": not fit.faults}
        for fit in results.table("convergence").itertuples()
        for name, x in every[fit.model].items()
    ]
    weights = results.table("comparison").query("weight > 0").set_index("model")["weight"]
    for name in dict.fromkeys(name for model in weights.index for name in every[model]):
        having = {model: every[model][name] for model in weights.index if name in every[model]}
        sizes = weights[list(having)] / weights[list(having)].sum() * max(map(len, having.values()))
        mixed = np.concatenate([x[spread_over(len(x), round(sizes[model]))] for model, x in having.items()])
        rows.append({"model": AVERAGE, "quantity": name, **interval(mixed), "converged": True})
    return pd.DataFrame(rows)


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
        return dict(zip(names, np.quantile(values, plots.INTERVAL, axis=0), strict=True))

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


def _profiles(view: Shown, rivals: Rivals, rates: Draws | None) -> plots.Figure:
    points = {name: tied.pooled(rivals.each(name)) for name in MEANINGS}
    figure = plots.blank(4)
    (top_left, top_right), (left, right) = figure.subplots(2, 2, height_ratios=[1, 4], sharex="col")
    spawners = np.linspace(0, max(np.quantile(points["K"], 0.8), 1.2 * np.median(view.draws["S"])), 150)
    harvest = np.linspace(0, 1, 101)
    chances = profiles(goals.thinned(rivals), spawners, YIELD_SHARES)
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
