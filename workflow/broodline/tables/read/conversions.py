"""From the measures that agencies keep to those of the tidy table: harvest, origin and errors."""

from dataclasses import replace

import numpy as np
import pandas as pd

from broodline.notes import Note
from broodline.project.text import year_list
from broodline.tables.column_uses import Use
from broodline.tables.columns import Table
from broodline.tables.read.amounts import note_blank_parts
from broodline.tables.stock.fish_columns import values_of

LEAST_CV = 0.01


def leave_out(table: Table, name: str, why: str) -> None:
    """Take a column out of the tidy table, and say so in the account."""
    table.frame = table.frame.drop(columns=name, errors="ignore")
    table.uses = [Use(use.place, use.column, "", why) if use.taken_as == name else use for use in table.uses]


def note_years(table: Table, rows: pd.Series, text: str) -> None:
    """A note for each population that has such rows, with their years in place of {}. `text` is its topic."""
    chosen = table.frame[rows]
    for pop, years in chosen["year"].groupby(chosen.get("pop", lambda _: "")):
        table.population_notes.setdefault(str(pop), []).append(
            Note(text, text.format(year_list(years)), table.place.file)
        )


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
        total = wild
    elif "S_wild" in frame:
        total = total.fillna(wild + hatchery)
        note_blank_parts(
            table, total.isna() & (wild.notna() | hatchery.notna()), table.headers("S_wild", "S_hatchery")
        )
    frame["S_obs"] = total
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
    if (both := (values_of(frame, "catch") > 0) & (values_of(frame, "F_rate") > 0)).any():
        frame["F_rate"] = frame["F_rate"].mask(frame["catch"].notna())
        note_years(table, both, "Both a catch and a rate are given in {}. The catch was used.")
        if frame["F_rate"].isna().all():
            leave_out(table, "F_rate", "the catch was used")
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
                plain="the run is under the spawners in most years. Give the unit of each, or set the run to"
                ' "Not used" if it is not the spawners plus the harvest.',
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
