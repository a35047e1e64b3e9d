"""What the gaps in a fish table are taken to mean. Each choice adds a note for the report."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.errors import InputError
from broodline.models.family import Draws
from broodline.tables.fish import age_column
from broodline.text import listing, year_list


def mixed_years(fish: pd.DataFrame, notes: list[str]) -> NDArray[np.bool_]:
    """Years whose hatchery fraction is estimated: as flagged, else any that may have hatchery fish."""
    seen = fish["n_H_obs"] > 0
    unsampled = ~seen & ~(fish["n_W_obs"] > 0)
    default = seen | (unsampled & bool(seen.any()))
    mixed = (fish["fit_p_HOS"] == 1) | (fish["fit_p_HOS"].isna() & default)
    if (mixed & unsampled).any():
        notes.append(
            f"No origin sample was taken in {year_list(fish['year'][mixed & unsampled])}, so any hatchery"
            " fraction from 0 to 1 is allowed there. Set fit_p_HOS to 0 in years known to have no hatchery"
            " fish."
        )
    return mixed.to_numpy()


def ages_seen(
    fish: pd.DataFrame, columns: list[int], stated: list[int] | None, notes: list[str]
) -> list[int]:
    seen = [age for age in columns if fish[age_column(age)].sum() > 0]
    if stated and set(seen) - set(stated):
        raise InputError(f"`ages` says {stated[0]}, but fish were aged {listing(seen)}. Remove `ages`.")
    ages = stated or seen or (columns if len(columns) == 1 else [])
    if not ages:
        raise InputError(
            "it has no age sample. Give the numbers aged in columns such as n_age4_obs or, if all fish "
            "return at one age, put that in the study file, as in `ages: [2]`."
        )
    if unseen := [age for age in columns if age not in ages]:
        notes.append(
            f"No fish of age {listing(unseen)} was ever sampled, so the model has none return at it."
        )
    return ages


def filled(fish: pd.DataFrame, name: str, default: float, notes: list[str]) -> Draws:
    values = fish[name]
    if values.isna().any() and (values > 0).any():
        notes.append(
            f"{name} is blank in {year_list(fish['year'][values.isna()])} and was interpolated from the years"
            f" on either side.{' Write 0 where there was none.' if default == 0 else ''}"
        )
    return values.interpolate(limit_direction="both").fillna(default).to_numpy()


def removals(fish: pd.DataFrame, notes: list[str]) -> tuple[Draws, Draws, Draws]:
    """Harvest rate, catch and broodstock. A year with one measure of harvest has none of the other."""
    fish = fish.copy()
    for name, other in (("catch", "F_rate"), ("F_rate", "catch")):
        if fish[name].notna().any():
            fish[name] = fish[name].mask(fish[name].isna() & fish[other].notna(), 0)
    rate, catch, broodstock = (filled(fish, name, 0, notes) for name in ("F_rate", "catch", "B_take_obs"))
    return rate, catch, broodstock
