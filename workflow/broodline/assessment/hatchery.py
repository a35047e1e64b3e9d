"""Today's hatchery in fish, and the wild spawners, pHOS and PNI under the scenarios that change it."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.assessment.recovery.asked import years_of
from broodline.futures.cohorts import Sample
from broodline.futures.driver import follow
from broodline.futures.hatchery import RECENT, Today
from broodline.futures.scenarios import Scenario
from broodline.outputs.analysis import Analysis
from broodline.project.text import number, percent
from broodline.words.names import fish
from broodline.words.summaries import interval, whole_percent

FUTURES = 2000
USUAL_PNI = 0.5  # the least to which an integrated programme is commonly held
COLUMNS = ["scenario", "pop", "year", "quantity", "lower", "median", "upper"]


def describe(assessment: Assessment, today: Today | None, population: str = "") -> None:
    """So that a scenario can start from it. Name the `population` in a report that has several."""
    if today is None:
        return
    text = f"In the last {RECENT} runs{f' of {population}' if population else ''}, "
    taken = f"the hatchery took {fish(today.broodstock)} wild fish a year as broodstock"
    spawned = f"{fish(today.spawners)} hatchery fish spawned in the river in a typical year"
    if programme := today.programme:
        text += (
            f"{taken}, and {spawned}. As a scenario, that is about `hatchery: {{broodstock:"
            f" {_plain(programme.broodstock)}, returns_each: {_plain(programme.returns_each)}, most_taken:"
            f" {_plain(programme.most_taken)}}}`, and twice the broodstock doubles it. Compare those two with"
            " each other, since the baseline never runs short of hatchery fish. The table does not"
            " show hatchery fish in the broodstock, so today's PNI is not known. If there are some, add them"
            " to `broodstock`, lower `returns_each` in proportion, and give `wild_share`."
        )
    elif today.spawners:
        text += (
            f"{spawned}. The table shows no broodstock. A scenario's `hatchery` gives as many if"
            f" `broodstock` times `returns_each` times `stray` is {fish(today.before_harvest)}."
        )
    else:
        text += f"{taken}. The table shows none of its fish spawning in the river."
    assessment.add_finding(text)


def _plain(value: float) -> str:
    """To two digits, as a study file would have it."""
    return np.format_float_positional(value, 2, fractional=False, trim="-")


def changing(scenarios: Mapping[str, Scenario]) -> dict[str, Scenario]:
    """Those that set a hatchery, after the first, with which they are compared. It is empty if none does."""
    found = {name: x for name, x in scenarios.items() if x.hatchery or x.p_HOS is not None}
    first = next(iter(scenarios))
    return {first: scenarios[first], **found} if found else {}


def assess(
    assessment: Assessment,
    analysis: Analysis,
    populations: Mapping[str, Sequence[Sample]],
    scenarios: Mapping[str, Scenario],
) -> pd.DataFrame:
    """Gives hatchery.csv, for the scenarios that `changing` keeps."""
    years, rows = years_of(analysis.study), []
    for population, samples in populations.items():
        for name, scenario in scenarios.items():  # one at a time, since each keeps every year of its futures
            found = follow(samples, [scenario], years, analysis.seed("hatchery", population))
            runs = samples[0].last_year + samples[0].step * np.arange(1, len(found.wild) + 1)
            quantities = {"wild": found.wild[:, 0], "pHOS": found.pHOS[:, 0], "PNI": found.PNI[:, 0]}
            rows += [
                {"scenario": name, "pop": population, "year": year, "quantity": quantity, **interval(known)}
                for quantity, by_year in quantities.items()
                for year, values in zip(runs, by_year, strict=True)
                if len(known := values[np.isfinite(values)]) > len(values) / 2
            ]
            if len(running := np.flatnonzero(np.isfinite(quantities["PNI"]).mean(axis=1) > 0.5)):
                where = f" in {population}" if len(populations) > 1 else ""
                last = {quantity: by_year[running[-1]] for quantity, by_year in quantities.items()}
                assessment.add_finding(_finding(name, where, runs[running[-1]], last), Rank.IMPORTANT)
    assessment.add_table("hatchery", table := pd.DataFrame(rows, columns=COLUMNS))
    return table


def _finding(scenario: str, where: str, year: int, futures: Mapping[str, np.ndarray]) -> str:
    chance = float(np.mean(futures["PNI"] >= USUAL_PNI))
    return (
        f'Under "{scenario}", the median future has {fish(np.median(futures["wild"]))} wild spawners{where}'
        f" in {year}, and hatchery fish are {whole_percent(np.median(futures['pHOS']))} of all spawners."
        f" The proportionate natural influence is then {number(np.nanmedian(futures['PNI']), 2, 2)},"
        f" and the chance that it is at least {USUAL_PNI} is {percent(chance)}."
    )
