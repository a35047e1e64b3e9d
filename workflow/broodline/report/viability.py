"""The viability section: risk by scenario, over time and against mortality."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.files import Json
from broodline.models.assumptions import assuming
from broodline.models.extinction import Criteria, Projector, Risk, assess
from broodline.models.family import Draws
from broodline.report import plots
from broodline.report.page import Page
from broodline.results import Results
from broodline.text import listing, number

MORTALITIES = np.linspace(0, 0.6, 13)
LINES = ("-", "--", "-.", ":")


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
            _in_steps(results, subject),
            results.seed("viability", name),
        )
        for name, subject in subjects.items()
    }


def _in_steps(results: Results, subject: Subject) -> Criteria:
    criteria = criteria_of(results)
    return replace(
        criteria,
        years=-(-criteria.years // subject.step),
        years_below=-(-criteria.years_below // subject.step),
    )


def write(
    page: Page, results: Results, subjects: dict[str, Subject], scenarios: dict[str, Json], basis: str
) -> None:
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
    cases = []
    for k in dict.fromkeys([0, int(np.argmax(sum(risk.risk for risk in found.values())))]):
        chances = [
            f"{risk.risk[k]:.3f}" + (f" in {name}" if len(found) > 1 else "") for name, risk in found.items()
        ]
        cases.append(f'{listing(chances)} under "{list(scenarios)[k]}"{assumed}')
    page.findings.append(
        f"The chance of quasi-extinction within {criteria.years} years is {'. It is '.join(cases)}."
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
        places={**dict.fromkeys(headings, 3), headings[3]: 4},
    )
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
        criteria = _in_steps(results, subject)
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
