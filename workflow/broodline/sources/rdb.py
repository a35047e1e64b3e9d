"""What a table saved from the USGS site (RDB) says beside its values."""

import re
from pathlib import Path

import numpy as np

from broodline.errors import InputError
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.sources.series import Series
from broodline.sources.usgs import FLAGS, rdb_units
from broodline.tables.files.cells import shown
from broodline.tables.files.grid import Grid, header_key

KEYS = {"agency_cd", "site_no"}
# What the USGS writes where it has no value: ice, equipment fault, out of season, discontinued and so on.
NO_VALUE = re.compile(r"ice|eqp|ssn|dis|bkw|rat|mnt|fld|dry|zfl|pr|pmp|tst|\*\*\*|_", re.IGNORECASE)
REMARKS = {"p": "provisional", "e": "estimated", "ice": "ice-affected", "<": FLAGS["censored"][0]}


def value_columns(grid: Grid) -> list[str]:
    return [name for name in grid.header if not re.search(r"_cd$|^site_no$|^ts_id$", header_key(name))]


def prepare(grid: Grid, column: str) -> None:
    """Refuse what is not one series, and blank the codes that stand in place of a value."""
    keys = [header_key(name) for name in grid.header]
    if "tz_cd" in keys:
        raise InputError(
            grid.place.problem_that("holds readings through the day. Save the gauge's daily values instead.")
        )
    site, value = keys.index("site_no"), grid.header.index(column)
    sites = dict.fromkeys(shown(cells[site]) for _, cells in grid.rows if len(cells) > site)
    if len(numbers := [name for name in sites if name.isdecimal()]) > 1:
        raise InputError(
            grid.place.problem_that(f"holds the sites {listing(numbers)}. Save each as a file of its own.")
        )
    codes = {}
    for number, cells in grid.rows:
        if grid.delimiter == "\t":  # an editor may trim the tabs after a day with no value
            cells += [""] * (len(keys) - len(cells))
        if len(cells) > value and NO_VALUE.fullmatch(shown(cells[value])):
            codes[number], cells[value] = cells[value], ""
    if codes:
        grid.notes.append(
            Note(
                "USGS codes",
                f"{grid.name}, row {year_list(codes)}: the USGS code {listing(dict.fromkeys(codes.values()))}"
                f" in {column} was read as missing.",
                grid.place.file,
                rows=list(codes),
                columns=[column],
            )
        )


def describe(series: Series, path: Path, grid: Grid, column: str, dates: dict[int, np.datetime64]) -> None:
    """Give a series the units of its parameter and the remarks of its qualifiers. `dates` is by row."""
    series.is_gauge = True
    if parameter := re.search(r"_(\d{5})_\d{5}$", column):
        series.units = rdb_units(path.read_text(errors="replace"), parameter[1])
    if f"{column}_cd" in grid.header:
        i = grid.header.index(f"{column}_cd")
        texts = {n: shown(cells[i]).lower().replace(">", "<") for n, cells in grid.rows if len(cells) > i}
        codes = {n: re.findall("[a-z]+|<", text) for n, text in texts.items()}
        for code, remark in REMARKS.items():
            marked = [date for number, date in dates.items() if code in codes.get(number, ())]
            series.remarks[remark] = np.array(marked, dtype=series.start.dtype)
