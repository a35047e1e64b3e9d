"""Redd occurrence, simulated from the best model and the sample sizes of Jacobs (2021), chapter 2."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.draws import Data
from broodline.models.occurrence.formulas import parse, term_name
from broodline.models.occurrence.survey import Survey, design
from broodline.project.files import Json

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

SEED = 1
REACHES, SUBBASINS, SEGMENTS, POPULATIONS = 772, 73, 23, 8
YEARS = np.arange(1995, 2016)
RECORDS = 15_614
LOGGED = ["D50", "Q"]
# Model 1 of Appendix C, on standardised variables.
INTERCEPT, SDS = -0.91, {"sigma_reach": 1.99**0.5, "sigma_subbasin": 1.67**0.5}
EFFECTS = {
    "D50": -1.1, "D50^2": -0.21, "V": 0.35, "N_basin": 0.98, "Q": -0.24, "Q^2": -1.21, "T": 0.23,
    "T^2": -0.25, "dT": 0.13, "F5": 0.13, "D50:V": -0.82, "D50^2:V": -0.25, "D50:N_basin": -0.19,
    "D50^2:N_basin": -0.03, "T:dT": -0.02, "T^2:dT": -0.02,
}  # fmt: skip


def _reaches(rng: np.random.Generator) -> pd.DataFrame:
    """With the means and spreads of Table 2.1; larger streams are lower and warmer. The layout is ours."""
    basin = np.sort(np.arange(REACHES) % SUBBASINS)
    size, grain = (
        np.sqrt(0.6) * rng.normal(size=SUBBASINS)[basin] + np.sqrt(0.4) * rng.normal(size=REACHES)
        for _ in range(2)
    )
    size, grain = ((x - x.mean()) / x.std() for x in (size, grain))
    columns = {
        "reach": [f"R{i:03}" for i in range(REACHES)],
        "subbasin": [f"H{i:02}" for i in basin],
        "population": [f"P{i}" for i in basin * SEGMENTS // SUBBASINS * POPULATIONS // SEGMENTS],
        "length": rng.gamma(2, 0.5, REACHES) + 0.01,
        "x": 10 * (basin % 9) + rng.uniform(0, 10, REACHES),
        "y": 10 * (basin // 9) + rng.uniform(0, 10, REACHES),
        "elevation": 1650 - 260 * size + rng.normal(0, 90, REACHES),
        "distance": np.maximum(110 - 35 * size + rng.normal(0, 20, REACHES), 0),
        "D50": np.exp(3.884 + 0.338 * grain),
        "S": np.exp(0.27 + 0.4 * grain - 0.4 * size + rng.normal(0, 0.5, REACHES)),
        "V": 1 * (rng.random(REACHES) < expit(-1.15 - 0.8 * grain)),
        "Q": np.exp(4.489 + 1.516 * size),
        "T": 12.5 + 2.2 * (0.7 * size + 0.71 * rng.normal(size=REACHES)),
    }
    return pd.DataFrame(columns).round(4)


def draw(seed: int = SEED) -> Data:
    rng = np.random.default_rng(seed)
    reaches, n = _reaches(rng), len(YEARS)
    basin, population = (reaches[name].factorize()[0] for name in ("subbasin", "population"))
    segment, total = basin * SEGMENTS // SUBBASINS, rng.gamma(1.85, 441, n).round() + 20
    burnt = (rng.random((SUBBASINS, n + 4)) < 0.035)[basin] * rng.exponential(5, (REACHES, n + 4))
    by_year = {
        "dT": np.tile(rng.normal(0, 0.5, n), (REACHES, 1)),
        "N_basin": np.tile(total, (REACHES, 1)),
        **{
            name: (
                (total * rng.dirichlet(np.full(k, 1.5))[:, None] * rng.lognormal(0, 0.3, (k, n))).round()[
                    group
                ]
            )
            for name, k, group in (
                ("N_population", POPULATIONS, population),
                ("N_segment", SEGMENTS, segment),
            )
        },
        **{
            name: sum(burnt[:, 4 - back : n + 4 - back] for back in range(k))
            for name, k in (("F0", 1), ("F3", 3), ("F5", 5))
        },
    }
    records = pd.DataFrame(
        {"reach": reaches["reach"].repeat(n).to_numpy(), "year": np.tile(YEARS, REACHES), "redds": 0}
    )
    records = records.assign(**{name: np.ravel(values).round(4) for name, values in by_year.items()})
    records = records.iloc[np.sort(rng.permutation(len(records))[:RECORDS])].reset_index(drop=True)

    terms = [parse(formula)[0] for formula in EFFECTS]
    survey = Survey.of(
        {"records": records, "reaches": reaches}, sorted({name for term in terms for name in term}), LOGGED
    )
    own = rng.normal(0, SDS["sigma_reach"], REACHES) + rng.normal(0, SDS["sigma_subbasin"], SUBBASINS)[basin]
    logits = (
        design(survey.scores(survey.rows), terms, RECORDS) @ [INTERCEPT, *EFFECTS.values()]
        + own[survey.nesting().reach]
    )
    return {"records": records.assign(redds=1 * (rng.random(RECORDS) < expit(logits))), "reaches": reaches}


def simulate() -> dict[str, str]:
    return {
        f"simulated/redds/{name}.csv": table.to_csv(index=False, lineterminator="\n")
        for name, table in draw().items()
    }


def truth() -> Json:
    return {
        "intercept": INTERCEPT,
        **{term_name(parse(formula)[0]): value for formula, value in EFFECTS.items()},
    }


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    return [
        "Jacobs (2021) found that climate change would alter the basin's spawning habitat only a little: it"
        " would rise slightly by 2040 and fall by 2080, with gains upstream making up for some of the losses"
        " downstream.",
        "These reaches are simulated from his best model, and their layout and scenarios are ours. So the"
        " results test the method, and need not match his changes in habitat.",
    ]
