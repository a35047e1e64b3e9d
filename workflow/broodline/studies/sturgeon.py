"""Lake sturgeon, simulated from the estimates and sample sizes of Jacobs (2021), chapter 3."""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import expit

from broodline.covariates.windows import Window
from broodline.draws import Data
from broodline.models.mark_recapture.data import STATES, TAGS, breeding_interval
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, METHODS, RADIO_YEARS, SEXES, UNSEEN
from broodline.models.mark_recapture.simulate import simulate_outcomes
from broodline.project.files import Json
from broodline.sources.series import Series

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

SEED = 1
YEARS = np.arange(2011, 2018)
MARKED = (110, 150, 150, 140, 127, 120, 0)  # 797 in all; the split by year is ours
TAGGED = {"radio": {2012: 33, 2013: 30}, "acoustic": {2014: 30, 2015: 30, 2016: 30}}
SEXED, BLOOD_OF_SEXED, BLOOD_OF_OTHERS = 116, 65, 130
WARMING = Window("first_day_above", "01-01", "06-30", threshold=5)
# Tables 3.1 and 3.2. The dissertation has no first_breeding. Its epsilon is an artefact (docs/papers.md),
# so here it is only a value to simulate from.
VALUES: Json = {
    "theta": 0.6,
    "first_breeding": 0.4,
    "survival_intercept": 3.33,
    "survival_male": 1.31,
    "switch_intercept": np.array([0.39, -1.10]),
    "switch_male": np.array([-0.61, 1.13]),
    "switch_covariate": np.array([[0.02, -0.40]]),
    "switch_covariate_male": np.array([[0.24, 0.47]]),
    "capture_intercept": np.array([-3.242, -3.601]),
    "capture_effort": np.array([0.722, 0.646]),
    "capture_male": np.array([-0.623, -0.451]),
    "capture_effort_male": np.array([-0.122, -0.402]),
    "p_tag": np.array([[0.971, 0.969], [0.211, 0.144], [0.988, 0.993]]),
    "epsilon": np.array([0.034, 0.082]),
}
STEROIDS = {"female": (30, 2.5), "male": (120, 0.25), "immature": (2, 0.2)}  # median T and E2, ours


def draw(seed: int = SEED, values: Json = VALUES) -> Data:
    rng = np.random.default_rng(seed)
    days = np.arange(np.datetime64(f"{YEARS[0]}-01-01"), np.datetime64(f"{YEARS[-1] + 1}-01-01"))
    day = (days - days.astype("datetime64[Y]")).astype(int)
    late = rng.normal(0, 11.8, len(YEARS))[days.astype("datetime64[Y]").astype(int) + 1970 - YEARS[0]]
    degrees = np.maximum(10.5 - 13 * np.cos(2 * np.pi * (day - 48 - late) / 365), 0.3) + rng.normal(
        0, 0.15, len(days)
    )
    warming = np.array(
        [WARMING.value(Series.of("water", days, degrees.round(1), "D"), year) for year in YEARS[:-1]]
    )
    effort = np.clip(rng.normal(23.7, 7.8, len(YEARS)), 8, None).round()

    first = np.repeat(np.arange(len(YEARS)), MARKED)
    n, ids = len(first), np.array([f"F{i:03}" for i in range(len(first))])
    male = rng.random(n) < values["theta"]
    fish = pd.DataFrame({"id": ids, "sex": None, "radio_tagged": np.nan, "acoustic_tagged": np.nan})
    for method, by_year in TAGGED.items():
        for year, count in by_year.items():
            fish.loc[np.flatnonzero(YEARS[first] == year)[:count], f"{method}_tagged"] = year
    age = [YEARS - fish[f"{method}_tagged"].to_numpy()[:, None] for method in TAGGED]
    working = np.dstack([YEARS[first, None] < YEARS, (age[0] >= 0) & (age[0] < RADIO_YEARS), age[1] >= 0])
    x, standard = ((v - v.mean()) / v.std(ddof=1) for v in (warming, effort))
    outcomes = simulate_outcomes(values, male, first, working, x[:, None], standard, rng)
    outcomes[np.arange(n), first, 0] = ELSEWHERE  # the capture at which it was marked
    who, when, how = np.nonzero(outcomes < UNSEEN)

    sexes, order = (
        np.array(SEXES)[1 * male],
        np.argsort(rng.random(n) - 0.5 * working[:, :, 1:].any(axis=(1, 2))),
    )
    fish.loc[order[:SEXED], "sex"] = sexes[order[:SEXED]]  # mostly seen during surgery
    bled = order[SEXED - BLOOD_OF_SEXED : SEXED + BLOOD_OF_OTHERS]
    classes = np.where(
        rng.random(len(bled)) < np.where(np.arange(len(bled)) < BLOOD_OF_SEXED, 0.33, 0.66),
        "immature",
        sexes[bled],
    )
    levels = np.array([STEROIDS[name] for name in classes]) * rng.lognormal(0, [0.9, 0.6], (len(bled), 2))
    known = np.where(np.arange(len(bled)) < BLOOD_OF_SEXED, classes, "")
    return {
        "detections": pd.DataFrame(
            {
                "id": ids[who],
                "year": YEARS[when],
                "method": np.array(METHODS)[how],
                "breeding": 1 * (outcomes[who, when, how] == BREEDING),
            }
        ),
        "fish": fish.astype({"radio_tagged": "Int64", "acoustic_tagged": "Int64"}),
        "effort": pd.DataFrame({"year": YEARS, "effort": effort}),
        "steroids": pd.DataFrame(
            {"id": ids[bled], "T": levels[:, 0].round(2), "E2": levels[:, 1].round(2), "class": known}
        ),
        "temperature": pd.DataFrame({"date": days, "degC": degrees.round(1)}),
    }


def simulate() -> dict[str, str]:
    return {
        f"simulated/sturgeon/{name}.csv": table.to_csv(index=False, lineterminator="\n")
        for name, table in draw().items()
    }


def truth() -> Json:
    psi = expit(np.cumsum([VALUES["switch_intercept"], VALUES["switch_male"]], axis=0))
    survival = expit(np.cumsum([VALUES["survival_intercept"], VALUES["survival_male"]]))
    true: Json = {}
    for name, values in VALUES.items():
        rows = {"p_tag": TAGS, "epsilon": METHODS[1:]}.get(
            name, ["warming_date"] if "covariate" in name else STATES
        )
        for index, value in np.ndenumerate(values):
            labels = [rows[index[0]], *(STATES[k] for k in index[1:])] if index else []
            true[f"{name}[{','.join(labels)}]" if labels else name] = float(value)
    for k, sex in enumerate(SEXES):
        true |= {
            f"survival[{sex}]": survival[k],
            f"breeding_interval[{sex}]": breeding_interval(psi[k, 0], psi[k, 1]),
        }
    return true


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    return [
        "Jacobs (2021) found that females, but not males, are more likely to breed after a warm spring. He"
        " put the years between breeding at 4.6 for females and 2.9 for males.",
        "These fish are simulated from his estimates, so they test the method and not his findings. His code"
        " adds one year too many to each gap: his printed rates give"
        f" {truth()['breeding_interval[female]']:.1f} and {truth()['breeding_interval[male]']:.1f} years,"
        " which are the true values here.",
    ]
