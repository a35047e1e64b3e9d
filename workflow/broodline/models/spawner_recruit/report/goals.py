"""The escapement goal, and the stock's status."""

import numpy as np
import pandas as pd

from broodline.advice import goals, status
from broodline.advice.equilibrium import Curve
from broodline.draws import Draws
from broodline.models.spawner_recruit.forecast import FISHED, removal_rates
from broodline.models.spawner_recruit.posterior import hatchery_fraction
from broodline.models.spawner_recruit.report import goal_figures
from broodline.models.spawner_recruit.report.rivals import Rivals
from broodline.models.spawner_recruit.report.view import Shown
from broodline.models.spawner_recruit.stock import Stock
from broodline.outputs.results import Results
from broodline.project.text import listing, number, percent, year_list
from broodline.report import names, tied
from broodline.report.page import Page
from broodline.report.summaries import interval

DRAWS = 4000  # shared among the models
GRID = 200
MANY_STRAYS = 0.05
PAIRS_AVERAGED = 4  # broods, where there are no ages to give a generation


def thinned(rivals: Rivals) -> list[Curve]:
    return [curve.thinned(max(DRAWS // len(rivals.curves), 200)) for curve in rivals.equilibria.values()]


def rivals_for(results: Results) -> Rivals:
    """On the basis that the study asks for."""
    goal = results.study.get("goal", {})
    return Rivals.of(results, goal.get("recruitment") == "mean", goal.get("period") == "recent")


def write(page: Page, results: Results, view: Shown, stock: Stock | None) -> None:
    stated, rivals = results.study.get("goal", {}), rivals_for(results)
    standard = goals.Standard(**{key: stated[key] for key in ("yield_share", "chance") if key in stated})
    present = np.resize(stated["present"], 2).astype(float) if "present" in stated else None
    best, past = tied.pooled(rivals.each("S_MSY")), np.median(view.broods.spawners, axis=0)
    top = max(np.quantile(best, 0.8) * 2.5, 1.1 * np.median(past), 0 if present is None else 1.2 * present[1])
    shares = sorted({*goals.SHARES, standard.yield_share})
    table = goals.profiles(thinned(rivals), np.linspace(0, top, GRID + 1), shares)
    ranges = goals.ranges(table, shares, sorted({0.5, 0.7, 0.8, 0.9, standard.chance}))
    ranges["stated"] = ranges.eval(
        "of == 'yield' and share == @standard.yield_share and chance == @standard.chance"
    )
    page.export("profiles", table)
    page.export("goals", ranges)

    basis = f"{stated.get('recruitment', 'median')} recruitment"
    if "random_walk" in np.atleast_1d(results.study.get("productivity", "")):
        basis += f" at {stated.get('period', 'long_run').replace('_', '-')} productivity"
    spread = np.log(tied.pooled(rivals.each("beta"))).std() / view.capacity_spread
    doubts = goals.prior_doubts(past, float(np.median(best)), spread)
    chosen = ranges[ranges["stated"]].iloc[0]
    page.find(
        f"{_range_in_words(chosen)}, for {basis}{view.assuming}"
        f"{rivals.disagreement({'S_MSY': 'the best escapement'})}"
        + (f"; the goal rests on the prior, because {listing(doubts)}." if doubts else ".")
        + ("" if present is None else _judged(table, present, standard)),
        20,
    )
    page.section("Escapement goal and status")
    page.say(
        f"These are for {basis}, and rest on {names.models(rivals.curves)}. The standard is at least a"
        f" {standard.chance:.0%} chance of {standard.yield_share:.0%} of the maximum sustained yield (MSY);"
        " `goal` in the study file changes it, and refits nothing."
    )
    page.figure(
        "goal_profiles",
        goal_figures.profiles(table, past, (chosen["lower"], chosen["upper"]), present),
        "By escapement: the chance of (a) at least a share of MSY, (b) at least a share of the most recruits,"
        " and (c) falling short of that share of MSY for want of spawners; (d) sustained yield, with its 95%"
        " interval. Ticks are past escapements.",
    )
    shown = ranges.query("of == 'yield'").drop(columns=["of", "stated"])
    headings = ["Share of MSY", "Least chance", "From", "To", "Best escapement", "Its chance"]
    caption = "Escapements that meet each standard; blank where none does."
    page.table(
        shown.set_axis(headings, axis=1),
        caption,
        "goals",
        chances=[*headings[:2], headings[5]],
    )
    page.headline["on_prior"] = bool(doubts)
    _status(page, results, view, stock, rivals)


def _range_in_words(row: pd.Series) -> str:
    aim = f"chance of sustaining at least {row['share']:.0%} of the maximum yield"
    if row["best_chance"] == 0:
        return "No escapement sustains a yield"
    if np.isnan(row["lower"]):
        return (
            f"No escapement has a {row['chance']:.0%} {aim}: the best, {number(row['best_spawners'])}"
            f" spawners, has {percent(row['best_chance'])}"
        )
    upper = f"to {number(row['upper'])}" if np.isfinite(row["upper"]) else "or more"
    return (
        f"An escapement of {number(row['lower'])} {upper} spawners has a {row['chance']:.0%} or better {aim}"
    )


def _judged(table: pd.DataFrame, present: Draws, standard: goals.Standard) -> str:
    def at(kind: str, spawners: Draws) -> Draws:
        return np.interp(spawners, table["spawners"], table[goals.column(kind, standard.yield_share)])

    chances = at("yield", np.linspace(present[0], present[1], 50))
    met = chances >= standard.chance
    verdict = "meets that" if met.all() else "meets that only in part" if met.any() else "does not meet that"
    span, odds = (
        " to ".join(dict.fromkeys(x)) for x in (map(number, present), map(percent, np.sort(chances)[[0, -1]]))
    )
    return (
        f" The present goal of {span} {verdict}: its chance is {odds}, and that of overfishing at"
        f" {number(present[0])} is {percent(at('overfishing', present)[0])}."
    )


def _status(page: Page, results: Results, view: Shown, stock: Stock | None, rivals: Rivals) -> None:
    fits = {name: results.some(name, FISHED) for name in rivals.curves}
    years, n = view.broods.years, PAIRS_AVERAGED
    if stock:
        shares = view.draws["N"].mean(axis=(0, 1))
        years, n = stock.years, max(1, round(float(shares @ stock.lags / shares.sum())))
    recent = {name: np.exp(np.log(fit["S"][:, -n:]).mean(axis=1)) for name, fit in fits.items()}
    by_model = pd.DataFrame({name: status.zones(recent[name], rivals.draws[name]) for name in fits}).T
    chances = by_model.mean()
    rows = [{"model": name, **interval(recent[name]), **by_model.loc[name]} for name in fits]
    rows.append({"model": "tied models", **tied.covering(recent), **chances})
    page.export("status", pd.DataFrame(rows).assign(first_year=years[-n], last_year=years[-1]))
    page.headline["status"] = chances.to_dict()
    strays = np.mean([hatchery_fraction(stock, fit)[:, -n:].mean() for fit in fits.values()]) if stock else 0
    page.headline["mixed"] = mixed = bool(strays >= MANY_STRAYS)
    apart = [zone for zone in by_model if np.ptp(by_model[zone]) > 0.2]
    page.find(
        f"Spawners in {year_list(years[-n:])} averaged {tied.estimate(recent)}"
        + f", counting the {percent(float(strays))} of hatchery origin" * mixed
        + f": the chance is {percent(chances['red'])} that they are under the lower benchmark (red),"
        f" {percent(chances['amber'])} between the benchmarks (amber) and {percent(chances['green'])} that"
        f" they are above the upper one (green){view.assuming}"
        + "".join(
            f", but the models put {zone} at {percent(by_model[zone].min())} to"
            f" {percent(by_model[zone].max())}"
            for zone in apart[:1]
        )
        + "; these benchmarks rest on the prior" * page.headline["on_prior"]
        + ".",
        36,
    )
    page.say(
        f"Status sets the geometric mean of the spawners of {year_list(years[-n:])} against the lower"
        f" benchmark S_gen, {rivals.in_words('S_gen')}, and the upper, 80% of S_MSY,"
        f" {rivals.in_words('S_MSY_80')}, draw by draw. A draw in which the stock cannot replace itself is"
        " red."
    )
    viable = {name: rivals.draws[name]["S_MSY"] > 0 for name in fits}
    if stock and np.mean(np.concatenate(list(viable.values()))) > 0.5:
        ratios = [
            np.vstack(
                [(x[name] / rivals.draws[name][point][:, None].clip(1e-9))[viable[name]] for name in fits]
            )
            for x, point in (
                ({name: fit["S"] for name, fit in fits.items()}, "S_MSY"),
                ({name: removal_rates(stock, fit) for name, fit in fits.items()}, "U_MSY"),
            )
        ]
        caption = "A Kobe plot of the draws that sustain a yield: medians, and the last year's 80% intervals."
        page.figure("kobe", goal_figures.kobe(years, *ratios), caption)
