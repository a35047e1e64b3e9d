"""The viability section: risk by scenario, over time and against mortality."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.advice.averaging import CHANCES_APART, Average
from broodline.assessment.answers import NO_ANSWER, Answer
from broodline.assessment.average import UNCONVERGED, average_of, warn_of_chances
from broodline.draws import Draws
from broodline.dynamics.extinction import Criteria, Projector, Risk, assess, beyond_noise
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.project.text import risk as in_percent
from broodline.report import plots, sketches
from broodline.report.page import Page
from broodline.words import names as plain
from broodline.words.summaries import whole_percent

MORTALITIES = np.linspace(0, 0.6, 13)
LINES = ("-", "--", "-.", ":")
RUNS_ACROSS_MODELS = 20_000  # shared among the models, for each population
FEWEST_RUNS = 500


@dataclass
class Subject:
    """A population to project, and its past."""

    projector: Projector
    years: np.ndarray
    spawners: Draws
    step: int = 1  # years from one run to the next


def criteria_of(analysis: Analysis) -> Criteria:
    return Criteria(**analysis.study.get("viability", {}))


def risks(analysis: Analysis, subjects: dict[str, Subject], scenarios: dict[str, Json]) -> dict[str, Risk]:
    return {
        name: assess(
            subject.projector,
            list(scenarios.values()),
            _in_steps(criteria_of(analysis), subject),
            analysis.seed("viability", name),
        )
        for name, subject in subjects.items()
    }


def _in_steps(criteria: Criteria, subject: Subject) -> Criteria:
    return replace(
        criteria,
        years=-(-criteria.years // subject.step),
        years_below=-(-criteria.years_below // subject.step),
    )


SubjectsOf = Callable[[str, Criteria], dict[str, Subject]]  # of one model


def by_model(analysis: Analysis, subjects_of: SubjectsOf, scenarios: dict[str, Json]) -> pd.DataFrame:
    """The risk in each model that has weight, from fewer runs."""
    names, criteria = average_of(analysis).models, criteria_of(analysis)
    total = min(criteria.draws * criteria.runs, max(FEWEST_RUNS, RUNS_ACROSS_MODELS // max(len(names), 1)))
    draws = min(criteria.draws, total)
    fewer, rows = replace(criteria, draws=draws, runs=total // draws), []
    for model in names:
        for name, subject in subjects_of(model, fewer).items():
            seed = analysis.seed("viability", name)
            risk = assess(subject.projector, list(scenarios.values()), _in_steps(fewer, subject), seed)
            rows += [(name, s, model, risk.risk[k], risk.error[k]) for k, s in enumerate(scenarios)]
    return pd.DataFrame(rows, columns=["pop", "scenario", "model", "risk", "mc_error"])


def ends(average: Average, rows: pd.DataFrame) -> pd.DataFrame:
    """Of one population and scenario: the rows of the lowest and highest models that have real weight."""
    rows = rows.set_index("model", drop=False)
    return rows.loc[list(average.ends(rows["risk"].to_dict()))]


def disagree(average: Average, rows: pd.DataFrame) -> bool:
    """By enough to matter, and by more than Monte Carlo error."""
    return bool(np.ptp(ends(average, rows)["risk"]) >= CHANCES_APART) and beyond_noise(
        rows["risk"].to_numpy(), rows["mc_error"].to_numpy()
    )


def _ranges(page: Page, average: Average, models: pd.DataFrame) -> None:
    rows = []
    widest: tuple[float, str, dict[str, float]] = (0, "", {})
    for (pop, scenario), own in models.groupby(["pop", "scenario"], sort=False):
        pair, apart = ends(average, own)["risk"], disagree(average, own)
        highest = plain.model(pair.index[1], short=True) * apart
        rows.append((pop, scenario, *pair, own["mc_error"].max(), apart, highest))
        if apart and np.ptp(pair) > widest[0]:
            where = f" in {pop}" * (models["pop"].nunique() > 1)
            chances = dict(zip(own["model"], own["risk"], strict=True))
            widest = (
                np.ptp(pair),
                f'the risk of quasi-extinction, most of all{where} under "{scenario}"',
                chances,
            )
    if widest[0]:
        warn_of_chances(page.assessment, average, *widest[1:])
    headings = ["Population", "Scenario", "Lowest", "Highest", "Monte Carlo error, at most", "Disagree"]
    table = pd.DataFrame(rows, columns=[*headings, "Highest in"])
    caption = (
        "The range of risk over the models that have real weight. They disagree in a shaded row: by"
        f" {100 * CHANCES_APART:.0f} points or more, and beyond Monte Carlo error."
    )
    page.table(
        table, caption, "viability_by_model", list(table["Disagree"]), dict.fromkeys(table, 3), headings[2:4]
    )


def state(page: Page, criteria: Criteria, hatchery: bool = True) -> None:
    page.assessment.assume(
        f"Quasi-extinction means {criteria.years_below} years running with under"
        f" {plain.fish(criteria.quasi_extinction)} spawners. The risk is for a future that is like the past"
        + ", but has no hatchery spawners" * (not hatchery)
        + "."
    )


def _answers(page: Page, average: Average, years: int, table: pd.DataFrame, models: pd.DataFrame) -> None:
    """The population most at risk under the first scenario, and the one whose risk a scenario raises most."""
    title = f"Risk in {years} years"
    if not average.converged:
        page.assessment.answer(Answer("risk", title, UNCONVERGED, NO_ANSWER))
        return
    grid = table.pivot_table("risk", "pop", "scenario", sort=False)
    first, several = grid.columns[0], len(grid) > 1
    cases = {"risk": (grid[first].idxmax(), first)}
    if several and grid.shape[1] > 1:
        cases["risk_in_worst_scenario"] = grid.sub(grid[first], axis=0).iloc[:, 1:].stack().idxmax()
    for quantity, (pop, scenario) in cases.items():
        value, own = (
            grid.loc[pop, scenario],
            models[(models["pop"] == pop) & (models["scenario"] == scenario)],
        )
        bars = grid[scenario].sort_values(ascending=False) if several else grid.loc[pop]
        who = ("the population most at risk" if scenario == first else "whose risk rises most") * several
        answer = Answer(
            quantity,
            title if scenario == first else f'Risk under "{scenario}"',
            "This is the chance of quasi-extinction"
            + f" in {pop}, {who}," * several
            + f' under "{scenario}"' * (grid.shape[1] > 1),
            in_percent(value),
            bounds={"median": value},
            picture=sketches.intervals("risk", {k: {"median": x} for k, x in bars.items()}, 1, whole_percent),
        )
        answer.text = answer.text.removesuffix(",") + "."
        if len(own) > 1 and disagree(average, own):
            low, high = ends(average, own)["risk"]
            answer.interval = f"{in_percent(low)} to {in_percent(high)} by model"
        page.assessment.answer(answer)
    if several:
        caption = f"The chance of quasi-extinction within {years} years."
        shown = grid.rename_axis(index="Population", columns=None)
        page.summary_table(shown.reset_index(allow_duplicates=True), caption, "viability", list(grid))


def write(
    page: Page,
    analysis: Analysis,
    subjects: dict[str, Subject],
    scenarios: dict[str, Json],
    basis: str,
    subjects_of: SubjectsOf | None = None,
) -> dict[str, float]:
    """Returns each subject's risk in the first scenario.

    `subjects` are of `basis`. With `subjects_of`, each risk is also given model by model.
    """
    criteria, found = criteria_of(analysis), risks(analysis, subjects, scenarios)
    table = pd.DataFrame(
        {
            "pop": name,
            "scenario": scenario,
            "risk": risk.risk[k],
            "mc_error": risk.error[k],
            **dict(
                zip(
                    ("draws_5", "draws_50", "draws_95"),
                    np.quantile(risk.by_draw[k], [0.05, 0.5, 0.95]),
                    strict=True,
                )
            ),
        }
        for name, risk in found.items()
        for k, scenario in enumerate(scenarios)
    )
    page.assessment.add_table("viability", table)
    average = average_of(analysis)
    by_each = subjects_of and len(average.models) > 1
    models = (
        by_model(analysis, subjects_of, scenarios)
        if subjects_of and by_each
        else table.assign(model=average.models[0])
    )
    page.assessment.add_table("viability_by_model", models[["pop", "scenario", "model", "risk", "mc_error"]])
    _answers(page, average, criteria.years, table, models)
    state(page, criteria, hatchery=analysis.study.get("family") != "spawner_recruit")
    page.section("Viability")
    page.say(
        f"Each risk is from {criteria.draws:,} draws of {basis}. Each draw is run {criteria.runs:,} times for"
        f" {criteria.years} years, and a brood of under {plain.fish(criteria.reproductive_failure)} spawners"
        " fails. Scenarios share their random numbers. The future is taken to be like the past, so these"
        " figures compare scenarios better than they foretell."
    )
    headings = [
        "Population",
        "Scenario",
        "Risk",
        "Monte Carlo error",
        "5% of draws",
        "Median draw",
        "95% of draws",
    ]
    caption = "The risk of quasi-extinction, and how it ranges over the draws of the parameters."
    page.table(
        table.set_axis(headings, axis=1),
        caption,
        "viability",
        places={headings[3]: 4},
        chances=[headings[2], *headings[4:]],
    )
    if by_each:
        _ranges(page, average, models)
    page.figure(
        "risk_over_time",
        _over_time(found, subjects, list(scenarios)),
        "The chance of quasi-extinction by each year.",
    )
    page.figure(
        "risk_against_mortality",
        _against_mortality(page, analysis, subjects),
        "Risk against a further death rate of returning adults, with two Monte Carlo errors.",
    )
    caption = (
        f'The past, and one simulated future under "{next(iter(scenarios))}". They should look alike in level'
        " and in swing."
    )
    page.figure("simulated_series", _series(analysis, subjects, next(iter(scenarios.values()))), caption)
    return {name: float(risk.risk[0]) for name, risk in found.items() if average.converged}


def _over_time(found: dict[str, Risk], subjects: dict[str, Subject], scenarios: list[str]) -> plots.Figure:
    figure, axes = plots.panels(len(found), 2, 2.4, sharex=True)
    for panel, (name, risk) in zip(axes, found.items(), strict=True):
        for k, scenario in enumerate(scenarios):
            years = subjects[name].step * np.arange(1, risk.by_year.shape[1] + 1)
            panel.plot(years, risk.by_year[k], LINES[k % len(LINES)], label=plots.short(scenario))
        panel.set(title=plots.short(name, 50), ylim=(0, max(0.01, 1.05 * risk.by_year.max())))
    figure.supxlabel("Years ahead", size=9.5)
    figure.supylabel("Risk" + (" (scales differ)" if len(found) > 1 else ""), size=9.5)
    plots.legend_above(figure, axes[0], 2)
    return figure


def _against_mortality(page: Page, analysis: Analysis, subjects: dict[str, Subject]) -> plots.Figure:
    figure, axes = plots.single(3.2)
    parts = []
    for k, (name, subject) in enumerate(subjects.items()):
        criteria = _in_steps(criteria_of(analysis), subject)
        fewer = replace(criteria, runs=max(criteria.runs // 10, 1))
        risk = assess(
            subject.projector,
            [{"mortality": m} for m in MORTALITIES],
            fewer,
            analysis.seed("mortality", name),
        )
        axes.errorbar(
            MORTALITIES,
            risk.risk,
            2 * risk.error,
            marker="osD^"[k % 4],
            markersize=4,
            label=plots.short(name),
        )
        parts.append(
            pd.DataFrame({"pop": name, "mortality": MORTALITIES, "risk": risk.risk, "mc_error": risk.error})
        )
    page.assessment.add_table("risk_against_mortality", pd.concat(parts))
    axes.set(
        xlabel="Share of returning adults killed, beyond harvest",
        ylabel="Risk of quasi-extinction",
        ylim=(-0.02, 1.02),
    )
    plots.legend_above(figure, axes)
    return figure


def _series(analysis: Analysis, subjects: dict[str, Subject], scenario: Json) -> plots.Figure:
    figure, axes = plots.panels(len(subjects), 2, 2.3, sharex=True)
    for panel, (name, subject) in zip(axes, subjects.items(), strict=True):
        future = [
            spawners[0, 0]
            for spawners in subject.projector([scenario], np.zeros(1, int), analysis.seed("series", name))
        ]
        panel.plot(subject.years, subject.spawners, color=plots.ORANGE, label="past")
        panel.plot(
            subject.years[-1] + subject.step * np.arange(1, len(future) + 1),
            future,
            linewidth=1,
            label="simulated",
        )
        panel.set(title=plots.short(name, 50), ylim=(0, None))
        plots.plain_ticks(panel.yaxis, 4)
    figure.supxlabel("Year", size=9.5)
    figure.supylabel("Spawners", size=9.5)
    plots.legend_above(figure, axes[0])
    return figure
