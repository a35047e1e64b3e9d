"""The few figures of a memo: those on the study's question first, each with one thing to show."""

import io
from collections.abc import Callable
from itertools import islice

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import PercentFormatter

from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.advice.goals import column
from broodline.assessment.overview import Parts, goals_of
from broodline.assessment.record import Assessment
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.text import sentence
from broodline.report import fonts, plots, rendering
from broodline.report.goal_profiles import COLOURS
from broodline.report.memo.layout import Picture
from broodline.report.memo.tables import worst_first
from broodline.report.word_writer import WIDTH
from broodline.words import names

HEIGHT = 2.5  # inches
MOST_PANELS, MOST_BARS = 8, 10
SMALLEST = 0.7 * WIDTH  # under which the lettering of a report's figure cannot be read
# The report's figures that are plain enough, with the question that each bears on.
BORROWED = {
    "in_season": ("forecast", "This season's count beside earlier ones, and the run that it points to."),
    "next_year": (
        "forecast",
        "The forecast, with the past returns and the forecasts that were made of them.",
    ),
    "grid": (
        "recovery",
        "The chance of meeting the objective, in percent, under each mix of changes. Rates are proportions,"
        " so 0.3 is 30%. A chance in bold is as high as is wanted.",
    ),
    "risk_over_time": ("status", "The chance of quasi-extinction by each year, under each scenario."),
    "responses": ("conditions", "How the chance of finding redds changes with each feature of the habitat."),
    "growth_over_time": ("status", "The redds that each redd left a generation later. One is replacement."),
    "capture": ("", "The chance of catching a fish in a year, against the effort that was spent."),
}
Drawn = tuple[plots.Figure, str] | None  # with its caption


def of(folder: Folder, assessment: Assessment, parts: Parts, page: Json, most: int) -> list[Picture]:
    def drawing(draw: Callable[[], Drawn]) -> Callable[[], Picture | None]:
        return lambda: _picture(draw(), assessment.simulated)

    def borrowing(name: str) -> Callable[[], Picture | None]:
        return lambda: _borrowed(folder, name)

    shown = {x["name"] for section in page["sections"] for x in section["blocks"] if x["kind"] == "figure"}
    makers = [
        ("goal", drawing(lambda: _yield(assessment))),
        ("status", drawing(lambda: _each_population(parts) if parts else _spawners(assessment))),
        ("conditions", drawing(lambda: _effects_by_population(assessment) or _effects(assessment))),
        *((asked, borrowing(name)) for name, (asked, _) in BORROWED.items() if name in shown),
    ]
    makers.sort(key=lambda maker: (maker[0] != assessment.question, maker[0] != "status"))
    return list(islice(filter(None, (make() for _, make in makers)), most))


def _picture(drawn: Drawn, simulated: bool) -> Picture | None:
    if not drawn:
        return None
    (figure, caption), content = drawn, io.BytesIO()
    if simulated:
        plots.mark_simulated(figure)
    with fonts.noting_missing(set()):
        figure.savefig(content, format="png", dpi=rendering.DPI)
    return Picture(content.getvalue(), caption)


def _borrowed(folder: Folder, name: str) -> Picture | None:
    picture = Picture((folder.figures / f"{name}.png").read_bytes(), BORROWED[name][1])
    return picture if picture.size[0] >= SMALLEST else None


def _yield(assessment: Assessment) -> Drawn:
    if not isinstance(goal := assessment.goal, RangeGoal):
        return None
    table, (figure, axes) = assessment.tables["profiles"], plots.single(HEIGHT)
    top = table["spawners"].max()
    axes.plot(table["spawners"], table[column("yield", goal.yield_share)], color=plots.BLUE, linewidth=2)
    axes.axvspan(
        goal.lower, min(goal.upper, top), color=plots.GREEN, alpha=0.15, linewidth=0, label="supported range"
    )
    axes.axhline(goal.chance, color=plots.GREY, linestyle="--", linewidth=1, label="the standard")
    for k, stated in enumerate(assessment.stated_goals):
        ends, label = (stated.lower, stated.upper), f"{stated.kind} goal"
        axes.plot(
            ends,
            [0.14 + 0.12 * k] * 2,
            "|-",
            color=COLOURS[stated.kind],
            linewidth=3,
            markersize=12,
            label=label,
        )
    axes.set(xlabel="Spawners", ylabel="Chance of a high yield", xlim=(0, top), ylim=(0, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    plots.plain_ticks(axes.xaxis)
    plots.legend_above(figure, axes)
    return figure, (
        f"The chance of a high yield, which is at least {goal.yield_share:.0%} of the largest catch that can"
        " be"
        f" sustained, for each number of spawners. The standard is a chance of {goal.chance:.0%}."
    )


def _counts(axes: Axes, own: Assessment) -> None:
    table = own.tables["status_by_year"]
    axes.plot(
        table["year"], table["count"], "o-", color="black", markersize=2.5, linewidth=0.7, label="count"
    )
    top = axes.get_ylim()[1]
    if isinstance(goal := own.goal, RangeGoal | PercentileGoal):
        top = max(top, 1.1 * goal.lower)
        axes.axhspan(
            goal.lower,
            min(goal.upper, top),
            color=plots.GREEN,
            alpha=0.15,
            linewidth=0,
            label="supported goal",
        )
    for stated in own.stated_goals:
        top = max(top, 1.1 * stated.lower)
        axes.axhline(stated.lower, color=COLOURS[stated.kind], linewidth=1, label=f"{stated.kind} goal")
        axes.axhline(stated.upper, color=COLOURS[stated.kind], linewidth=1)
    axes.set_ylim(0, top)


def _has_counts(own: Assessment) -> bool:
    return "status_by_year" in own.tables and bool(own.tables["status_by_year"]["count"].notna().any())


def _noun(own: Assessment) -> str:
    return "Wild spawners" if getattr(own.status, "is_wild", False) else "Spawners"


def _spawners(assessment: Assessment) -> Drawn:
    if not assessment.status or not _has_counts(assessment):
        return None
    figure, axes = plots.single(HEIGHT)
    _counts(axes, assessment)
    axes.set(ylabel=_noun(assessment))
    plots.plain_ticks(axes.yaxis, 4)
    plots.year_ticks(axes)
    plots.legend_above(figure, axes)
    return figure, f"{_noun(assessment)} in each year."


def _each_population(parts: Parts) -> Drawn:
    counted = [name for name in worst_first(parts) if _has_counts(parts[name])]
    if not (shown := counted[:MOST_PANELS]):
        return None
    columns = len(shown) if len(shown) <= 3 else -(-len(shown) // 2)
    figure, panels = plots.panels(len(shown), columns, 1.45)
    for axes, name in zip(panels, shown, strict=True):
        _counts(axes, parts[name])
        axes.set_title(plots.short(name, 22))
        plots.plain_ticks(axes.yaxis, 3)
        axes.set_xticks(parts[name].tables["status_by_year"]["year"].iloc[[0, -1]])
    caption = "Spawners in each year, or wild spawners where their origin is known."
    if goals_of(parts):
        caption += " A green band is the goal that the evidence supports."
    if any(parts[name].stated_goals for name in shown):
        caption += " Orange lines are any present goal, and purple ones any proposed goal."
    if len(shown) < len(parts):
        caption += f" These are {len(shown)} of the {len(parts)} populations, the poorest in condition first."
    return figure, caption


def _bars(labels: list[str], bounds: np.ndarray, label: str) -> plots.Figure:
    """`bounds` has a row for each label: its lower end, its middle and its upper end, in percent."""
    figure, axes = plots.single(plots.forest_height(len(labels)))
    plots.forest(axes, labels, *bounds.T)
    axes.set_yticks(range(len(labels)), [plots.short(text, 80) for text in labels])
    axes.axvline(0, color=plots.GREY, linewidth=1)
    axes.set(xlabel=label)
    axes.xaxis.set_major_formatter(PercentFormatter(decimals=0))
    return figure


def _effects(assessment: Assessment) -> Drawn:
    """The table has the clearest effects first."""
    if (table := assessment.tables.get("effects")) is None or "percent_median" not in table or table.empty:
        return None
    every = table.sort_values("supported", ascending=False, kind="stable").drop_duplicates("covariate")
    rows = every.head(MOST_BARS)
    bounds = rows[["percent_lower", "percent_median", "percent_upper"]].to_numpy()
    caption = (
        "The change that goes with a typical rise in each condition. A bar that crosses zero may be no"
        " effect."
    )
    if len(every) > 1:
        caption += " Among several conditions, one may miss zero by chance."
    if len(rows) < len(every):
        caption += f" These are the clearest {len(rows)} of {len(every)}."
    return _bars([sentence(str(label)) for label in rows["label"]], bounds, "Change"), caption


def _effects_by_population(assessment: Assessment) -> Drawn:
    if (table := assessment.tables.get("effects_by_population")) is None or table["covariate"].nunique() != 1:
        return None
    groups = table[table["level"] == "group"]
    rows = table[table["level"] == "population"] if groups.empty else groups
    if len(rows) > MOST_BARS:
        return None
    bounds = 100 * np.expm1(rows[["lower", "median", "upper"]].to_numpy())
    return _bars(list(map(str, rows["name"])), bounds, "Change in the fish that each spawner leaves"), (
        f"The change that goes with a typical rise in {names.covariate(rows['covariate'].iloc[0])}. A bar"
        " that"
        " crosses zero may be no effect."
    )
