"""From the measures that agencies keep to those of the tidy table: ages, harvest, origin and errors."""

from dataclasses import replace

import numpy as np
import pandas as pd

from broodline.notes import Note
from broodline.project.text import year_list
from broodline.tables.column_uses import Use
from broodline.tables.columns import Table
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.broods import agree, are_shares
from broodline.tables.stock.fish_columns import REPEATS, age_column, values_of
from broodline.tables.stock.format_1 import OldRules

EFFECTIVE_SIZE = 100  # fish, for ages that come with no sample size
LARGE_SAMPLE = 1_000  # fish aged in a typical year: beyond this, ages may well be the whole run
LEAST_CV = 0.01
COMMON_AGE = 0.1  # of the return


def leave_out(table: Table, name: str, why: str) -> None:
    """Take a column out of the tidy table, and say so in the account."""
    table.frame = table.frame.drop(columns=name, errors="ignore")
    table.uses = [
        Use.unused(use.place, use.column, why) if use.taken_as == name else use for use in table.uses
    ]


def note_years(table: Table, rows: pd.Series, text: str) -> None:
    """A note for each population that has such rows, with their years in place of {}. `text` is its topic."""
    chosen = table.frame[rows]
    for pop, years in chosen["year"].groupby(chosen.get("pop", lambda _: "")):
        table.population_notes.setdefault(str(pop), []).append(
            Note(text, text.format(year_list(years)), table.place.file)
        )


def settle_ages(table: Table, stated: str | None, old: OldRules, weighed_by_size: bool = True) -> None:
    """Leave ages as a sample of known weight, with a column for each total age.

    Unless they will be `weighed_by_size`, the weight given to the whole run is not worth a note.
    """
    classes = _one_set_of_ages(table)
    frame = table.frame
    if not classes:
        leave_out(table, "n_eff", "there are no ages")
        leave_out(table, REPEATS, "there are no ages of first-time spawners beside them")
        return
    weighed = [*classes, REPEATS] if REPEATS in frame else classes
    aged = frame[weighed]
    totals = aged.sum(axis=1, min_count=1)
    kind = stated or _kind_of_ages(table, aged, old)
    if stated == "fish" and "run" not in frame:
        frame["run"] = totals.where(totals > 0)
    sizes = values_of(frame, "n_eff")
    if kind != "sample":
        if weighed_by_size and (sizes.isna() & (totals > 0)).any():
            what = {"fish": "as numbers in the whole run", "shares": "as shares"}.get(kind, kind)
            table.notes.append(
                Note(
                    "weight of the ages",
                    f"{table.name}: the ages were taken {what}, and each"
                    f" year's{' without n_eff' if sizes.notna().any() else ''} given the weight of a sample"
                    f" of {EFFECTIVE_SIZE} fish. Give effective sample sizes in a column n_eff to change"
                    " that.",
                    table.place.file,
                )
            )
        sizes = sizes.fillna(EFFECTIVE_SIZE)
    note_years(table, (sizes == 0) & (totals > 0), "n_eff is 0 in {}, so those ages have no weight.")
    frame[weighed] = aged.mul((sizes / totals.where(totals > 0)).fillna(1), axis=0).round(9)
    by_total: dict[int, list[str]] = {}
    for name, age in age_classes(classes).items():
        by_total.setdefault(age.total, []).append(name)
    sums = {age_column(total): frame[names].sum(axis=1, min_count=1) for total, names in by_total.items()}
    table.frame = frame.assign(**sums).drop(columns="n_eff", errors="ignore")


def require_every_age(table: Table) -> None:
    """Where the ages are the whole return, a year that lacks a common age has none. A rare one is 0."""
    frame = table.frame
    fish = frame[list(age_classes(frame))]
    usual = fish.groupby(frame.get("pop", 0 * frame["year"])).transform("mean").fillna(0)
    lacking = (usual * fish.isna()).sum(axis=1) / usual.sum(axis=1)
    unknown, some = lacking >= COMMON_AGE, fish.notna().any(axis=1)
    note_years(
        table, some & unknown, "A common age is blank in {}, so that return is unknown. Write 0 for none."
    )
    note_years(table, some & ~unknown & (lacking > 0), "A rare age is blank in {}, and was taken as 0.")
    frame.loc[unknown, fish.columns] = np.nan


def _one_set_of_ages(table: Table) -> list[str]:
    """Freshwater ages stand in for total ages only where they add up to them."""
    frame, classes = table.frame, age_classes(table.frame)
    totals = [name for name, age in classes.items() if age.freshwater is None]
    finer = [name for name in classes if name not in totals]
    if not totals or not finer:
        return list(classes)
    sums = frame[finer].T.groupby([age_column(classes[name].total) for name in finer]).sum().T
    if set(sums) == set(totals) and np.allclose(sums[totals], frame[totals].fillna(0)):
        return finer
    for name in finer:
        leave_out(table, name, "they do not add up to the total ages, which were used")
    return totals


def _kind_of_ages(table: Table, aged: pd.DataFrame, old: OldRules) -> str:
    frame, totals = table.frame, aged.sum(axis=1)
    whole = not (aged % 1 > 0).any(axis=None)
    if are_shares(aged) and not (whole and old.ages_are_a_sample):
        return "shares"
    spawners = values_of(frame, "S_obs")
    fished = (spawners + values_of(frame, "B_take_obs").fillna(0)) / (
        1 - values_of(frame, "F_rate").fillna(0)
    )
    returned = values_of(frame, "run").fillna(fished + values_of(frame, "catch").fillna(0))
    large = totals[totals > 0].median() > LARGE_SAMPLE
    if (large or not old.ages_are_a_sample) and (agree(totals, returned) or agree(totals, spawners)):
        return "fish"
    excess = (totals / returned)[(totals > 0) & (returned > 0)]
    if excess.median() > 1.1:
        problem = table.place.problem(
            f"more fish are aged than returned in {(excess > 1).sum()} of {len(excess)} years, so the ages"
            " are not a sample. If they are each brood's returns, map the years as `brood_year` under"
            " `columns`. If they are each year's run, add `age_values: fish`.",
            columns=table.headers(*aged),
        )
        if old.doubts_are_cautions:
            table.cautions.append(Note.from_problem("more fish aged than returned", problem))
        else:
            table.problems.append(problem)
        return "shares"
    if large and "n_eff" not in frame:
        table.notes.append(
            Note(
                "large age samples",
                f"{table.name}: about {totals[totals > 0].median():,.0f} fish are aged a year, and each"
                " counts as an independent sample. If these are expanded numbers, add `age_values: shares`.",
                table.place.file,
            )
        )
    return "sample"


def settle_origin(table: Table) -> None:
    if {"S_wild", "S_hatchery"} & set(table.frame):
        _from_numbers_by_origin(table)
    frame = table.frame
    if "p_wild" in frame:
        frame["p_HOS"] = values_of(frame, "p_HOS").fillna((1 - frame.pop("p_wild")).round(12))


def _from_numbers_by_origin(table: Table) -> None:
    frame = table.frame
    wild, hatchery, total = (values_of(frame, name) for name in ("S_wild", "S_hatchery", "S_obs"))
    if "S_hatchery" not in frame and "S_obs" not in frame:
        table.cautions.append(
            Note(
                "only wild spawners",
                f"{table.name} counts only wild spawners, so any hatchery fish that spawned are left out.",
                table.place.file,
            )
        )
    frame["S_obs"] = total = total.fillna(
        wild + (hatchery.fillna(0) if "S_hatchery" in frame or "S_obs" not in frame else np.nan)
    )
    table.refuse(
        (wild > 1.02 * total + 1) | (hatchery > 1.02 * total + 1),
        "the spawners of one origin are more than all the spawners. Mend one of them.",
    )
    share = (hatchery / total).fillna(1 - wild / total).clip(0, 1).round(12)
    frame["p_HOS"] = values_of(frame, "p_HOS").fillna(share.where(total > 0))
    table.frame = frame.drop(columns=["S_wild", "S_hatchery"], errors="ignore")


def settle_errors(table: Table, exact_harvest: bool = True) -> None:
    """The CV of spawners, as the SD of their log."""
    frame = table.frame
    if "cv_S" in frame:
        cv = frame.pop("cv_S")
        note_years(table, (cv == 0) & (frame["S_obs"] > 0), f"A CV of 0 in {{}} was taken as {LEAST_CV}.")
        sd = np.sqrt(np.log1p(cv.mask(cv == 0, LEAST_CV) ** 2))
        frame["tau_S_obs"] = values_of(frame, "tau_S_obs").fillna(sd)
    for name in ("cv_catch", "cv_run") if exact_harvest else ():
        table.uses = [
            replace(use, taken_as="", remark="harvest is taken as exact") if use.taken_as == name else use
            for use in table.uses
        ]


def settle_harvest(table: Table, exact_harvest: bool = True) -> None:
    """Fill in the catch, or the spawners, from the run. The run stays only if it says more than they do."""
    frame = table.frame
    if "run" not in frame:
        return
    run, taken = frame["run"], values_of(frame, "B_take_obs").fillna(0)
    catch, rate = values_of(frame, "catch"), values_of(frame, "F_rate")
    left = run * (1 - rate.fillna(0)) - catch.fillna(0) - taken
    implied = values_of(frame, "S_obs").isna() & (catch.notna() | rate.notna()) & (left > 0)
    note_years(table, implied, "Spawners in {} were taken as the run less the harvest.")
    frame["S_obs"] = spawners = values_of(frame, "S_obs").mask(implied, left)
    gap = (run - spawners - taken).round(6)
    needed = gap.notna() & catch.isna() & rate.isna()
    noisy = values_of(frame, "cv_run").notna() & (
        not exact_harvest
    )  # the model sets such a run against the count
    needed &= ~noisy | (values_of(frame, "cv_catch").notna() & (gap > 0))
    if (gap < np.where(noisy, -0.5, -0.05) * spawners).sum() > gap.count() / 2:
        table.problems.append(
            table.place.problem(
                "the run is under the spawners in most years. Give both in the same unit, or list the run"
                " under `ignore` if it is not the spawners plus the harvest.",
                columns=table.headers("run", "S_obs"),
            )
        )
    note_years(
        table,
        needed & (gap < -0.001 * spawners),
        "The run is under the spawners in {}, so no harvest was taken there.",
    )
    note_years(
        table,
        ~needed & ~noisy & ((left - spawners).abs() > 0.05 * run),
        "Spawners and harvest do not add up to the run in {}. They were used, and the run was not.",
    )
    if needed.any():
        sampled = values_of(frame, "n_H_obs") / (values_of(frame, "n_H_obs") + values_of(frame, "n_W_obs"))
        hatchery = sampled.fillna(values_of(frame, "p_HOS")).fillna(0)
        frame["catch"] = catch.mask(needed, gap.clip(lower=0) * (1 - hatchery))
        text = (
            f"{table.name}: harvest was taken as the run less the spawners, so it includes any deaths on the"
            " way."
        )
        if hatchery.any():
            text += " The run was taken to hold hatchery fish in their share of the spawners."
        table.notes.append(Note("harvest from the run", text, table.place.file))
    rest = (frame["S_obs"] + taken + values_of(frame, "catch")).where(frame["S_obs"].notna())
    if "cv_run" not in frame and np.allclose(run, rest, rtol=1e-6, equal_nan=True):
        del frame["run"]
