"""A study's fish table as the series that are each fitted alone."""

import pandas as pd

from broodline.errors import InputError, suggest
from broodline.models.family import TableSource, fish_files
from broodline.models.spawner_recruit.inputs import fishery
from broodline.models.spawner_recruit.inputs.stock import check_length, stock_definition, stock_of
from broodline.models.spawner_recruit.pairs.series import pairs_definition, pairs_of
from broodline.notes import Note, left_out
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import year_list
from broodline.tables.columns import Column, Table
from broodline.tables.fish import read_files
from broodline.tables.read.options import Options
from broodline.tables.stock.fish_columns import (
    REPEATS,
    age_column,
    ages_in,
    index_columns,
    is_pairs,
    populations,
    values_of,
)

UNUSABLE = ("M_obs", "tau_M_obs")
LINES = ("even", "odd")


def options_for(keys: Json) -> Options:
    return Options(
        keys, [Column(REPEATS, "aged")], UNUSABLE, pairs=True, exact_harvest=False, takes_indices=True
    )


def _check_indices(study: Study, table: Table) -> None:
    headers = [use.column for use in table.uses if not use.taken_as]
    for name, entry in study.get("indices", {}).items():
        for key, ours in zip(("column", "cv"), index_columns(name), strict=True):
            if isinstance(entry.get(key), str) and not any(use.taken_as == ours for use in table.uses):
                table.problems.append(
                    study.where("indices", name).problem(
                        f'{table.name} has no column "{entry[key]}" that is free to be its {key}.'
                        f" {suggest(entry[key], headers)}"
                    )
                )


def read(study: Study, sources: dict[str, TableSource]) -> Table:
    table = read_files(fish_files(study, sources), options_for(study.values))
    _check_indices(study, table)
    all_pairs = "recruits" in table.frame and not ages_in(table.frame.columns)
    if all_pairs and study.get("lines") == "separate":
        raise InputError(
            study.where("lines").problem("`lines` needs the age of return too: add `ages: [2]`.")
        )
    if not all_pairs and fishery.is_shared(study.values) and len(populations(table.frame)) > 1:
        if not table.problems:
            fishery.share_out(table, study.values)
        return table
    parts = {}
    for pop, rows in populations(table.frame).items():
        if is_pairs(rows):
            parts[pop] = rows
            continue
        for name, line in _lines(study, table, pop, rows).items():
            parts[name] = _from_first_data(line, table.population_notes.setdefault(name, []))
    faults = {name: fault for name, rows in parts.items() if (fault := _fault(study, rows))}
    if len(faults) < len(parts) and not study.get("populations"):
        for name, fault in faults.items():
            del parts[name]
            table.cautions.append(left_out(table.place, name, fault))
    table.frame = pd.concat(parts.values(), ignore_index=True)
    return table


def _lines(study: Study, table: Table, pop: str, rows: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Fish that all return at age 2 make two stocks that never meet, of odd years and of even years."""
    seen = [age for age in ages_in(rows.columns) if rows[age_column(age)].sum() > 0]
    ages = seen or study.get("ages") or ages_in(rows.columns)
    if ages != [2] and study.get("lines") == "separate":
        raise InputError(
            study.where("lines").problem("only fish that all return at age 2 form separate lines.")
        )
    parity = rows["year"] % 2
    if ages != [2] or study.get("lines") == "pooled" or parity[rows["S_obs"] > 0].nunique() < 2:
        return {pop: rows}
    text = (
        f"{table.name}: all fish return at age 2, so odd and even years were fitted apart. Add"
        " `lines: pooled` to the study file for one curve."
    )
    note = Note("odd and even lines", text, table.place.file, key="lines")
    if note not in table.notes:
        table.notes.append(note)
    lines = {}
    for remainder, line in rows.groupby(parity):
        name = f"{pop} {LINES[remainder]}".strip()
        lines[name] = line.assign(pop=name)[["pop", *line.columns.drop("pop", errors="ignore")]]
        table.population_notes[name] = list(table.population_notes.get(pop, []))
    return lines


def _from_first_data(rows: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """Years before any count or sample tell the model nothing, and are hard to sample."""
    sampled = rows.reindex(columns=[*map(age_column, ages_in(rows.columns)), "n_W_obs", "n_H_obs"]).sum(
        axis=1
    )
    indexed = rows.filter(regex="^index_").notna().any(axis=1)
    informed, lack = rows["S_obs"].notna() | (sampled > 0), "no count and no sample"
    if (run := values_of(rows, "run")).notna().any() and rows["S_obs"].notna().any():
        oldest = max([*ages_in(rows.columns), 1])
        informed = rows["S_obs"].notna() & (rows["year"] >= rows["year"][run.notna()].min() - oldest)
        informed |= rows["S_obs"].notna() & (
            values_of(rows, "catch").notna() | values_of(rows, "F_rate").notna()
        )
        lack = "no count of spawners whose return is known"
    kept = (informed | indexed).cummax()
    if kept.all() or not kept.any():
        return rows
    notes.append(
        Note(
            f"first years have {lack}",
            f"The years {year_list(rows['year'][~kept])} have {lack}, and were dropped.",
        )
    )
    return rows[kept]


def _fault(study: Study, rows: pd.DataFrame) -> str:
    try:
        if is_pairs(rows):
            pairs_of(pairs_definition(rows))
        elif study.get("pooling") != "partial":
            check_length(stock_of(stock_definition(rows, study.values)))
        elif not (rows["S_obs"] > 0).any() or len(rows) <= max(
            ages_in(rows.columns) or study.get("ages", [0])
        ):
            return "it has no count above zero, or no complete brood."
    except InputError as error:
        return error.problems[0]
    return ""
