"""Willamette winter steelhead and sea lions: the method of Falcy (2017) on NOAA's series."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from scipy.special import ndtri

from broodline.draws import Data
from broodline.project.text import listing, risk
from broodline.studies import conclusions
from broodline.studies.replication import Check, judged

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment
    from broodline.outputs.analysis import Analysis

POPULATIONS = {334: "North Santiam", 335: "South Santiam", 332: "Calapooia", 333: "Molalla"}
YEARS = pd.RangeIndex(1985, 2017, name="year")
LAST_SOUND_YEAR = 2008  # two series end here, and South Santiam's changes level
FOCAL_SHARE, TAGGED_SHARE, FALLS_SHARE = 0.62, 106 / 170, 0.615
KILLED = {1994: 0, 1995: 33, 2003: 33, 2014: 531, 2015: 395, 2016: 1016}
TABLE_1 = {  # with no sea lions, then at the rates of 2015, 2016 and 2017
    "North Santiam": (0.015, 0.079, 0.274, 0.644),
    "South Santiam": (0.048, 0.158, 0.335, 0.599),
    "Calapooia": (0.993, 0.998, 0.999, 0.999),
    "Molalla": (0.000, 0.001, 0.021, 0.209),
}
RATES = (0, 0.13, 0.24, 0.35)
WAIC = {"nothing": 224.8, "variance": 248.9, "productivity": 217.6}
HIS_MODEL = "ricker-shared_productivity"
CERTAIN = 0.01  # two risks this near the same end of the scale would agree whatever the method


def falls_counts(path: Path) -> pd.Series:
    return pd.read_csv(path, index_col="YEAR")["NUMBER_OF_SPAWNERS"].reindex(YEARS)


def tidy(paths: dict[str, Path]) -> Data:
    """Gaps follow the Falls count, and each year is then scaled to the focal share of that count."""
    columns = ["NMFS_POPID", "BROOD_YEAR", "NUMBER_OF_SPAWNERS", "FRACWILD"]
    rows = pd.read_csv(paths["populations"], usecols=columns, na_values=[-99], encoding="latin-1")
    rows = rows[rows["NMFS_POPID"].isin(list(POPULATIONS)) & (rows["BROOD_YEAR"] <= LAST_SOUND_YEAR)]
    spawners, wild = (
        rows.pivot(index="BROOD_YEAR", columns="NMFS_POPID", values=name)
        .rename(columns=POPULATIONS)
        .rename_axis(columns="pop")
        .reindex(YEARS)
        for name in columns[2:]
    )
    falls = falls_counts(paths["falls"])
    ratios = spawners.div(falls, axis=0)
    ratios = ratios.fillna(ratios.loc[2000:].mean())
    anchored = ratios.mul(FOCAL_SHARE * falls / ratios.sum(axis=1), axis=0)
    fish = pd.DataFrame(
        {"S_obs": anchored.unstack(), "p_HOS": 1 - wild.interpolate(limit_direction="both").unstack()}
    ).reset_index()
    kills = np.interp(YEARS, list(KILLED), list(KILLED.values()))
    return {
        "fish": fish.assign(F_rate=np.where(fish["year"] <= 1992, 0.23, 0.07)),
        "passage": pd.DataFrame({"year": YEARS, "predation": kills}),
    }


def _input(quantity: str, published: float, ours: float, note: str = "") -> Check:
    return judged(quantity, published, ours, digit=1, kind="input", note=note)


def arithmetic(falls: pd.Series) -> list[Check]:
    """His sums about sea lions, done again."""
    checks = [_input("2016 kill, falls and river", 1488, 915 / FALLS_SHARE)]
    printed = zip(
        (2014, 2015, 2016), (780, 557, 1488), (486, 347, 927), (1.10, 1.14, 1.09), (15, 13, 24), strict=True
    )
    for year, kill, focal, factor, percent in printed:
        swapped = (
            f"His figure needs a factor of {KILLED[year] / focal:.3f}; those of 2014 and 2016 may be swapped."
        )
        share = 100 * KILLED[year] / (FOCAL_SHARE * falls[year] + KILLED[year])
        checks += [
            _input(
                f"{year} kill of the focal populations",
                focal,
                kill * TAGGED_SHARE,
                f"With 106/170; the rounded 0.62 gives {kill * FOCAL_SHARE:.0f}.",
            ),
            _input(
                f"{year} kill, whole season", KILLED[year], focal * factor, swapped if year != 2015 else ""
            ),
            _input(
                f"{year} kill, percent of the run",
                percent,
                share,
                "From NOAA's Falls count; as a percent of the survivors it is"
                f" {100 * KILLED[year] / (FOCAL_SHARE * falls[year]):.1f}.",
            ),
        ]
    early = 150 / FALLS_SHARE * TAGGED_SHARE * np.mean([1.10, 1.14, 1.09]) * 0.15
    return [*checks, _input("yearly kill, 1995-2003", 33, early, "Following his steps from 150 salmonids.")]


def inferred_2017_rate() -> float:
    """Where probit risk, as a line in -log(1 - rate) through 2015 and 2016, meets that of 2017."""
    x, probits = (
        -np.log1p(-np.array(RATES[1:3])),
        ndtri([risks[1:] for name, risks in TABLE_1.items() if name != "Calapooia"]),
    )
    return float(
        np.mean(
            -np.expm1(
                -(x[1] + np.diff(x) * (probits[:, 2] - probits[:, 1]) / (probits[:, 1] - probits[:, 0]))
            )
        )
    )


def _risk_name(population: str, rate: float) -> str:
    return f"risk in {population} at a kill of {rate:.0%}{' (inferred)' if rate == RATES[-1] else ''}"


def risk_checks(found: dict[str, np.ndarray]) -> list[Check]:
    """His Table 1, less the risks that both he and we put at nearly 0, or both at nearly 1."""
    return [
        judged(
            _risk_name(name, rate),
            his,
            ours,
            digit=0.001,
            chance=True,
            note="His model 3, on other data.",
        )
        for name in found
        for rate, his, ours in zip(RATES, TABLE_1.get(name, ()), found[name], strict=False)
        if max(his, ours) > CERTAIN and min(his, ours) < 1 - CERTAIN
    ]


def waic_order(waic: dict[str, float]) -> str:
    return ", ".join(f"{name} shared ({waic[name]:.1f})" for name in sorted(waic, key=waic.__getitem__))


def waic_checks(ours: dict[str, float]) -> list[Check]:
    """Gaps between models: the level of WAIC depends on the data, which differ."""
    return [
        judged(
            f"WAIC with {name} shared, less that with productivity shared",
            round(WAIC[name] - WAIC["productivity"], 1),
            ours[name] - ours["productivity"],
            digit=0.1,
            note=f"Other data. His is {WAIC[name]}, and ours {ours[name]:.1f}.",
        )
        for name in ("nothing", "variance")
        if {name, "productivity"} <= set(ours)
    ]


def _our_waic(analysis: "Analysis") -> dict[str, float]:
    """Of his three models."""
    waic = analysis.table("comparison").set_index("model")["waic"]
    return {name: waic[f"ricker-shared_{name}"] for name in WAIC if f"ricker-shared_{name}" in waic}


def replicate(analysis: "Analysis") -> list[Check]:
    from broodline.assessment.viability import risks
    from broodline.futures.scenarios import Scenario
    from broodline.models.viability.assess.projections import projected

    model = HIS_MODEL if HIS_MODEL in analysis.models else analysis.verdict["featured"]
    as_he_ran_them = {str(rate): Scenario(mortality=rate, p_HOS=0) for rate in RATES}
    found = risks(analysis, projected(analysis, [model], period="long_run"), as_he_ran_them)
    points = len(analysis.definition(model)["broods"]["year"])
    return [
        *risk_checks({name: own.risk for name, own in found.items()}),
        *waic_checks(_our_waic(analysis)),
        _input("points in the WAIC", 128, points, "32 years hold only 26 complete broods."),
        *arithmetic(falls_counts(analysis.file("falls"))),
    ]


def assess(assessment: "Assessment", analysis: "Analysis") -> None:
    from broodline.assessment.notes import Harm

    assessment.warn(
        "This does not reproduce Falcy's Table 1. His redd surveys, ages and spawner series are not public,"
        " so his method runs here on NOAA's series for the same four populations. Data are not the only"
        " doubt: he used one model, and risk differs widely between models.",
        Harm.MISFIT,
        topic="not a reproduction",
    )
    if ours := _our_waic(analysis):
        assessment.add_finding(
            f"From lowest to highest WAIC, his Ricker models are {waic_order(WAIC)}. Here they are"
            f" {waic_order(ours)}."
        )
    assessment.warn(
        "The 2017 sea lion rate is inferred, not measured: his report prints neither it nor the kill."
        f" Extending his risks for 2015 and 2016 to those for 2017 gives {inferred_2017_rate():.2f}.",
        topic="inferred rate",
    )
    assessment.warn(
        f"After {LAST_SOUND_YEAR} each population is a fixed share of the count at Willamette Falls, so"
        " those years say nothing about single populations.",
        topic="fixed shares",
    )


def conclude(assessment: "Assessment", analysis: "Analysis") -> list[str]:
    rises = [
        f"from {risk(TABLE_1[name][0])} to {risk(TABLE_1[name][-1])} in the {name}"
        for name in ("North Santiam", "South Santiam")
    ]
    found = (
        "Falcy (2017) found that sea lions greatly raise the risk of quasi-extinction in 100 years: at the"
        f" kill of 2017, {listing(rises)}. The Calapooia was almost sure to be lost even without them."
    )
    checks = conclusions.checks_of(analysis)
    ours = []
    if highest := checks.get(_risk_name("North Santiam", RATES[-1])):
        ours.append(f"On our data, his method gives the North Santiam {risk(highest.ours)} at that kill.")
    if results := [check.agrees for check in checks.values() if check.kind == "result"]:
        ours.append(f"We match {sum(results) or 'none'} of his {len(results)} results.")
    ours.append(
        "We lack his series of spawners and ages, and use NOAA's. He also used one model, where our answer"
        " averages several, and the risk differs widely among them."
    )
    return [found, " ".join(ours)]
