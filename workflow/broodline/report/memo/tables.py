"""The few tables of a memo."""

from broodline.advice.decisions.forecast import EnsembleForecast, ModelForecast
from broodline.advice.decisions.goal import PercentileGoal, RangeGoal
from broodline.advice.decisions.status import RapidStatus
from broodline.assessment import stated_goals
from broodline.assessment.goal import span
from broodline.assessment.overview import ZONES, Parts, risk_of
from broodline.assessment.record import Assessment
from broodline.project.files import Json
from broodline.project.text import percent, risk, sentence
from broodline.report.memo.layout import Table
from broodline.words.names import fish
from broodline.words.summaries import whole_percent

MOST_COLUMNS = 5  # beside the first, in a table by scenario


def of(assessment: Assessment, parts: Parts, page: Json) -> list[Table]:
    """The most useful first."""
    found = [_goals(assessment), _populations(parts), _goals_by_population(parts), _risks(page)]
    found.insert(0 if assessment.question == "recovery" else len(found), _objectives(assessment))
    return [table for table in found if table]


def _table(rows: list[dict[str, str]], caption: str) -> Table | None:
    """With no column that is blank throughout."""
    columns = [
        name for name in dict.fromkeys(name for row in rows for name in row) if any(x.get(name) for x in rows)
    ]
    return (
        Table([columns, *([row.get(name, "") for name in columns] for row in rows)], caption)
        if rows
        else None
    )


def _goals(assessment: Assessment) -> Table | None:
    rows = [
        {
            "Goal": sentence(goal.kind),
            "Spawners": stated_goals.ends(goal),
            "Verdict": sentence(stated_goals.verdict(goal)),
            "Chance of a high yield": stated_goals.odds(goal),
            "Chance of overfishing at its lower end": percent(goal.check.overfishing) if goal.check else "",
            "Recent years that reached it": f"{goal.years_reached} of {goal.years}",
        }
        for goal in assessment.stated_goals
    ]
    return _table(rows, "The present goal beside the proposed one.") if len(rows) > 1 else None


def worst_first(parts: Parts) -> Parts:
    return dict(
        sorted(parts.items(), key=lambda x: ZONES.index(x[1].status.zone) if x[1].status else len(ZONES))
    )


def _populations(parts: Parts) -> Table | None:
    rows = [_population(name, own) for name, own in worst_first(parts).items()]
    caption = "The populations, with any in the poorest condition first."
    if any(own.status for own in parts.values()):
        caption += " Recent spawners are the average of the last generation."
    return _table(rows, caption)


def _population(name: str, own: Assessment) -> dict[str, str]:
    row = {"Population": name, "Status": "", "Recent spawners": "", "Goal (spawners)": ""}
    if isinstance(own.status, RapidStatus) and own.status.spawners >= 0:
        row["Recent spawners"] = fish(own.status.spawners)
    if own.status:
        year = f" in {own.status.year}" if isinstance(own.status, RapidStatus) else ""
        row["Status"] = sentence(own.status.zone) + year
    if isinstance(own.goal, RangeGoal | PercentileGoal):
        basis = ", from past counts" if isinstance(own.goal, PercentileGoal) else ""
        row["Goal (spawners)"] = span(own.goal.lower, own.goal.upper) + basis
    elif own.goal:
        row["Goal (spawners)"] = own.answer_to("goal").figure
    if own.harvest:
        row["Harvest rate if fished alone"] = (
            f"Up to {whole_percent(own.harvest.rate)}" if own.harvest.rate else "No fishing"
        )
    if (chance := risk_of(own)) is not None:
        row["Risk of extinction"] = risk(chance)
    if isinstance(own.forecast, EnsembleForecast | ModelForecast):
        lower, median, upper = (fish(own.forecast.fish[end]) for end in ("lower", "median", "upper"))
        row["Forecast"] = f"{median} in {own.forecast.year} ({lower} to {upper})"
    return row


def _goals_by_population(parts: Parts) -> Table | None:
    rows = [
        {"Population": name}
        | {
            f"{sentence(x.kind)} goal": f"{stated_goals.ends(x)}: {stated_goals.verdict(x)}"
            for x in own.stated_goals
        }
        for name, own in worst_first(parts).items()
        if own.stated_goals
    ]
    return _table(rows, "The goals that the study states, judged by the chance of a high yield.")


def _risks(page: Json) -> Table | None:
    """The table that opens the report, if it is small enough."""
    if not (table := page.get("opening")) or len(table["columns"]) > MOST_COLUMNS + 2:
        return None
    return Table([table["columns"], *table["rows"]], table["caption"])


def _objectives(assessment: Assessment) -> Table | None:
    if not assessment.recovery or (table := assessment.tables.get("objectives")) is None:
        return None
    table = table.dropna(subset="chance").astype({"scenario": str})
    if table["scenario"].nunique() < 2:
        return None
    shown, rows = list(table["objective"].unique()[:MOST_COLUMNS]), []
    for scenario, own in table.groupby("scenario", sort=False):
        row = {
            "Scenario": f"{scenario} (far outside the data)"
            if scenario in assessment.recovery.outside
            else scenario
        }
        for objective, chances in own[own["objective"].isin(shown)].groupby("objective", sort=False)[
            "chance"
        ]:
            row[str(objective)] = " to ".join(dict.fromkeys(map(percent, (chances.min(), chances.max()))))
        rows.append(row)
    caption = "The chance of each objective under each scenario. The baseline changes nothing."
    if table.duplicated(["scenario", "objective"]).any():
        caption += " A range is from the lowest population to the highest."
    if table["objective"].nunique() > len(shown):
        caption += " The full report has the other objectives."
    return _table(rows, caption)
