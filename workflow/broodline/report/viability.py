"""The viability section: risk by scenario, over time and against mortality."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.draws import Draws
from broodline.dynamics.extinction import Criteria, Projector, Risk, assess, beyond_noise
from broodline.outputs.results import Results
from broodline.project.files import Json
from broodline.project.text import listing, number
from broodline.project.text import risk as in_percent
from broodline.report import names as plain
from broodline.report import plots, tied
from broodline.report.page import Page
from broodline.tables.assumptions import assuming

MORTALITIES = np.linspace(0, 0.6, 13)
LINES = ("-", "--", "-.", ":")
RUNS_ACROSS_MODELS = 20_000  # shared among the tied models, for each population
FEWEST_RUNS = 500


@dataclass
class Subject:
    """A population to project, and its past."""

    projector: Projector
    years: np.ndarray
    spawners: Draws
    step: int = 1  # years from one run to the next


def criteria_of(results: Results) -> Criteria:
    return Criteria(**results.study.get("viability", {}))


def risks(results: Results, subjects: dict[str, Subject], scenarios: dict[str, Json]) -> dict[str, Risk]:
    return {
        name: assess(
            subject.projector,
            list(scenarios.values()),
            _in_steps(criteria_of(results), subject),
            results.seed("viability", name),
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


def by_model(results: Results, subjects_of: SubjectsOf, scenarios: dict[str, Json]) -> pd.DataFrame:
    """The risk in each model that cannot be ruled out, from fewer runs."""
    names, criteria = tied.models(results), criteria_of(results)
    total = min(criteria.draws * criteria.runs, max(FEWEST_RUNS, RUNS_ACROSS_MODELS // max(len(names), 1)))
    draws = min(criteria.draws, total)
    fewer, rows = replace(criteria, draws=draws, runs=total // draws), []
    for model in names:
        for name, subject in subjects_of(model, fewer).items():
            seed = results.seed("viability", name)
            risk = assess(subject.projector, list(scenarios.values()), _in_steps(fewer, subject), seed)
            rows += [(name, s, model, risk.risk[k], risk.error[k]) for k, s in enumerate(scenarios)]
    return pd.DataFrame(rows, columns=["pop", "scenario", "model", "risk", "mc_error"])


def disagree(rows: pd.DataFrame) -> bool:
    """Of one population and scenario: by enough to matter, and by more than Monte Carlo error."""
    return tied.chances_disagree(dict(zip(rows["model"], rows["risk"], strict=True))) and beyond_noise(
        rows["risk"].to_numpy(), rows["mc_error"].to_numpy()
    )


def across(rows: pd.DataFrame) -> str:
    """The range that follows a risk in a finding."""
    if len(rows) < 2:
        return ""
    if disagree(rows):
        return f" (the models disagree: {in_percent(rows['risk'].min())} to {in_percent(rows['risk'].max())})"
    low, high = rows["risk"].min(), rows["risk"].max()
    if in_percent(low) == in_percent(high):
        return f" ({in_percent(low)} in every model)"
    noise = (
        ""
        if beyond_noise(rows["risk"].to_numpy(), rows["mc_error"].to_numpy())
        else ", within Monte Carlo error"
    )
    return f" ({in_percent(low)} to {in_percent(high)} by model{noise})"


def _ranges(page: Page, models: pd.DataFrame) -> None:
    page.export("viability_by_model", models)
    if models["model"].nunique() < 2:
        return
    table = pd.DataFrame(
        [
            (
                *key,
                rows["risk"].min(),
                rows["risk"].max(),
                rows["mc_error"].max(),
                disagree(rows),
                plain.model(rows["model"][rows["risk"].idxmax()], short=True) * disagree(rows),
            )
            for key, rows in models.groupby(["pop", "scenario"], sort=False)
        ],
        columns=[
            "Population",
            "Scenario",
            "Lowest",
            "Highest",
            "Monte Carlo error, at most",
            "Disagree",
            "Highest in",
        ],
    )
    caption = (
        "The range of risk over the models that cannot be told apart. They disagree in a shaded row: by"
        f" {100 * tied.CHANCES_APART:.0f} points or more, and beyond Monte Carlo error."
    )
    page.table(
        table,
        caption,
        "viability_by_model",
        list(table["Disagree"]),
        dict.fromkeys(table, 3),
        ["Lowest", "Highest"],
    )


def write(
    page: Page,
    results: Results,
    subjects: dict[str, Subject],
    scenarios: dict[str, Json],
    basis: str,
    subjects_of: SubjectsOf | None = None,
) -> None:
    """`subjects` are of `basis`. With `subjects_of`, each risk is also given for every tied model."""
    criteria, found = criteria_of(results), risks(results, subjects, scenarios)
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
    page.export("viability", table)
    assumed = assuming(results.data["fish"].drop(columns="recruits", errors="ignore"))  # not projected from
    models = by_model(results, subjects_of, scenarios) if subjects_of else table.assign(model=basis)
    groups = dict(list(models.groupby(["pop", "scenario"])))
    apart = [scenario for (_, scenario), rows in groups.items() if disagree(rows)]
    shown = dict.fromkeys([0, int(np.argmax(sum(risk.risk for risk in found.values())))])
    cases = []
    for k in shown:
        scenario = list(scenarios)[k]
        chances = [
            in_percent(risk.risk[k])
            + f" in {name}" * (len(found) > 1)
            + across(groups.get((name, scenario), models))
            for name, risk in found.items()
        ]
        cases.append(f'{listing(chances)} under "{scenario}"{assumed}')
    others = [f'"{name}"' for k, name in enumerate(scenarios) if name in apart and k not in shown]
    n_models = models["model"].nunique()
    page.find(
        f"The chance of quasi-extinction within {criteria.years} years is {'. It is '.join(cases)}."
        + f" The ranges cover the {n_models} models that cannot be told apart." * (n_models > 1)
        + (f" They disagree under {listing(others)}." if others else ""),
        10 if results.study.get("family") == "viability" else 33,
    )
    page.section("Viability")
    page.say(
        f"Quasi-extinction is {criteria.years_below} years running with under"
        f" {number(criteria.quasi_extinction)} spawners, and a brood of under"
        f" {number(criteria.reproductive_failure)} spawners fails. Each risk is from {criteria.draws:,} draws"
        f" of {basis}, each run {criteria.runs:,} times for {criteria.years} years, and scenarios share their"
        " random numbers. The future is taken to be like the past, so these figures compare scenarios better"
        " than they foretell."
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
    caption = f"The risk of quasi-extinction{assumed}, and how it ranges over the draws of the parameters."
    page.table(
        table.set_axis(headings, axis=1),
        caption,
        "viability",
        places={headings[3]: 4},
        chances=[headings[2], *headings[4:]],
    )
    _ranges(page, models)
    page.figure(
        "risk_over_time",
        _over_time(found, subjects, list(scenarios)),
        "The chance of quasi-extinction by each year.",
    )
    page.figure(
        "risk_against_mortality",
        _against_mortality(page, results, subjects),
        "Risk against a further death rate of returning adults, with two Monte Carlo errors.",
    )
    caption = (
        f'The past, and one simulated future under "{next(iter(scenarios))}". They should look alike in level'
        " and in swing."
    )
    page.figure("simulated_series", _series(results, subjects, next(iter(scenarios.values()))), caption)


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


def _against_mortality(page: Page, results: Results, subjects: dict[str, Subject]) -> plots.Figure:
    figure, axes = plots.single(3.2)
    parts = []
    for k, (name, subject) in enumerate(subjects.items()):
        criteria = _in_steps(criteria_of(results), subject)
        fewer = replace(criteria, runs=max(criteria.runs // 10, 1))
        risk = assess(
            subject.projector, [{"mortality": m} for m in MORTALITIES], fewer, results.seed("mortality", name)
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
    page.export("risk_against_mortality", pd.concat(parts))
    axes.set(
        xlabel="Share of returning adults killed, beyond harvest",
        ylabel="Risk of quasi-extinction",
        ylim=(-0.02, 1.02),
    )
    plots.legend_above(figure, axes)
    return figure


def _series(results: Results, subjects: dict[str, Subject], scenario: Json) -> plots.Figure:
    figure, axes = plots.panels(len(subjects), 2, 2.3, sharex=True)
    for panel, (name, subject) in zip(axes, subjects.items(), strict=True):
        future = [
            spawners[0, 0]
            for spawners in subject.projector([scenario], np.zeros(1, int), results.seed("series", name))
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
