"""The fish table: from the files that an agency keeps to one row a population and year."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from broodline.errors import InputError, Problem, suggest
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.column_uses import Use, settled
from broodline.tables.columns import Table
from broodline.tables.files.grid import Grid
from broodline.tables.stock import conversions, opening, siblings
from broodline.tables.stock.ages import age_classes
from broodline.tables.stock.assignment import assign
from broodline.tables.stock.broods import are_shares
from broodline.tables.stock.fish_columns import populations
from broodline.tables.stock.format_1 import OldRules
from broodline.tables.stock.joining import join
from broodline.tables.stock.opening import File
from broodline.tables.stock.reading import Options
from broodline.tables.stock.shapes import Part, read_by_population, read_part

MOST_YEARS = 1_000
MOST_POPULATIONS = 500
IN_PAIRS = ("pop", "year", "S_obs", "recruits", "tau_S_obs", "A")


def read_files(sources: Sequence[Path | Grid], options: Options) -> Table:
    """The tidy table of one or more files, of any of the shapes in docs/tables.md."""
    given = options.keys.get("fish")
    entries = given if isinstance(given, list) and len(given) == len(sources) else [given] * len(sources)
    files: list[File] = []
    for source, entry in zip(sources, entries, strict=True):
        files += (own := opening.opened(source, options.for_file(entry)))
        for name in entry.get("where", {}) if isinstance(entry, dict) else []:
            opening.require_column(name, own)
    for name in options.keys.get("where", {}):
        opening.require_column(name, files)
    files = opening.picked(files, options) if options.populations else files
    if options.asks or not options.needs_spawners or options.keys.get("shape") == "unknown":
        return _read(files, options)
    try:
        table = _read(files, options)
    except InputError as error:
        if plain := _by_headers(files, options, error.records[0]):
            return plain
        raise
    return (_by_headers(files, options, table.problems[0]) if table.problems else None) or table


def returns_alone(sources: Sequence[Path | Grid], options: Options) -> bool:
    """Whether the files plainly hold returns, and nothing that could be spawners.

    Returns with no ages count only if the study has covariates to forecast them by.
    """
    try:
        table = read_files(sources, replace(options, needs_spawners=False))
    except InputError as error:
        return isinstance(error, siblings.RunsOrBroods)
    as_sample = any(use.column == use.taken_as and age_classes([use.column]) for use in table.uses)
    doubtful = table.frame["S_obs"].notna().any() or any(use.doubt for use in _not_settled(table, options))
    has_use = age_classes(table.frame) or options.keys.get("covariates")
    return bool(has_use) and not doubtful and not as_sample


def _not_settled(table: Table, options: Options) -> list[Use]:
    named = [*options.keys.get("ignore", []), *options.covariate_columns]
    return settled(table.uses, map(str, named), {})


def _by_headers(files: list[File], options: Options, doubt: Problem) -> Table | None:
    """The table as its headers alone give it, if that can be fitted: a study that has run must still run."""
    with contextlib.suppress(InputError):
        table = _read([(grid, replace(own, by_numbers=False)) for grid, own in files], options)
        fits = (
            age_classes(table.frame)
            or "recruits" in table.frame
            or {"ages", "age_shares"} & set(options.keys)
        )
        if fits and not table.problems:
            doubt = doubt.followed_by("Until that is settled, the table is read by its headers alone.")
            table.cautions.insert(0, Note.from_problem("read by its headers alone", doubt))
            return table
    return None


def _read(files: list[File], options: Options) -> Table:
    grid, own = files[0]
    reading = assign(grid, own, {}, len(files) == 1)
    guessed = [name for headers in reading.fields.values() for name in headers if name in reading.guessed]
    if not reading.old.doubts_are_cautions or not guessed or not _fault(files, options, {}):
        return _tidy(files, options, {})
    # In format 1 these columns were not read, so one that cannot be read is a caution and not a refusal.
    refused = dict.fromkeys(guessed, "")
    if _fault(files, options, refused):
        return _tidy(files, options, {})
    for name in guessed:
        del refused[name]
        if fault := _fault(files, options, refused):
            refused[name] = f"it could not be read: {(fault.detail or fault.text).rstrip('.')}"
    return _tidy(files, options, refused)


def _fault(files: list[File], options: Options, refused: dict[str, str]) -> Problem | None:
    try:
        return next(iter(_tidy(files, options, refused).problems), None)
    except InputError as error:
        return error.records[0]


def _tidy(files: list[File], options: Options, refused: dict[str, str]) -> Table:
    parts = _parts(files, options, refused)
    table = join([part.table for part in parts], options.keys.get("fishery") == "shared")
    conversions.settle_origin(table)
    _check_table(table, options)
    if "recruits" in table.frame:
        _settle_pairs(table, options, parts[0].reading.old)
    stated = "fish" if any(part.ages_are_fish for part in parts) else options.keys.get("age_values")
    if not {"S_obs", "run"} & set(table.frame):
        stated = "fish"
        conversions.require_every_age(table)
    if "S_obs" not in table.frame:
        table.frame["S_obs"] = float("nan")
    conversions.settle_ages(table, stated, parts[0].reading.old, options.needs_spawners)
    conversions.settle_harvest(table, options.exact_harvest)
    conversions.settle_errors(table, options.exact_harvest)
    for name in options.unusable:
        conversions.leave_out(table, name, "this family of models has no use for it")
    table.frame = _every_year(table, options)
    return table


def _parts(files: list[File], options: Options, refused: dict[str, str]) -> list[Part]:
    """Files that name their populations come first: another may have a column for each of them."""
    parts: list[Part] = []
    names = list(options.populations)
    if len(files) > 1:
        files = sorted(files, key=lambda file: "pop" not in assign(file[0], file[1], refused, False).fields)
    for grid, own in files:
        has_spawners = any("S_obs" in part.table.frame for part in parts)
        part = read_by_population(grid, own, names) if names and not has_spawners else None
        parts.append(part or read_part(grid, own, refused, len(files) == 1))
        names += [name for name in populations(parts[-1].table.frame) if name]
    return parts


def _check_table(table: Table, options: Options) -> None:
    frame = table.frame
    first, last = frame["year"].min(), frame["year"].max()
    causes = []
    if not options.needs_spawners:
        ages = list(age_classes(frame))
        if not {"S_obs", "run"} & set(frame) and (not ages or are_shares(frame[ages])):
            causes = [
                "has no returns in numbers of fish, by age or in total. Name each year's total in the study"
                " file, as in `columns: {run: ...}`. Totals by brood year also need the one age at which"
                " they return, as in `ages: [3]`."
            ]
    elif "S_obs" not in frame and not ("run" in frame and {"catch", "F_rate"} & set(frame)):
        unused = [use.column[:40] for use in table.uses if not use.taken_as][:20]
        hint = suggest("S_obs", unused, "Is it the column", "Not yet used are") if unused else ""
        causes = [
            f"has no header row with the column S_obs. {hint} Name the column of spawners in the study file,"
            " as in `columns: {S_obs: ...}`; if each population has one, list them under `populations`."
            " If the table has only returns, `family: returns` forecasts them."
        ]
    if last - first >= MOST_YEARS:
        causes.append(f"runs from {first:.0f} to {last:.0f}, over the limit of {MOST_YEARS:,} years.")
    if "pop" in frame and frame["pop"].nunique() > MOST_POPULATIONS:
        causes.append(f"has more than the limit of {MOST_POPULATIONS} populations.")
    if causes:
        raise InputError(*map(table.place.problem_that, causes), *table.problems)


def _settle_pairs(table: Table, options: Options, old: OldRules) -> None:
    """Recruits with no ages are spawner-recruit pairs, which have no use for harvest or origin."""
    frame, ages = table.frame, list(age_classes(table.frame))
    if ages and "pop" in frame and options.pairs and not old.rows_are_return_years:
        unaged = (
            frame[ages].isna().all(axis=1).groupby(frame["pop"]).transform("all") & frame["recruits"].notna()
        )
        if unaged.any():
            frame["recruits"] = frame["recruits"].where(unaged)
            table.notes.append(
                Note(
                    "populations with no ages",
                    f"{table.name}: with no ages, {listing(frame['pop'][unaged].unique())} can be fitted only"
                    " as spawner-recruit pairs.",
                    table.place.file,
                )
            )
            return
    if ages or not options.pairs or (old.rows_are_return_years and "ages" in options.keys):
        conversions.leave_out(table, "recruits", "recruits are worked out from each year's run")
        return
    for name in [name for name in table.frame if name not in (*IN_PAIRS, "cv_S")]:
        conversions.leave_out(table, name, "spawner-recruit pairs are fitted as they stand")
    table.notes.append(
        Note(
            "pairs",
            f"{table.name} was read as spawner-recruit pairs, so its years are brood years.",
            table.place.file,
        )
    )


def _every_year(table: Table, options: Options) -> pd.DataFrame:
    ages = age_classes(table.frame)
    by_age = sorted(ages, key=lambda name: (ages[name].freshwater is not None, ages[name]))
    order = dict.fromkeys(["pop", "year", "S_obs", *by_age, *options.fields])
    parts = []
    for name, rows in populations(table.frame).items():
        years = pd.RangeIndex(rows["year"].min(), rows["year"].max() + 1, name="year")
        line = years[::2] if rows["year"].mod(2).nunique() == 1 and len(rows) > 2 else years
        if skipped := sorted(set(line) - set(rows["year"])):
            table.notes.append(
                Note(
                    "years with no row",
                    f"{table.name} has no row for {year_list(skipped)}{f' ({name})' if name else ''}: read as"
                    " years with no data.",
                    table.place.file,
                )
            )
        whole = rows.set_index("year").reindex(years).reset_index()
        parts.append(whole.assign(pop=name) if name else whole)
    return pd.concat(parts, ignore_index=True)[[name for name in order if name in table.frame]]
