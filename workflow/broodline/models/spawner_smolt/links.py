"""What ties populations together: traps that count several, and spawners moved between them."""

import numpy as np
import pandas as pd

from broodline.errors import Place, Problem, Problems
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing

CARRIED_ON = ["pop", "A", "F_rate"]


def with_upstream(rows: pd.DataFrame, upstream: dict[str, list[str]], notes: list[Note]) -> pd.DataFrame:
    """Carry each upstream population on, uncounted, to the last count of the trap below it."""
    problems, parts = Problems(), dict(list(rows.groupby("pop", sort=False)))
    for trap, above in upstream.items():
        if unknown := [name for name in (trap, *above) if name not in parts]:
            problems.append(
                Problem(f"upstream names {listing(unknown)}, but the populations are {listing(list(parts))}.")
            )
            continue
        years = parts[trap].dropna(subset="M_obs")["year"]
        if trap in above or years.empty:
            fault = "is listed as upstream of itself" if trap in above else "has no smolt count (M_obs)"
            problems.append(Problem(f"upstream: {trap} {fault}."))
            continue
        notes.append(
            Note(
                "traps of several populations",
                f"{trap}: its smolt counts are taken to include those of {listing(above)}.",
            )
        )
        for name in above:
            own = parts[name]
            if own["year"].min() > years.min():
                problems.append(
                    Problem(
                        f"upstream: the trap of {trap} counted smolts in {years.min()}, before {name} begins"
                        f" in {own['year'].min()}. Blank the M_obs of {trap} before that year."
                    )
                )
            if later := list(range(own["year"].max() + 1, years.max() + 1)):
                empty = pd.DataFrame({"year": later, **own.iloc[-1][CARRIED_ON].to_dict()})
                empty = empty.assign(
                    take=0.0, broodstock=0.0, caught=0.0, mixed=False, n_W_obs=0.0, n_H_obs=0.0
                )
                parts[name] = pd.concat([own, empty])
                notes.append(
                    Note(
                        "carried on uncounted",
                        f"{name}: carried on to {later[-1]} with no counts or removals by number.",
                    )
                )
    problems.raise_any()
    return pd.concat(parts.values(), ignore_index=True)


def with_moved(rows: pd.DataFrame, moved: Json | None, notes: list[Note]) -> pd.DataFrame:
    """Add the column `added`: spawners from elsewhere. Fish put back at home come off the take.

    No fish that was moved stays in `broodstock`, which is then what a hatchery kept.
    """
    if not moved:
        return rows.assign(added=0.0)
    moves, problems = pd.DataFrame(moved), Problems()
    row_of = {key: i for i, key in enumerate(zip(rows["pop"], rows["year"], strict=True))}
    added, take, pops = np.zeros(len(rows)), rows["take"].to_numpy(copy=True), list(rows["pop"].unique())
    left, unused = rows["B_take_obs"].fillna(0).to_numpy(copy=True), []
    for year, source, site, n in moves[["year", "from_pop", "to_pop", "n_moved"]].itertuples(index=False):
        place, outside = (
            Place(f"the moved table's row of {n:g} fish to {site} in {year:.0f}"),
            pd.isna(source),
        )
        if unknown := [name for name in ([site] if outside else [source, site]) if name not in pops]:
            problems.append(
                place.problem_that(f"names {listing(unknown)}, but the populations are {listing(pops)}.")
            )
            continue
        if (source, year) in row_of:
            left[row_of[source, year]] -= n
            if left[row_of[source, year]] < -1e-6:
                problems.append(
                    place.problem_that(
                        f"takes more from {source} than its B_take_obs, which must include them."
                    )
                )
        if (site, year) not in row_of:
            unused.append(f"{site} in {year:.0f}")
        elif source == site:
            take[row_of[site, year]] -= n
        else:
            added[row_of[site, year]] += n
    problems.raise_any()
    if unused:
        notes.append(
            Note(
                "moves outside the years",
                f"Fish moved to {listing(sorted(set(unused)))} are not used: that is outside its years.",
            )
        )
    notes.append(
        Note(
            "moved spawners",
            f"{added.sum():,.0f} moved spawners lay eggs where they were put, at the ages of the fish there.",
        )
    )
    kept = np.where(rows["B_take_obs"].isna(), rows["broodstock"], np.where(left < 1e-6, 0, left))
    return rows.assign(added=added, take=np.where(take < 1e-6, 0, take), broodstock=kept)
