"""Each scenario beside the baseline, future by future: scenarios.csv and its sentences."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from broodline.advice.scenarios import log_ratios
from broodline.assessment.average import AVERAGE, average_of
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.assessment.support import Bearing, Support, as_clause, outside_text, support_text
from broodline.draws import Draws
from broodline.futures.cohorts import Sample
from broodline.futures.driver import Outcome, drive
from broodline.futures.scenarios import BASELINE, MULTIPLIERS, Path, Scenario
from broodline.outputs.analysis import Analysis
from broodline.project.files import seed_for
from broodline.words import names
from broodline.words.summaries import interval, signed_percent, worded

PERCENT, FISH = "percent change", "fish"
COLUMNS = [
    *("scenario", "model", "quantity", "lower", "median", "upper", "year", "units", "mean", "chance_higher"),
    *("covariate", "weight", "supported", "outside_data"),
]
FURTHEST = 100  # years ahead that a late start or a long path can move a comparison
SHOWN_CHANGE = 0.5  # percent; a smaller one rounds to none

Batch = Sample | Mapping[str, Sample]  # some draws of one population, or of several that are summed
Samples = Callable[[Mapping[str, float]], Iterable[Batch]]  # given models' weights
Row = dict[str, Any]


@dataclass
class Changes:
    table: pd.DataFrame  # scenarios.csv
    outside: list[str]  # the scenarios that are far outside the data


def compare(
    assessment: Assessment,
    analysis: Analysis,
    scenarios: Mapping[str, Scenario],
    samples: Samples,
    years: int,
    generation: int,
) -> Changes | None:
    """At the end of so many `years`, or later if a scenario has not had a `generation` of years to show.

    The average mutes a covariate that few of its models have, so the best model with each is run too.
    """
    stated = {name: scenario for name, scenario in scenarios.items() if name != BASELINE}
    if not stated:
        return None
    years = analysis.study.get("future", {}).get("years", years)
    bearings = Support(analysis).of_each(stated)
    horizon, seed = _Horizon(years, generation), analysis.seed("forecast")
    runs = {AVERAGE: _differences(samples(average_of(analysis).weights), stated, horizon, seed)}
    for model, own in by_best_model(stated, bearings).items():
        runs[model] = _differences(samples({model: 1.0}), own, horizon, seed)
    rows = []
    for name, bearing in bearings.items():
        found = {model: by_scenario[name] for model, by_scenario in runs.items() if name in by_scenario}
        _say(assessment, name, bearing, found)
        rows += _rows(name, bearing, found)
    table = pd.DataFrame(rows, columns=COLUMNS).sort_values("scenario", kind="stable")
    assessment.add_table("scenarios", table)
    return Changes(table, [name for name, bearing in bearings.items() if bearing.outside])


def by_best_model(
    scenarios: Mapping[str, Scenario], bearings: Mapping[str, Bearing]
) -> dict[str, dict[str, Scenario]]:
    """The best model with each changed covariate, and the scenarios that change it."""
    found: dict[str, dict[str, Scenario]] = {}
    for name, bearing in bearings.items():
        for changed in bearing.changed:
            found.setdefault(changed.model, {})[name] = scenarios[name]
    return found


@dataclass(frozen=True)
class _Horizon:
    years: int
    generation: int

    def year_for(self, scenario: Scenario, sample: Sample) -> int:
        """A year with a run. A scenario that ends is judged by then, before its effect has faded."""
        start = max(scenario.start or 0, sample.last_year + 1)
        paths = [x for lever in MULTIPLIERS if isinstance(x := getattr(scenario, lever), Path)]
        named = [path.years[-1] for path in paths] + ([scenario.start] if scenario.start else [])
        year = max([sample.last_year + self.years, *(year + self.generation for year in named)])
        year = min(year, sample.last_year + max(self.years, FURTHEST))
        if scenario.until is not None:
            year = min(year, max(scenario.until, start + self.generation))
        return sample.last_year + sample.steps_in(year - sample.last_year) * sample.step


def _differences(
    samples: Iterable[Batch], scenarios: Mapping[str, Scenario], horizon: _Horizon, seed: int
) -> dict[str, dict[str, Row]]:
    """By scenario and quantity. One that is the same in every future is left out."""
    pairs: dict[str, list[Draws]] = {name: [] for name in scenarios}  # (quantity, baseline or own, future)
    for k, batch in enumerate(samples):
        each = {"": batch} if isinstance(batch, Sample) else batch
        latest = max(each.values(), key=lambda sample: sample.last_year)
        years = {name: horizon.year_for(scenario, latest) for name, scenario in scenarios.items()}
        ahead = max(years.values()) - latest.last_year
        for year, outcomes in drive(each, [Scenario(), *scenarios.values()], ahead, seed_for(seed, k)):
            for place, name in enumerate(scenarios, 1):
                if years[name] == year:
                    pairs[name].append(np.sum([_paired(x, place) for x in outcomes.values()], axis=0))
    return {name: _summaries(np.concatenate(own, axis=-1), years[name]) for name, own in pairs.items()}


def _paired(outcome: Outcome, place: int) -> Draws:
    quantities = outcome.returns.sum(axis=0), outcome.spawners, outcome.wild, outcome.catch
    return np.array([x[[0, place]] for x in np.broadcast_arrays(*quantities)])


def _summaries(pairs: Draws, year: int) -> dict[str, Row]:
    """A catch may be none, so its change is in fish. The mean of a change in percent is geometric."""
    returns, spawners, wild, catch = pairs
    if np.array_equal(pairs[:, 0], pairs[:, 1]):
        return {}
    compared = {"return": returns, "spawners": spawners}
    if not np.array_equal(wild, spawners):
        compared["wild_spawners"] = wild
    found: dict[str, Row] = {}
    for quantity, (baseline, own) in compared.items():
        ratios = log_ratios(baseline, own)
        found[quantity] = {
            **interval(100 * np.expm1(ratios)),
            "units": PERCENT,
            "mean": 100 * np.expm1(ratios.mean()),
            "chance_higher": np.mean(ratios > 0),
        }
    if (gain := catch[1] - catch[0]).any():
        found["catch"] = {
            **interval(gain),
            "units": FISH,
            "mean": gain.mean(),
            "chance_higher": np.mean(gain > 0),
        }
    return {quantity: {**row, "year": year} for quantity, row in found.items()}


def _rows(name: str, bearing: Bearing, found: Mapping[str, Mapping[str, Row]]) -> list[Row]:
    about: dict[str, Row] = {AVERAGE: {"outside_data": bearing.outside is not None}}
    for changed in bearing.changed:
        about.setdefault(
            changed.model,
            {
                "covariate": changed.covariate,
                "weight": changed.share,
                "supported": changed.supported,
                "outside_data": any(x.outside for x in bearing.changed if x.model == changed.model),
            },
        )
    return [
        {"scenario": name, "model": model, "quantity": quantity, **row, **own}
        for model, own in about.items()
        for quantity, row in found[model].items()
    ]


def _say(assessment: Assessment, name: str, bearing: Bearing, found: Mapping[str, Mapping[str, Row]]) -> None:
    for covariate in bearing.unused:
        assessment.warn(
            f'The scenario "{name}" changes {names.covariate(covariate)}, which is in no ranked model, so'
            " that has no effect.",
            topic=f"{name} changes {covariate}, which is in no model",
        )
    if bearing.outside:
        text = f'"{name}" {outside_text(bearing.outside)}. The data cannot say what it would do.'
    elif not bearing.changed:
        text = f'"{name}" {_effect(found[AVERAGE])}.'
    else:
        first = bearing.changed[0]
        text = (
            f'If {as_clause(first.covariate)} matters, "{name}" {_effect(found[first.model])}.'
            f" {support_text(first)}"
        )
        text += _others(bearing, found)
        if found[AVERAGE] and found[AVERAGE] != found[first.model]:
            _, row = _leading(found[AVERAGE])
            text += f" Over all the models, the mean change is {_mean(row)}."
    assessment.add_finding(text, Rank.IMPORTANT)


def _others(bearing: Bearing, found: Mapping[str, Mapping[str, Row]]) -> str:
    """Of the changed covariates that the leading model lacks."""
    others = [x for x in bearing.changed if x.model != bearing.changed[0].model and not x.outside]
    means = [_leading(found[x.model])[1]["mean"] for x in others if found[x.model]]
    if not means:
        return ""
    span = " to ".join(dict.fromkeys(map(signed_percent, (min(means), max(means)))))
    which = "another covariate" if len(means) == 1 else f"one of {len(means)} other covariates"
    return f" If {which} that it changes matters instead, the mean change is {span}."


def _effect(rows: Mapping[str, Row]) -> str:
    if not rows:
        return "makes no difference in the year that was compared"
    what, row = _leading(rows)
    if abs(row["median"]) < SHOWN_CHANGE <= abs(row["mean"]):  # as with a cap that is seldom reached
        text = f"changes the {what} of {row['year']} little in most futures, and by {_mean(row)} on average"
    else:
        text = f"changes the {what} of {row['year']} by {worded(row, signed_percent)}"
    if "catch" in rows and abs(rows["catch"]["median"]) >= 1:
        text += f", and the catch by {worded(rows['catch'], signed_fish)} fish"
    return text


def _leading(rows: Mapping[str, Row]) -> tuple[str, Row]:
    if "wild_spawners" in rows:
        return "wild spawners", rows["wild_spawners"]
    return "spawners", rows["spawners"]


def _mean(row: Row) -> str:
    return worded({**row, "median": row["mean"]}, signed_percent)


def signed_fish(change: float) -> str:
    size = names.fish(abs(change))
    if size == names.fish(0):
        return size
    return f"+{size}" if change > 0 else f"\N{MINUS SIGN}{size}"
