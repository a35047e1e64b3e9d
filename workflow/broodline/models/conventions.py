"""What the gaps in a fish table are taken to mean. Each choice adds a note for the report."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.errors import InputError
from broodline.notes import RUN_FOR_COUNT, Note
from broodline.project.text import listing, year_list
from broodline.tables.stock.fish_columns import age_column, values_of

FRACTION_SIZE = 100  # fish: the weight of a hatchery fraction that comes with no sample
NEAREST = 5  # years whose harvest rates stand in for an unknown one
HEAVY_CATCH = 0.5  # of the run
NARROWER = (
    "Where counts are poor, a rate makes the intervals of past spawners too narrow, so give the counts' CVs"
    " if you have them."
)
TRACE = 0.002  # of all returns: an age this rare has a share that the sampler cannot traverse
RARE = 0.005
# A zero means under this share of a typical count. Much less than that, and a fit cannot settle whether one
# zero among good years is a bad count or a failed run. Zeros in a row leave no such doubt.
LONE_ZERO, FEW_FISH = 0.15, 10


def detection_limits(counts: pd.Series) -> pd.Series:
    """By default a count of zero means fewer fish than this. Each row's is from the counts up to it."""
    seen, collapsed = counts.where(counts > 0), ((counts == 0) & (counts.shift(1) == 0)).cummax()
    limits = np.minimum(seen.expanding().min(), LONE_ZERO * np.exp(np.log(seen).expanding().mean()))
    return limits.mask(collapsed, limits.clip(upper=FEW_FISH))


def fractions_as_samples(fish: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A hatchery fraction as an origin sample, in the years that have none of their own."""
    fraction = values_of(fish, "p_HOS")
    sampled = fish["n_H_obs"].fillna(0) + fish["n_W_obs"].fillna(0) > 0
    overruled = (fraction > 0) & ~sampled & (fish["fit_p_HOS"] == 0)
    used = fraction.notna() & ~sampled & (fish["fit_p_HOS"] != 0)
    if overruled.any():
        notes.append(
            Note(
                "hatchery fractions not used",
                f"fit_p_HOS is 0 in {year_list(fish['year'][overruled])}, so the hatchery fraction given"
                " there was not used.",
            )
        )
    if (used & (fraction > 0)).any():
        notes.append(
            Note(
                "weight of hatchery fractions",
                f"The hatchery fraction in {year_list(fish['year'][used])} was given the weight of a sample"
                f" of {FRACTION_SIZE} fish. Give n_W_obs and n_H_obs to change that.",
            )
        )
    return fish.assign(
        n_H_obs=fish["n_H_obs"].mask(used, FRACTION_SIZE * fraction),
        n_W_obs=fish["n_W_obs"].mask(used, FRACTION_SIZE * (1 - fraction)),
    )


def from_run(fish: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """In a table of runs, a year of unknown harvest takes the rate of those round it, not their catch."""
    rates = (1 - fish["S_obs"] / fish["run"]).clip(0, 0.99).dropna()
    unknown = fish["catch"].isna() & fish["F_rate"].isna()
    if rates.empty or not unknown.any():
        return fish
    years = fish["year"].to_numpy()
    nearest = np.argsort(np.abs(years[:, None] - fish["year"][rates.index].to_numpy()), kind="stable")
    fish = fish.assign(
        F_rate=fish["F_rate"].mask(unknown, rates.to_numpy()[nearest[:, :NEAREST]].mean(axis=1))
    )
    notes.append(
        Note(
            "unknown harvest",
            f"Harvest is unknown in {year_list(fish['year'][unknown])}, and was taken at the mean rate of the"
            f" {NEAREST} nearest years.",
        )
    )
    uncounted = unknown & fish["S_obs"].isna() & (fish["run"] > 0)
    if uncounted.any():
        notes.append(
            Note(
                RUN_FOR_COUNT,
                f"Spawners were not counted in {year_list(fish['year'][uncounted])}. The run, less harvest at"
                " that rate, stands in for the count.",
            )
        )
    return fish.assign(S_obs=fish["S_obs"].mask(uncounted, fish["run"] * (1 - fish["F_rate"])))


def catch_as_rate(fish: pd.DataFrame, stated: str | None, notes: list[Note]) -> pd.DataFrame:
    """A heavy catch as a share of the run, in the years whose count has no known error.

    Left exact, it lets a fit smooth the run by inflating the spawners: see docs/model.md.
    """
    sampled = fish["n_W_obs"].fillna(0) + fish["n_H_obs"].fillna(0)
    hatchery = fish["n_H_obs"].fillna(0) / sampled.where(sampled > 0)
    wild = fish["S_obs"] * (1 - hatchery.where(mixed_years(fish, []), 0))
    run = wild + filled(fish, "B_take_obs", 0, []) + fish["catch"]
    known = (wild > 0) & (fish["catch"] > 0) & ~(fish["F_rate"] > 0)
    rows = known & ((fish["tau_S_obs"].isna() & values_of(fish, "cv_catch").isna()) | (stated == "rate"))
    if stated == "fish" or not rows.any():
        return fish
    share = fish["catch"][run > 0].sum() / run.sum()
    if stated is None:
        if share <= HEAVY_CATCH:
            return fish
        notes.append(
            Note(
                "catch as a rate",
                f"The catch is {share:.0%} of the run, and the counts have no stated error, so it was fitted"
                f" as each year's harvest rate. {NARROWER} Add `catch_as: fish` to the study file to take it"
                " as an exact number.",
            )
        )
    rate, catch, _ = removals(fish, notes)  # gaps are filled first, as they would be without this
    return fish.assign(F_rate=np.where(rows, catch / run, rate), catch=np.where(rows, 0, catch))


def without_traces(
    fish: pd.DataFrame, ages: list[int], notes: list[Note], large_model: bool = False
) -> tuple[pd.DataFrame, list[int]]:
    """Run reconstructions list ages at a few fish in a million. Each joins the nearest common age.

    Fish that were really aged are all kept, but in a `large_model`, which could not bear the cost.
    """
    aged = fish[[age_column(age) for age in ages]] if len(ages) > 1 else pd.DataFrame()
    least = RARE if large_model else TRACE
    if aged.empty or not (large_model or (aged % 1 > 0).any(axis=None)):
        return fish, ages
    shares = dict(zip(ages, aged.sum() / aged.sum().sum(), strict=True))
    common = [age for age in ages if shares[age] >= least]
    fish = fish.copy()
    for age in sorted(set(ages) - set(common)):
        nearest = min((abs(other - age), other) for other in common)[1]
        pair = [age_column(age), age_column(nearest)]
        fish[pair[1]] = fish[pair].sum(axis=1, min_count=1)
        notes.append(
            Note(
                "rare ages", f"Age {age} is under {least:.1%} of the fish, and was counted as age {nearest}."
            )
        )
    return fish, common


def mixed_years(fish: pd.DataFrame, notes: list[Note]) -> NDArray[np.bool_]:
    """Years whose hatchery fraction is estimated: as flagged, else any that may have hatchery fish."""
    seen = fish["n_H_obs"] > 0
    unsampled = ~seen & ~(fish["n_W_obs"] > 0)
    default = seen | (unsampled & bool(seen.any()))
    mixed = (fish["fit_p_HOS"] == 1) | (fish["fit_p_HOS"].isna() & default)
    if (mixed & unsampled).any():
        notes.append(
            Note(
                "no origin sample",
                f"No origin sample was taken in {year_list(fish['year'][mixed & unsampled])}, so any hatchery"
                " fraction from 0 to 1 is allowed there. Set fit_p_HOS to 0 in years known to have no"
                " hatchery fish.",
            )
        )
    return mixed.to_numpy()


def ages_seen(
    fish: pd.DataFrame, columns: list[int], stated: list[int] | None, notes: list[Note]
) -> list[int]:
    seen = [age for age in columns if fish[age_column(age)].sum() > 0]
    if stated and set(seen) - set(stated):
        raise InputError(f"`ages` says {stated[0]}, but fish were aged {listing(seen)}. Remove `ages`.")
    ages = stated or seen or (columns if len(columns) == 1 else [])
    if not ages:
        raise InputError(
            "it has no age sample. Give the numbers aged in columns such as n_age4_obs or, if all fish "
            "return at one age, put that in the study file, as in `ages: [2]`. With counts alone, "
            "`family: counts` gives a status and trends."
        )
    if unseen := [age for age in columns if age not in ages]:
        notes.append(
            Note(
                "ages never sampled",
                f"No fish of age {listing(unseen)} was ever sampled, so the model has none return at it.",
            )
        )
    return ages


def filled(fish: pd.DataFrame, name: str, default: float, notes: list[Note]) -> Draws:
    values = fish[name]
    if values.isna().any() and (values > 0).any():
        notes.append(
            Note(
                f"{name} interpolated",
                f"{name} is blank in {year_list(fish['year'][values.isna()])} and was interpolated from the"
                f" years on either side.{' Write 0 where there was none.' if default == 0 else ''}",
            )
        )
    return values.interpolate(limit_direction="both").fillna(default).to_numpy()


def removals(fish: pd.DataFrame, notes: list[Note]) -> tuple[Draws, Draws, Draws]:
    """Harvest rate, catch and broodstock. A year with one measure of harvest has none of the other."""
    fish = fish.copy()
    for name, other in (("catch", "F_rate"), ("F_rate", "catch")):
        if fish[name].notna().any():
            fish[name] = fish[name].mask(fish[name].isna() & fish[other].notna(), 0)
    rate, catch, broodstock = (filled(fish, name, 0, notes) for name in ("F_rate", "catch", "B_take_obs"))
    return rate, catch, broodstock
