"""Ages, however they are kept, as a sample of known weight with a column for each total age."""

import numpy as np
import pandas as pd

from broodline.notes import Note
from broodline.tables.columns import Table
from broodline.tables.read.broods import MINOR
from broodline.tables.read.conversions import leave_out, note_years
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.fish_columns import REPEATS, age_column, values_of

EFFECTIVE_SIZE = 100  # fish, for ages that come with no sample size


def settle_ages(table: Table, kind: str | None, weighed_by_size: bool) -> None:
    """Unless they will be `weighed_by_size`, the weight given to the whole run is not worth a note."""
    classes = _one_set_of_ages(table)
    frame = table.frame
    if not classes:
        leave_out(table, "n_eff", "there are no ages")
        leave_out(table, REPEATS, "there are no ages of first-time spawners beside them")
        return
    weighed = [*classes, REPEATS] if REPEATS in frame else classes
    if kind != "sample":
        _require_every_age(table, weighed)
    aged = frame[weighed]
    totals = aged.sum(axis=1, min_count=1)
    if kind == "fish" and "run" not in frame:
        frame["run"] = totals.where(totals > 0)
    sizes = values_of(frame, "n_eff")
    if kind != "sample":
        if weighed_by_size and (sizes.isna() & (totals > 0)).any():
            what = "numbers in the whole run" if kind == "fish" else kind
            years = "each year's without n_eff" if sizes.notna().any() else "each year's"
            text = (
                f"{table.name}: the ages were taken as {what}, and {years} given the weight of a sample of"
                f" {EFFECTIVE_SIZE} fish. Give effective sample sizes in a column n_eff to change that."
            )
            table.notes.append(Note("weight of the ages", text, table.place.file))
        sizes = sizes.fillna(EFFECTIVE_SIZE)
    note_years(table, (sizes == 0) & (totals > 0), "n_eff is 0 in {}, so those ages have no weight.")
    frame[weighed] = aged.mul((sizes / totals.where(totals > 0)).fillna(1), axis=0).round(9)
    by_total: dict[int, list[str]] = {}
    for name, age in age_classes(classes).items():
        by_total.setdefault(age.total, []).append(name)
    sums = {age_column(total): frame[names].sum(axis=1, min_count=1) for total, names in by_total.items()}
    table.frame = frame.assign(**sums).drop(columns="n_eff", errors="ignore")


def _require_every_age(table: Table, names: list[str]) -> None:
    """A blank is a zero only if its age is rare, or if the other ages make up the whole."""
    frame = table.frame
    aged, pops = frame[names], frame.get("pop", 0 * frame["year"])
    totals = aged.sum(axis=1, min_count=1)
    usual = aged.div(totals, axis=0).groupby(pops).transform("mean").fillna(0)
    in_order = aged.loc[frame["year"].sort_values().index].groupby(pops)
    between = (in_order.ffill().notna() & in_order.bfill().notna()).reindex(aged.index)

    def make(whole: pd.Series | float) -> pd.Series:
        return (totals / whole - 1).abs() < 0.005

    # A spreadsheet's total of a row proves nothing about the ages that are yet to be filled in.
    is_summed = make(values_of(frame, "run"))
    unproven = aged.isna() & ~between.mul(is_summed, axis=0)
    spawners = values_of(frame, "S_obs")
    is_whole = make(1) | make(100) | make(spawners) | make(spawners + values_of(frame, "catch"))
    lacking = (usual * unproven).sum(axis=1).where(totals.notna() & ~is_whole, 0)
    unknown = lacking >= MINOR
    note_years(
        table, unknown, "An age is blank in {}, so the ages of that run are unknown. Write 0 for none."
    )
    note_years(
        table,
        ~unknown & (lacking > 0),
        f"An age that makes under {MINOR:.0%} of returns is blank in {{}}, and was taken as 0.",
    )
    frame.loc[unknown, names] = np.nan
    if "run" in frame:
        frame["run"] = frame["run"].mask(unknown & is_summed)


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
