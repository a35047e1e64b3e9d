"""One file of fish data, in whichever shape it is kept, as a row for each population and calendar year."""

from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from broodline.errors import InputError, Problem, suggest
from broodline.notes import Note
from broodline.project.text import listing
from broodline.tables import selection
from broodline.tables.column_uses import BLANK, BY_NAME, Use
from broodline.tables.columns import Column, Table, read_columns
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.files.numbers import is_missing
from broodline.tables.stock import arithmetic, broods, siblings, weighing
from broodline.tables.stock.ages import Age, age_classes, parse_ages
from broodline.tables.stock.assignment import assign, cells_of
from broodline.tables.stock.cells import Cells
from broodline.tables.stock.fish_columns import LONG, OPTIONAL, REPEATS
from broodline.tables.stock.reading import Ambiguous, Options, Reading, mapping
from broodline.tables.stock.row_checks import PROPORTIONS, check_rows, drop_copies, to_proportions
from broodline.tables.stock.synonyms import is_percent, may_hold, plain

BY_RETURN_YEAR = ("catch", "F_rate", "B_take_obs", "run", "cv_catch", "cv_run", "n_eff", REPEATS)


@dataclass
class Part:
    table: Table
    reading: Reading
    ages_are_fish: bool = False  # its ages are known to be the run by age


def read_part(grid: Grid, options: Options, refused: dict[str, str], alone: bool) -> Part:
    reading = assign(grid, options, refused, alone)
    if not {"year", "brood_year"} & set(reading.fields):
        raise InputError(_no_years(grid, options))
    is_long = _settle_ages_in_rows(grid, reading)
    if not is_long:
        _by_numbers(Cells(grid, options.keys.get("decimal")), reading, options, alone)
    by_brood = _settle_years(grid, reading, options, is_long)
    table = _read(grid, reading, options)
    table.cautions += reading.cautions
    part = Part(table, reading, reading.ages_are_fish)
    if is_long:
        part.ages_are_fish, by_brood = _widen(table, reading, options, by_brood)
    else:
        drop_copies(table)
        table.refuse_repeats(keys_of(table.frame))
        check_rows(table, reading, options)
        by_brood = broods.is_brood_table(table, reading, options, by_brood)
    if by_brood:
        for name in BY_RETURN_YEAR:
            reading.release(name, "a brood table's returns already include harvest")
        table.frame = table.frame.drop(columns=list(BY_RETURN_YEAR), errors="ignore")
        broods.to_return_years(table)
        part.ages_are_fish = True
    table.uses = [_use(use, reading) for use in table.uses]
    return part


def _no_years(grid: Grid, options: Options) -> Problem:
    name = (options.mapped.get("year") or options.mapped.get("brood_year") or [""])[0]
    if name and header_key(name) not in map(header_key, grid.header):
        return grid.place.problem(
            f'`columns` gives the years as "{name}", but no table has that column. '
            f"{suggest(name, filter(None, grid.header))}"
        )
    return grid.place.problem_that(
        "has no column of years in use. Name it in the study file, as in `columns: {year: ...}`."
    )


def _by_numbers(cells: Cells, reading: Reading, options: Options, alone: bool) -> None:
    search = arithmetic.Search(cells, reading, options)
    if options.by_numbers and not reading.old.rows_are_return_years:
        search.run(alone)
        if alone and options.needs_spawners:
            search.require_spawners()
        if options.needs_spawners or "S_obs" in reading.fields:
            weighing.settle(cells, reading, options)
        else:
            siblings.settle(cells, reading, options)
    search.doubts()


def read_by_population(grid: Grid, options: Options, names: list[str]) -> Part | None:
    """Spawners with a column for each population, if that is what the file holds."""
    reading = assign(grid, options, {}, False)
    known = {name.casefold(): name for name in names}
    headers = {header: known[header.casefold()] for header in grid.header if header.casefold() in known}
    years = reading.fields.get("year") or reading.fields.get("brood_year")
    if not headers or not years or {"pop", "S_obs"} & set(reading.fields):
        return None
    what = may_hold(f"{Path(grid.place.file).name} {grid.place.sheet}")
    if what and what != "ages":
        raise InputError(
            grid.place.problem_that(
                "has a column for each population, which is read only for spawners, but its name suggests"
                f" {what}. Give it a row for each population and year."
            )
        )
    picked = {name.casefold() for name in options.populations} or set(known)
    columns = {f"#{i}": header for i, header in enumerate(headers) if header.casefold() in picked}
    table = read_columns(
        grid,
        [replace(options.fields["year"], header=years[0], is_key=True)]
        + [Column(name, "count", header=header) for name, header in columns.items()],
        options.keys.get("decimal"),
    )
    table.frame = table.frame.melt("year", var_name="pop", value_name="S_obs")
    table.frame["pop"] = table.frame["pop"].map(columns).map(headers)
    table.uses = [
        replace(use, taken_as="S_obs", remark="of that population") if use.taken_as in columns else use
        for use in table.uses
    ]
    return Part(table, reading)


def keys_of(frame: pd.DataFrame) -> list[str]:
    return [key for key in ("pop", "year") if key in frame]


def _settle_ages_in_rows(grid: Grid, reading: Reading) -> bool:
    """Whether the table is long, with a row for each age."""
    fields = reading.fields
    has_age = "age" in fields or {"freshwater_age", "ocean_age"} <= set(fields)
    years = [cells_of(grid, fields[key][0]) for key in ("pop", "year", "brood_year") if key in fields]
    rows = list(zip(*years[: 1 + ("pop" in fields)], strict=False))
    if has_age and not reading.ages and (len(set(rows)) < len(rows) or not reading.old.rows_are_return_years):
        return True
    for column in LONG:
        reading.release(column.name, "")
    return False


def _settle_years(grid: Grid, reading: Reading, options: Options, is_long: bool) -> bool:
    """Leave one column of years in a wide table, and say whether it holds brood years."""
    fields = reading.fields
    if {"year", "brood_year"} <= set(fields) and not is_long:
        stated = [name for name in ("year", "brood_year") if name in options.mapped]
        if not stated and not reading.old.rows_are_return_years and (reading.ages or "recruits" in fields):
            raise Ambiguous(grid.place, "year", fields["year"] + fields["brood_year"])
        reading.release("year" if stated == ["brood_year"] else "brood_year", "")
    if "brood_year" not in fields:
        return False
    if is_long:
        reading.release("year", "it follows from the brood year and the age")
    run = fields.get("run", [""])[0]
    if run in reading.guessed and "recruits" not in fields:
        if not is_long and not reading.ages and not plain(run).startswith("return"):
            raise InputError(
                grid.place.problem(
                    f'beside brood years, "{run}" could be the return from that brood or the run of that'
                    f' year. Add `columns: {{recruits: "{run}"}}` or `columns: {{run: "{run}"}}`.',
                    columns=[run],
                    answers=[mapping("recruits", run), mapping("run", run)],
                )
            )
        if is_long or plain(run).startswith("return"):
            fields["recruits"] = fields.pop("run")
    return True


def _read(grid: Grid, reading: Reading, options: Options) -> Table:
    """Typed columns under our names; brood years stand as `year`."""
    specs = {
        "year" if name == "brood_year" else name: (options.fields[name], reading.fields[name])
        for name in options.fields
        if name in reading.fields
    }
    specs |= {age.column: (Column("", "aged"), headers) for age, headers in reading.ages.items()}
    columns, percent = (
        [],
        {name for name, (_, headers) in specs.items() if name in PROPORTIONS and is_percent(headers[0])},
    )
    for name, (column, headers) in specs.items():
        if len(headers) > 1 and column.kind not in ("count", "aged", "rate") and name != "pop":
            raise Ambiguous(grid.place, name, headers)
        kind = "ratio" if name == "F_rate" and plain(headers[0]) != "frate" else column.kind
        columns += [
            replace(
                column,
                name=f"{name}+{i}" if i else name,
                kind=kind,
                header=header,
                filled=column.filled and not i,
                in_percent=name in percent,
            )
            for i, header in enumerate(headers)
        ]
    taken = {column.header.casefold() for column in columns} | {h.casefold() for h in grid.header}
    absent = [c for c in OPTIONAL if c.name not in specs and c.name.casefold() not in taken]
    table = read_columns(grid, columns + absent, options.keys.get("decimal"))
    for name, (_, headers) in specs.items():
        if len(headers) > 1:
            parts = table.frame[[name, *(f"{name}+{i}" for i in range(1, len(headers)))]]
            if name == "pop":
                names = parts.fillna("").agg(" ".join, axis=1).str.split().str.join(" ")
                table.frame = table.frame.drop(columns=parts.columns).assign(pop=names)
                continue
            if (parts.isna().any(axis=1) & parts.notna().any(axis=1)).any():
                table.notes.append(
                    Note(
                        "blanks in a sum",
                        f"{grid.name}: in adding up {listing(headers)}, blanks were taken as 0.",
                        grid.place.file,
                        columns=headers,
                    )
                )
            table.frame = table.frame.drop(columns=parts.columns).assign(
                **{name: parts.sum(axis=1, min_count=1)}
            )
    table.frame = table.frame.astype({"year": int})
    to_proportions(table, {name: headers[0] for name, (_, headers) in specs.items()}, percent)
    for name, (column, headers) in specs.items() if "missing" not in options.keys else ():
        if column.kind in ("count", "aged") and (
            codes := selection.far_codes(table.frame[name].to_numpy(float))
        ):
            coded = table.frame[name].isin(codes)
            table.frame[name] = table.frame[name].mask(coded)
            rows = table.frame.index[coded].tolist()
            table.cautions.append(selection.code_question(grid.place, headers[0], codes, rows))
    return table


def _widen(table: Table, reading: Reading, options: Options, by_brood: bool) -> tuple[bool, bool]:
    """A column for each age. Says whether they hold the run by age, and whether rows are still broods."""
    frame, keys = table.frame, keys_of(table.frame)
    values = [name for name in ("n_age_obs", "recruits", "run") if name in frame]
    if not values:
        raise InputError(
            table.place.problem_that(
                "has a row for each age, but no column of fish at that age. Map one under `columns`, as"
                " `recruits`, as `run` or, for fish aged, as `n_age_obs`."
            )
        )
    value = values[0]
    if "age" in frame:
        labels = frame["age"].dropna()
        labels = labels[~labels.map(is_missing)]
        ages = parse_ages(table.place, labels.unique(), options.keys.get("age_notation"))
        classes = labels.map({label: age.column for label, age in ages.items()})
    else:
        both = frame[["freshwater_age", "ocean_age"]].dropna().astype(int)
        classes = pd.Series([Age(x + y + 1, x).column for x, y in both.to_numpy()], both.index)
    table.frame = frame = frame.assign(age=classes)
    table.refuse(frame["age"].isna() & (frame[value] > 0), "it has fish but no age. Give their age.", "age")
    drop_copies(table)
    table.refuse_repeats([*keys, "age"])
    frame = table.frame
    others = [name for name in frame if name not in (*keys, value, *(column.name for column in LONG))]
    groups = frame.groupby(keys)
    for name in others:
        table.refuse(
            frame[name].notna() & (frame[name] != groups[name].transform("first")),
            f"{reading.fields[name][0]} differs from an earlier row of the same"
            f" {'brood' if by_brood else 'year'}, but must hold for all its ages. Mend it, or list the column"
            " under `ignore`.",
            str(name),
        )
    aged = frame.dropna(subset="age")
    wide = aged.pivot(index=keys, columns="age", values=value)
    listed = aged.assign(listed=1.0).pivot(index=keys, columns="age", values="listed").notna()
    table.frame = groups[others].first().join(wide).reset_index()
    if by_brood:
        listed = listed.reindex(groups.size().index, fill_value=False)
        broods.fill_unlisted(table, listed.reset_index(drop=True))
    reading.fields["the fish at each age"] = reading.fields.pop(value)
    if value == "n_age_obs":
        return False, broods.is_brood_table(table, reading, options, by_brood)
    if not by_brood and "run" not in others:
        table.frame["run"] = table.frame[list(age_classes(table.frame))].sum(axis=1, min_count=1)
    return True, by_brood


def _use(use: Use, reading: Reading) -> Use:
    names = {header: name for name, headers in reading.fields.items() for header in headers}
    ages = {header: age for age, headers in reading.ages.items() for header in headers}
    how = reading.reasons.get(use.column, BY_NAME if use.column in reading.guessed else "")
    if age := ages.get(use.column):
        total = "" if age.freshwater is None else f"total age {age.total}"
        return Use(use.place, use.column, age.column, total or how)
    if name := names.get(use.column):
        return Use(use.place, use.column, name, how if name != use.column else "")
    if reading.passed_over.get(use.column) == BLANK:
        return Use(use.place, use.column, "", BLANK)
    return Use.unused(
        use.place, use.column, reading.passed_over.get(use.column, ""), reading.doubts.get(use.column, "")
    )
