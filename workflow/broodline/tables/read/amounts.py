"""A file's columns as numbers under our names: added up, scaled, and moved to their own years."""

from dataclasses import replace

import pandas as pd

from broodline.errors import InputError, WayOut
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.columns import Column, Table, read_columns
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.read.options import Options
from broodline.tables.read.roles import Roles
from broodline.tables.read.row_checks import PROPORTIONS, is_percent, to_proportions
from broodline.tables.stock.fish_columns import LONG, OPTIONAL

AGED = Column("", "aged")
PART = "part of the sum"  # a row's labels under `sum_over`, until its year is added up


def keys_of(frame: pd.DataFrame) -> list[str]:
    return [key for key in ("pop", "year") if key in frame]


def typed(grid: Grid, roles: Roles, options: Options) -> Table:
    """The rows of the file. Brood years stand as `year`."""
    fields = options.fields | {PART: Column(PART, "text")}
    roles = {"year" if name == "brood_year" else name: headers for name, headers in roles.items()}
    if summed := list(filter(None, map(grid.named, options.get("sum_over", [])))):
        roles[PART] = summed
    percent = {name for name in PROPORTIONS if name in roles and is_percent(roles[name][0])}
    columns = []
    for name, headers in roles.items():
        column = fields.get(name, AGED)
        if len(headers) > 1 and column.kind not in ("count", "aged", "rate") and name not in ("pop", PART):
            cause = f"{listing(headers)} cannot be added up as {name}. Name one of them under `columns`."
            answers = [WayOut(f'Use "{x}"', {"columns": {name: x}}) for x in headers]
            plain = f"{listing(headers)} have one meaning, but cannot be added up. Which is to be used?"
            raise InputError(grid.place.problem(cause, columns=headers, answers=answers, plain=plain))
        if name == "F_rate" and header_key(headers[0]) != "f_rate":  # it may be in percent
            column = replace(column, kind="ratio")
        column = replace(column, in_percent=name in percent)
        columns.append(replace(column, name=name, header=headers[0]))
        columns += [replace(column, name=f"{name}+{x}", header=x, filled=False) for x in headers[1:]]
    absent = [column for column in OPTIONAL if column.name not in roles and not grid.named(column.name)]
    table = read_columns(grid, columns + absent, options.get("decimal"))
    zeros = set(map(header_key, options.get("zero_if_blank", [])))
    for column in columns:
        if header_key(column.header) in zeros and column.kind != "text":
            table.frame[column.name] = table.frame[column.name].fillna(0)
    for name, headers in roles.items():
        if len(headers) > 1:
            _add_columns(table, name, headers)
    table.uses = [replace(use, taken_as=use.taken_as.partition("+")[0]) for use in table.uses]
    table.frame = table.frame.astype({"year": int})
    to_proportions(table, {name: headers[0] for name, headers in roles.items()}, percent)
    if PART in roles:
        _add_rows(table, {name: fields.get(name, AGED) for name in roles}, zeros)
    return table


def _add_columns(table: Table, name: str, headers: list[str]) -> None:
    parts = table.frame[[name, *(f"{name}+{header}" for header in headers[1:])]]
    if name in ("pop", PART):
        total = parts.fillna("").agg(" ".join, axis=1).str.split().str.join(" ")
    else:
        total = parts.sum(axis=1, skipna=False)
        note_blank_parts(table, total.isna() & parts.notna().any(axis=1), headers)
    table.frame = table.frame.drop(columns=parts.columns).assign(**{name: total})


def note_blank_parts(table: Table, rows: pd.Series, headers: list[str]) -> None:
    if rows.any():
        text = (
            f"{table.name}: part of the sum of {listing(headers)} is blank in"
            f" {year_list(table.frame['year'][rows])}, so there is no total. If a blank means no fish, add"
            f" `zero_if_blank: [{', '.join(headers)}]` to the study file."
        )
        table.cautions.append(Note("blanks in a sum", text, table.place.file, columns=headers))


def _add_rows(table: Table, columns: dict[str, Column], zeros: set[str]) -> None:
    """A year has no total if a part is blank, or if it has only some of the parts that another year has."""
    keys = keys_of(table.frame) + [x.name for x in LONG if x.kind != "aged" and x.name in table.frame]
    table.refuse_repeats([*keys, PART])
    frame = table.frame
    groups = frame.groupby(keys, dropna=False, sort=False)
    parts = groups[PART].transform(lambda labels: [frozenset(labels)] * len(labels))
    pops = frame["pop"] if "pop" in frame else frame["year"] * 0
    seen = parts.groupby(pops).agg(set)
    short = pd.Series(
        [any(x < y for y in seen[pop]) for x, pop in zip(parts, pops, strict=True)], frame.index
    )
    for name in frame.columns.difference([*keys, PART]):
        headers, differs = table.headers(name), groups[name].transform("nunique") > 1
        repeated = groups[name].transform("count") > 1
        if columns[name].kind not in ("count", "aged") or (repeated.sum() > 10 and not differs.any()):
            table.refuse(differs, f"{listing(headers)} differs among rows that are to be added up.", name)
            frame[name] = groups[name].transform("first")  # it is the whole year's, written on each row
            continue
        lacking = groups[name].transform("count") < groups[name].transform("size")
        lacking |= short & zeros.isdisjoint(map(header_key, headers))
        frame[name] = groups[name].transform("sum").mask(lacking)
        note_blank_parts(table, lacking & (groups[name].transform("count") > 0), headers)
    table.frame = frame.drop(columns=PART).drop_duplicates(keys)


def scale(table: Table, options: Options) -> None:
    for name, factor in options.get("scale", {}).items():
        if name in table.frame and name not in ("pop", "year", "age"):
            table.frame[name] = (table.frame[name] * factor).round(9)


def offset(table: Table, options: Options) -> None:
    """`offset: {S_obs: -3}` moves each count to the year three before its row's."""
    keys = keys_of(table.frame)
    moves = {
        name: x for name, x in options.get("offset", {}).items() if name in table.frame and name not in keys
    }
    if moves:
        rows = table.frame
        moved = [rows.assign(year=rows["year"] + x).set_index(keys)[name] for name, x in moves.items()]
        joined = pd.concat([rows.set_index(keys).drop(columns=list(moves)), *moved], axis=1, sort=True)
        table.frame = joined.dropna(how="all").reset_index()
