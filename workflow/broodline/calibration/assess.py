"""What the simulated data sets show: whether intervals hold the truth, and how often effects are claimed."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from broodline.advice.effects import ALIKE
from broodline.assessment.record import Assessment
from broodline.calibration.sbc import RANKS
from broodline.compare.ranking import FALSE_CLAIMS
from broodline.project.text import listing

BINS = 10
ACCEPTED = (0.85, 0.95)


@dataclass
class Coverage:
    table: pd.DataFrame  # coverage.csv
    outside: list[bool]  # for each row, whether its coverage is beyond ACCEPTED
    ranks: dict[str, np.ndarray]  # by parameter, the data sets in each bin


def coverage(assessment: Assessment, rows: pd.DataFrame) -> Coverage:
    by_parameter = rows.assign(bin=rows["rank"] * BINS // RANKS).groupby("parameter", sort=False)
    ranks = {str(name): np.bincount(part["bin"], minlength=BINS) for name, part in by_parameter}
    table = by_parameter.agg(sets=("rank", "size"), coverage=("covered", "mean")).reset_index()
    table["p_uniform"] = [stats.chisquare(bins).pvalue for bins in ranks.values()]
    sets, outside = int(table["sets"][0]), ~table["coverage"].between(*ACCEPTED)
    assessment.add_table("coverage", table)
    assessment.add_finding(
        f"Over {sets} data sets drawn from the prior, 90% intervals covered {table['coverage'].min():.1%} to "
        f"{table['coverage'].max():.1%} of true values, depending on the parameter."
    )
    if outside.any():
        text = f"Coverage is outside 85-95% for {listing(table['parameter'][outside])}."
        assessment.warn(text, topic="coverage")
    if failed := int((~rows["converged"]).sum() // len(table)):
        text = f"{failed} of the {sets} fits did not converge; they are counted all the same."
        assessment.warn(text, topic="unconverged")
    return Coverage(table, outside.tolist(), ranks)


def power(assessment: Assessment, rows: pd.DataFrame) -> pd.DataFrame:
    """Returns power.csv."""
    table = (
        rows.assign(right=rows["likeness"] > ALIKE)
        .groupby("effect", as_index=False)
        .agg(sets=("claimed", "size"), claimed=("claimed", "mean"), claimed_rightly=("right", "mean"))
    )
    limits = [
        stats.binomtest(round(row.claimed * row.sets), row.sets).proportion_ci() for row in table.itertuples()
    ]
    table[["lower", "upper"]] = np.array(limits)
    table.loc[table["effect"] == 0, "claimed_rightly"] = np.nan
    assessment.add_table("power", table)
    null, found = table.iloc[0], table[table["claimed_rightly"] >= 0.8]
    assessment.add_finding(
        f"With 32 flow metrics and no true effect, one was claimed in {null['claimed']:.1%} of"
        f" {null['sets']:.0f} Willamette-sized data sets (95% interval {null['lower']:.1%} to"
        f" {null['upper']:.1%})."
    )
    if found.empty:
        assessment.add_finding(
            f"No real effect up to {table['effect'].max():g} log recruits per SD was found four times in"
            " five."
        )
    else:
        assessment.add_finding(
            f"A real effect was found four times in five from {found['effect'].min():g} log recruits per SD"
            " upward."
        )
    if null["claimed"] > FALSE_CLAIMS:
        assessment.warn(f"False claims are over the {FALSE_CLAIMS:.0%} allowed.", topic="false claims")
    return table
