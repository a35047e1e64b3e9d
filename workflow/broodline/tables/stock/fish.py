"""The fish table: from the files that an agency keeps to one row a population and year."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from broodline.errors import InputError, suggest
from broodline.project.text import listing, year_list
from broodline.tables.columns import Column, Table
from broodline.tables.files.grid import Grid, header_key, read_grid
from broodline.tables.stock import conversions
from broodline.tables.stock.ages import age_classes, heading
from broodline.tables.stock.assignment import Options, as_text, assign
from broodline.tables.stock.fish_columns import HEADER as HEADER
from broodline.tables.stock.fish_columns import OLDEST_AGE as OLDEST_AGE
from broodline.tables.stock.fish_columns import OPTIONAL as OPTIONAL
from broodline.tables.stock.fish_columns import age_column as age_column
from broodline.tables.stock.fish_columns import ages_in as ages_in
from broodline.tables.stock.fish_columns import populations as populations
from broodline.tables.stock.format_1 import OldRules
from broodline.tables.stock.joining import join
from broodline.tables.stock.shapes import Part, read_by_population, read_part
from broodline.tables.stock.synonyms import meaning

MOST_YEARS = 1_000
MOST_POPULATIONS = 500
IN_PAIRS = ("pop", "year", "S_obs", "recruits", "tau_S_obs", "A")


def read_fish(grid: Grid, decimal: str | None = None, extra: Sequence[Column] = ()) -> Table:
    """Check a fish table and make it tidy: sorted, with a blank row for each skipped year."""
    return read_files([grid], Options({"decimal": decimal}, extra))


def read_files(sources: Sequence[Path | Grid], options: Options) -> Table:
    """The tidy table of one or more files, of any of the shapes in docs/tables.md."""
    grids = [open_grid(source, options) if isinstance(source, Path) else source for source in sources]
    grids = _picked(grids, options) if options.populations else grids
    reading = assign(grids[0], options, {}, len(grids) == 1)
    guessed = [name for headers in reading.fields.values() for name in headers if name in reading.guessed]
    if not reading.old.doubts_are_cautions or not guessed or not _fault(grids, options, {}):
        return _tidy(grids, options, {})
    # In format 1 these columns were not read, so one that cannot be read is a caution and not a refusal.
    refused = dict.fromkeys(guessed, "")
    if _fault(grids, options, refused):
        return _tidy(grids, options, {})
    for name in guessed:
        del refused[name]
        if fault := _fault(grids, options, refused):
            refused[name] = f"it could not be read: {fault.removeprefix(grids[0].name).strip(',: .')}"
    return _tidy(grids, options, refused)


def open_grid(path: Path, options: Options) -> Grid:
    """The table under the likeliest header: one with our own names, else with the most that we know."""
    mapped = {header_key(name): ours for ours, names in options.mapped.items() for name in names}

    def known(keys: set[str]) -> set[str]:
        return {mapped.get(key) or meaning(key) or ("ages" if heading(key) else "") for key in keys} - {""}

    def dated(keys: set[str]) -> bool:
        return len(keys - {""}) > 1 and bool(known(keys) & {"year", "brood_year"})

    encoding = options.keys.get("encoding")
    for test in (lambda keys: {"year", "s_obs"} <= keys, lambda keys: dated(keys) and len(known(keys)) > 1):
        with contextlib.suppress(InputError):
            return read_grid(path, HEADER, test, encoding)
    try:
        return read_grid(path, options.mapped.get("year", ["year"]), dated, encoding)
    except InputError as error:
        hint = " Name the column of years in the study file, as in `columns: {year: ...}`."
        raise InputError(f"{error}{hint * ('no header row' in str(error))}") from error


def _picked(grids: list[Grid], options: Options) -> list[Grid]:
    """Only the rows of the study's `populations`, so that a fault in another's does not stop it."""
    wanted = {as_text(name).casefold(): name for name in options.populations}
    kept: list[Grid] = []
    known: list[str] = []
    headers: list[str] = []
    for grid in grids:
        if column := assign(grid, options, {}, False).fields.get("pop"):
            places = [grid.header.index(header) for header in column]
            named = [as_text(" ".join(as_text(r[i]) for i in places if i < len(r))) for _, r in grid.rows]
            known += filter(None, dict.fromkeys(named))
            rows = [
                row for row, name in zip(grid.rows, named, strict=True) if name.casefold() in {"", *wanted}
            ]
            kept += [replace(grid, rows=rows)] if rows else []
        else:
            kept.append(grid)
            headers += grid.header
    names = known or headers
    files = listing(grid.name for grid in grids)
    if absent := [name for key, name in wanted.items() if key not in map(str.casefold, names)]:
        raise InputError(*(f'{files} has no population "{name}". {suggest(name, names)}' for name in absent))
    return kept


def _fault(grids: list[Grid], options: Options, refused: dict[str, str]) -> str:
    try:
        return next(iter(_tidy(grids, options, refused).problems), "")
    except InputError as error:
        return error.problems[0]


def _tidy(grids: list[Grid], options: Options, refused: dict[str, str]) -> Table:
    parts = _parts(grids, options, refused)
    table = join([part.table for part in parts])
    _check_table(table)
    if "recruits" in table.frame:
        _settle_pairs(table, options, parts[0].reading.old)
    stated = "fish" if any(part.ages_are_fish for part in parts) else options.keys.get("age_values")
    conversions.settle_ages(table, stated, parts[0].reading.old)
    conversions.settle_origin(table)
    conversions.settle_harvest(table, options.exact_harvest)
    conversions.settle_errors(table, options.exact_harvest)
    for name in options.unusable:
        conversions.leave_out(table, name, "this family of models has no use for it")
    table.frame = _every_year(table, options)
    return table


def _parts(grids: list[Grid], options: Options, refused: dict[str, str]) -> list[Part]:
    """Files that name their populations come first: another may have a column for each of them."""
    parts: list[Part] = []
    names = list(options.populations)
    if len(grids) > 1:
        grids = sorted(grids, key=lambda grid: "pop" not in assign(grid, options, refused, False).fields)
    for grid in grids:
        has_spawners = any("S_obs" in part.table.frame for part in parts)
        part = read_by_population(grid, options, names) if names and not has_spawners else None
        parts.append(part or read_part(grid, options, refused, len(grids) == 1))
        names += [name for name in populations(parts[-1].table.frame) if name]
    return parts


def _check_table(table: Table) -> None:
    frame = table.frame
    first, last = frame["year"].min(), frame["year"].max()
    causes = []
    if "S_obs" not in frame and not ("run" in frame and {"catch", "F_rate"} & set(frame)):
        unused = [use.column[:40] for use in table.uses if not use.taken_as][:20]
        hint = suggest("S_obs", unused) if unused else ""
        hint = hint.replace("Did you mean", "Is it the column").replace("Choose from", "Not yet used are")
        causes = [
            f"has no header row with the column S_obs. {hint} Name the column of spawners in the study file,"
            " as in `columns: {S_obs: ...}`; if each population has one, list them under `populations`."
        ]
    if last - first >= MOST_YEARS:
        causes.append(f"runs from {first:.0f} to {last:.0f}, over the limit of {MOST_YEARS:,} years.")
    if "pop" in frame and frame["pop"].nunique() > MOST_POPULATIONS:
        causes.append(f"has more than the limit of {MOST_POPULATIONS} populations.")
    if causes:
        raise InputError(*(f"{table.name} {cause}" for cause in causes), *table.problems)


def _settle_pairs(table: Table, options: Options, old: OldRules) -> None:
    """Recruits with no ages are spawner-recruit pairs, which have no use for harvest or origin."""
    if (
        age_classes(table.frame)
        or not options.pairs
        or (old.rows_are_return_years and "ages" in options.keys)
    ):
        conversions.leave_out(table, "recruits", "recruits are worked out from each year's run")
        return
    for name in [name for name in table.frame if name not in (*IN_PAIRS, "cv_S")]:
        conversions.leave_out(table, name, "spawner-recruit pairs are fitted as they stand")
    table.notes.append(f"{table.name} was read as spawner-recruit pairs, so its years are brood years.")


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
                f"{table.name} has no row for {year_list(skipped)}{f' ({name})' if name else ''}: "
                "read as years with no data."
            )
        whole = rows.set_index("year").reindex(years).reset_index()
        parts.append(whole.assign(pop=name) if name else whole)
    return pd.concat(parts, ignore_index=True)[[name for name in order if name in table.frame]]
