"""Which risks of quasi-extinction a report leads with, and where the models disagree on them.

`risks` has a row for each `pop` and `scenario`, with its `risk` and `mc_error`. `by_model` has one for each
`model` too.
"""

from collections.abc import Mapping
from statistics import NormalDist

import numpy as np
import pandas as pd

from broodline.advice.averaging import CHANCES_APART, Average
from broodline.advice.decisions.risk import Case, NoRisk, PopulationRisk
from broodline.draws import Draws


def choose(
    average: Average,
    years: int,
    risks: pd.DataFrame,
    by_model: pd.DataFrame,
    closures: Mapping[str, str] | None = None,
) -> PopulationRisk | NoRisk:
    """The population most at risk under the first scenario, and the one whose risk a scenario raises most.

    `closures` names, for each population with a hatchery, the scenario that closes it.
    """
    if not average.converged:
        return NoRisk("unconverged")
    grid = by_scenario(risks)
    first = grid.iloc[:, 0]

    def case(population: str, scenario: str) -> Case:
        own = by_model[(by_model["pop"] == population) & (by_model["scenario"] == scenario)]
        low, high = ends(average, own)
        return Case(
            population,
            scenario,
            float(grid[scenario][population]),
            (low, high) if disagree(average, own) else None,
        )

    highest, most_raised = case(first.idxmax(), grid.columns[0]), None
    if min(grid.shape) > 1:
        most_raised = case(*grid.iloc[:, 1:].sub(first, axis=0).stack().idxmax())
    closure = (closures or {}).get(highest.population)
    if_closed = float(grid[closure][highest.population]) if closure else None
    return PopulationRisk(years, first.to_dict(), highest, most_raised, if_closed)


def by_scenario(risks: pd.DataFrame) -> pd.DataFrame:
    """A row for each population, and a column for each scenario."""
    return risks.pivot_table("risk", "pop", "scenario", sort=False)


def ends(average: Average, rows: pd.DataFrame) -> pd.Series:
    """Of one population and scenario: the risks in the lowest and highest models that have real weight."""
    risks = rows.set_index("model")["risk"]
    return risks.loc[list(average.ends(risks.to_dict()))]


def disagree(average: Average, rows: pd.DataFrame) -> bool:
    """By enough to matter, and by more than Monte Carlo error."""
    return bool(np.ptp(ends(average, rows)) >= CHANCES_APART) and beyond_noise(
        rows["risk"].to_numpy(), rows["mc_error"].to_numpy()
    )


def beyond_noise(risks: Draws, errors: Draws) -> bool:
    """Whether the highest and lowest differ beyond Monte Carlo error, given the number of pairs."""
    pairs = max(len(risks) * (len(risks) - 1) // 2, 1)
    noise = np.hypot(errors[risks.argmin()], errors[risks.argmax()])
    return bool(np.ptp(risks) > NormalDist().inv_cdf(1 - 0.005 / pairs) * noise)


def ranges(average: Average, by_model: pd.DataFrame) -> pd.DataFrame:
    """For each population and scenario, the range of risk over the models that have real weight."""
    rows = []
    for (population, scenario), own in by_model.groupby(["pop", "scenario"], sort=False):
        pair = ends(average, own)
        rows.append(
            (population, scenario, *pair, own["mc_error"].max(), disagree(average, own), pair.index[1])
        )
    columns = ["pop", "scenario", "lowest", "highest", "mc_error", "disagree", "highest_in"]
    return pd.DataFrame(rows, columns=columns)


def widest(ranges: pd.DataFrame) -> tuple[str, str] | None:
    """The population and scenario on which the models disagree most, if they disagree on any."""
    apart = ranges[ranges["disagree"]].set_index(["pop", "scenario"])
    return None if apart.empty else (apart["highest"] - apart["lowest"]).idxmax()
