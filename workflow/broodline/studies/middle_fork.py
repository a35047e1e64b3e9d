"""Middle Fork Salmon River Chinook and the Snake River dams (Jacobs 2021, chapter 4)."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import rdata

from broodline.draws import Data
from broodline.studies import conclusions
from broodline.studies.replication import Check, judged, sd_from
from broodline.tables.stock.fish_columns import age_column

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.models.life_cycle.growth import Growth
    from broodline.outputs.analysis import Analysis

YEARS = range(1988, 2017)  # the file's time axes go on three years past the dissertation's
FIRST_SURVEY = 1995
FIRST_USED = {"transported": 1994, "in_river_survival": 1999, "tags": 1994}
UPPER = ("BEA", "MAR", "SUL", "UMA")
LOON_2013 = {"l": 23, "m": 7, "n": 17}  # as the text fills them
# By scale: smolts a redd, the growth rate and its 90% HDI, and the Freeman-Tukey p.
PRINTED = {
    "unit": (99, 0.72, 0.52, 0.92, 0.100),
    "population": (116, 0.86, 0.62, 1.13, 0.216),
    "basin": (125, 0.86, 0.43, 1.33, 0.513),
}
SMOLTS_A_REDD = {"unit": (78, 121), "population": (89, 146)}  # 90% HDIs
# Table 4.2, of the fit to 8 populations: the median and its 90% HDI.
TABLE = {
    "transported before 2007": (0.7, 0.6, 0.8),
    "transported from 2007": (0.3, 0.2, 0.4),
    "mu_T": (1.09, 0.60, 1.52),
    "slope_T": (-1.85, -2.59, -1.04),
    "sigma_T": (0.47, 0.05, 0.91),
    "r_T": (7.54, 2.31, 26.18),
    "phi_H": (0.50, 0.35, 0.63),
    "mu_H": (-0.03, -0.22, 0.18),
    "sigma_H": (0.27, 0.05, 0.47),
    "r_H": (47.81, 7.13, 396.10),
    "phi_M": (0.02, 0.00, 0.25),
    "intercept_M": (-3.37, -4.50, -2.24),
    "pdo_september": (0.15, -0.54, 0.71),
    "upwelling_april": (0.01, -0.03, 0.05),
    "transport_M": (-1.10, -2.85, 0.46),
    "pdo_four_summers": (-0.83, -1.93, 0.28),
    "sigma_M": (1.50, 1.06, 2.11),
    "phi_R": (0.81, 0.76, 0.85),
}
CUTOFF = "Rests on the first tag year, which was chosen from the printed results."
NEAR_MATCH = 1997


def tidy(paths: dict[str, Path]) -> Data:
    raw = rdata.read_rda(paths["inputs"])
    arrays = {
        name: np.where(np.isnan(x), np.nan, x) for name, x in raw["data.list"].items()
    }  # R's NA warns in sums
    links, n = raw["ilinktab"], len(YEARS)
    units = pd.DataFrame({"unit": list(links["isth06"]), "population": [name[2:] for name in links["pop"]]})
    units["basin"] = np.where(units["population"].isin(UPPER), "upper", "lower")

    counts = pd.DataFrame(arrays["y"][:, :n], pd.Index(units["unit"]), pd.Index(YEARS, name="year")).loc[
        :, FIRST_SURVEY:
    ]
    counts[2013] = counts[2013].fillna(LOON_2013)
    groups = units["population"].groupby(links["npop"].to_numpy()).first()
    index = pd.MultiIndex.from_product([groups, YEARS], names=["group", "year"])
    carcasses = pd.DataFrame(
        arrays["y.age"][:, :n].reshape(-1, 3), index, [age_column(age) for age in (4, 5, 6)]
    )

    river, barge = arrays["marr"][..., :n], arrays["marr.T"][..., :n]
    tags = {
        "smolts_tagged": arrays["rel"][0, :n] + arrays["rel.T"][0, :n],
        "adults_returned": river[:2, 1:3].sum(axis=(0, 1)) + barge[0, :2].sum(axis=0),
        "adults_tagged": arrays["rel"][2, :n] + arrays["rel.T"][1, :n],
        "adults_passed": river[2, 2] + barge[1, 1],
    }
    shares = {"transported": arrays["y.del"][:n], "in_river_survival": arrays["y.H"][:n]}
    used = {
        name: np.where(np.array(YEARS) >= FIRST_USED.get(name, FIRST_USED["tags"]), values, np.nan)
        for name, values in {**shares, **tags}.items()
    }
    return {
        "redds": counts.T.unstack().rename("redds").reset_index(),
        "carcasses": carcasses[carcasses.sum(axis=1) > 0].reset_index(),
        "passage": pd.DataFrame({"year": YEARS, "late_era": arrays["T.sched"][:n], **used}),
        "units": units,
    }


def _table(growth: "Growth") -> list[Check]:
    draws, late = growth.draws, growth.network.passage["late_era"].to_numpy() == 1
    ours = {
        **draws,
        "transported before 2007": draws["delta"][:, ~late],
        "transported from 2007": draws["delta"][:, late],
        **{name: draws["beta_M"][:, k] for k, name in enumerate(growth.definition["covariates"])},
    }
    return [
        judged(
            f"Table 4.2, {name}",
            median,
            np.median(ours[name]),
            digit=0.1 if name.startswith("transported") else 0.01,
            sd=sd_from(median, low, high, mass=0.9),
            kind="input" if name == "phi_R" or name.startswith("transported") else "result",
            note=f"Printed 90% HDI {low:g} to {high:g}. {CUTOFF if name.endswith('_M') else ''}".strip(),
        )
        for name, (median, low, high) in TABLE.items()
        if name in ours
    ]


def _dams(fine: "Growth") -> list[Check]:
    later = f"For smolts of 2007 on it is {np.median(fine.gain(1, late_era=True)):.1f}."
    return [
        judged(
            "gain from one dam, percent",
            7.3,
            np.median(fine.gain(1)),
            digit=0.1,
            sd=sd_from(7.3, 5.8, 10.0, mass=0.9),
            note=f"{later} The printed figure looks like one for that era.",
        ),
        judged(
            "gain from four dams, percent",
            35,
            np.median(fine.gain(4)),
            digit=1,
            sd=sd_from(35, 20, 50, mass=0.9),
            note="Printed as 20 to 50, which is taken as a 90% interval.",
        ),
        *(
            judged(
                f"percent of units growing, {n} dams removed",
                printed,
                100 * np.median(fine.growing(n)) / len(fine.network.units),
                digit=1,
            )
            for n, printed in ((0, 26), (4, 69))
        ),
    ]


def replicate(analysis: "Analysis") -> list[Check]:
    from broodline.models.life_cycle.assess.checks import freeman_tukey
    from broodline.models.life_cycle.growth import growth_of

    totals = analysis.data["redds"].groupby("year")["redds"].sum()
    checks = [
        judged(name, printed, ours, digit=1, kind="input")
        for name, printed, ours in (
            ("redds, total", 17852, totals.sum()),
            ("redds, fewest", 20, totals.min()),
            ("redds, most", 2271, totals.max()),
            ("carcasses", 2241, analysis.data["carcasses"].filter(like="n_age").sum(axis=None)),
        )
    ]
    for name in (name for name in analysis.models if name.startswith("as_published")):
        about, growth = analysis.models[name]["about"], growth_of(analysis, name, whole=True)
        b, rate, low, high, p = PRINTED[about["scale"]]
        size, limits = f"{about['units']} units", SMOLTS_A_REDD.get(about["scale"])
        redds = freeman_tukey(analysis, name, about["scale"])
        checks += [
            judged(
                f"smolts a redd, {size}",
                b,
                np.median(growth.draws["b"]),
                digit=1,
                sd=sd_from(b, *limits, mass=0.9) if limits else None,
                note=CUTOFF,
            ),
            judged(
                f"growth rate, {size}",
                rate,
                np.median(growth.basin()),
                digit=0.01,
                sd=sd_from(rate, low, high, mass=0.9),
                note="The dissertation does not say how it averaged years, or which.",
            ),
            judged(f"Freeman-Tukey p, {size}", p, redds.p, digit=0.001, chance=True),
            *(_table(growth) if about["scale"] == "population" else []),
        ]
    return [*checks, *_dams(growth_of(analysis, "as_published"))]


@dataclass
class NearMatch:
    """The medians of as_published from the brood of NEAR_MATCH on."""

    growth_rate: float
    units_growing: float


@dataclass
class Evidence:
    near_match: NearMatch | None


def assess(assessment: "Assessment", analysis: "Analysis") -> Evidence:
    from broodline.models.life_cycle.growth import growth_of

    assessment.warn(
        "These are the inputs of the authors' later manuscript, not the dissertation's, which are not public."
        " They have ten times its tags, from more of the basin, and higher estimates of in-river survival.",
        topic="later inputs",
    )
    if {"unit-lag4", "unit-lag5"} <= set(analysis.models):
        right, late = (growth_of(analysis, name) for name in ("unit-lag4", "unit-lag5"))
        changes = {
            "the growth rate": (late.basin(), right.basin()),
            "the unexplained SD of marine survival": (late.draws["sigma_M"], right.draws["sigma_M"]),
            "the best year's marine survival": (
                late.draws["phi_M"][:, -len(late.broods) :].max(axis=1),
                right.draws["phi_M"][:, -len(right.broods) :].max(axis=1),
            ),
        }
        said = " ".join(
            f"It moves {name} from {np.median(old):.3g} to {np.median(new):.3g}."
            for name, (old, new) in changes.items()
        )
        assessment.add_finding(
            f"The published code returns fish a year late. Correcting that alone matters. {said}"
        )
    if "as_published" not in analysis.models:
        return Evidence(None)
    since = growth_of(analysis, "as_published").since(NEAR_MATCH)
    return Evidence(NearMatch(float(np.median(since.basin())), float(np.median(since.growing()))))


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    found = (
        f"Jacobs (2021) found the fish declining, with a growth rate of {PRINTED['unit'][1]} a generation at"
        " his finest scale. Each Snake River dam removed would raise that by about 7%, and removing four"
        " would take the share of growing sites from about a quarter to over 60%."
    )
    checks, ours = conclusions.checks_of(analysis), []
    if rate := checks.get(f"growth rate, {len(analysis.data['units'])} units"):
        ours.append(f"Our fit of his model has a rate of {rate.ours:.2f}, which {conclusions.verdict(rate)}.")
    if gain := checks.get("gain from one dam, percent"):
        ours.append(f"Its gain from one dam is {gain.ours:.1f}%, which {conclusions.verdict(gain)}.")
    ours.append(
        "Both turn on which years are averaged, and he does not say which he took. Our inputs are also from"
        " the authors' later manuscript, and our own models correct his code, which brings fish back a year"
        " late."
    )
    return [found, " ".join(ours)]
