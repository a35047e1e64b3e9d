"""Middle Fork Salmon River Chinook and the Snake River dams (Jacobs 2021, chapter 4)."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import rdata

from broodline.models.family import Data
from broodline.studies.replication import Check, near, relative, within
from broodline.tables.fish import age_column

if TYPE_CHECKING:
    from broodline.report.page import Page
    from broodline.results import Results

YEARS = range(1988, 2017)  # the file's time axes go on three years past the dissertation's
FIRST_SURVEY = 1995
FIRST_USED = {"transported": 1994, "in_river_survival": 1999, "tags": 2000}
UPPER = ("BEA", "MAR", "SUL", "UMA")
LOON_2013 = {"l": 23, "m": 7, "n": 17}  # as the text fills them
# By scale: smolts a redd, the growth rate and its 90% HDI, and the Freeman-Tukey p.
PRINTED = {
    "unit": (99, 0.72, 0.52, 0.92, 0.100),
    "population": (116, 0.86, 0.62, 1.13, 0.216),
    "basin": (125, 0.86, 0.43, 1.33, 0.513),
}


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


def replicate(results: "Results") -> list[Check]:
    from broodline.models.life_cycle.report import freeman_tukey, growth_of

    totals = results.data["redds"].groupby("year")["redds"].sum()
    checks = [
        *(
            near(f"redds, {name}", printed, ours, 0)
            for name, printed, ours in (
                ("total", 17852, totals.sum()),
                ("fewest", 20, totals.min()),
                ("most", 2271, totals.max()),
            )
        ),
        relative("carcasses", 2241, results.data["carcasses"].filter(like="n_age").sum(axis=None), 0.01),
    ]
    for name in (name for name in results.models if name.startswith("as_published")):
        about, growth = results.models[name]["about"], growth_of(results, name)
        b, rate, low, high, p = PRINTED[about["scale"]]
        draws, size = growth.draws, f"{about['units']} units"
        corrected = f"{about['scale']}-lag4"
        timing = (
            f"With lag 4 and all tags it is {np.median(growth_of(results, corrected).basin()):.2f}. "
            if corrected in results.models
            else ""
        )
        real, again = freeman_tukey(results, name)
        checks += [
            relative(f"smolts a redd, {size}", b, np.median(draws["b"]), 0.1),
            within(
                f"growth rate, {size}",
                rate,
                np.median(growth.basin()),
                low,
                high,
                f"{timing}The dissertation does not say how it averaged years.",
            ),
            near(f"adult survival, {size}", 0.81, np.median(draws["phi_R"]), 0.03),
            near(f"SD of marine survival, {size}", 1.5, np.median(draws["sigma_M"]), 0.25),
            near(f"Freeman-Tukey p, {size}", p, np.mean(again >= real), 0.1),
        ]
    fine = growth_of(results, "as_published")
    return [
        *checks,
        near(
            "gain from one dam, percent, all broods",
            7.3,
            np.median(fine.gain(1)),
            1,
            "The printed figure looks like one for the later era.",
        ),
        near("gain from one dam, percent, smolts of 2007 on", 7.3, np.median(fine.gain(1, late_era=True)), 1),
        within(
            "gain from four dams, percent",
            35,
            np.median(fine.gain(4)),
            20,
            50,
            "Printed as a range; this is its middle.",
        ),
        *(
            near(
                f"percent of units growing, {n} dams removed",
                printed,
                100 * np.median(fine.growing(n)) / len(fine.network.units),
                10,
            )
            for n, printed in ((0, 26), (4, 69))
        ),
    ]


def extend(page: "Page", results: "Results") -> None:
    from broodline.models.life_cycle.report import growth_of

    page.warnings.append(
        "These are the inputs of the authors' later manuscript, not the dissertation's, which are not public."
        " They have ten times its tags, from more of the basin, and higher estimates of in-river survival."
    )
    page.say(
        "The appendix code brings fish of ages 4, 5 and 6 back 5, 6 and 7 years after their brood."
        " as_published follows that timing and the code's priors, with tag counts scaled down to the"
        " dissertation's sample size, which is our device. The candidates take the text's priors and all the"
        " tags."
    )
    if {"unit-lag4", "unit-lag5"} <= set(results.models):
        right, late = (growth_of(results, name) for name in ("unit-lag4", "unit-lag5"))
        changes = {
            "the growth rate": (late.basin(), right.basin()),
            "the unexplained SD of marine survival": (late.draws["sigma_M"], right.draws["sigma_M"]),
            "the best year's marine survival": (
                late.draws["phi_M"][:, -len(late.broods) :].max(axis=1),
                right.draws["phi_M"][:, -len(right.broods) :].max(axis=1),
            ),
        }
        said = "; ".join(
            f"{name} from {np.median(old):.2f} to {np.median(new):.2f}"
            for name, (old, new) in changes.items()
        )
        page.findings.append(
            f"The published code returns fish a year late. Correcting that alone moves {said}."
        )
