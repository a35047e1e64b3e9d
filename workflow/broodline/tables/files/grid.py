"""From a file as people save it to a header and rows of cells."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice, takewhile
from pathlib import Path
from typing import Any

from broodline.errors import InputError, Place, Problem, WayOut, suggest
from broodline.notes import BELOW_RANGE, Note
from broodline.project.decoding import decode
from broodline.project.open_files import why_unreadable
from broodline.project.text import quoted, year_list
from broodline.tables.files import stacked_headers, workbooks
from broodline.tables.files.cells import Cell, Row, as_text, is_figure, shown
from broodline.tables.files.headers import ROWS_TRIED, Header, NamesTest, headers_in
from broodline.tables.files.limits import MOST_BYTES, MOST_COLUMNS, MOST_ROWS
from broodline.tables.files.notes_and_totals import trim
from broodline.tables.files.numbers import is_missing
from broodline.tables.files.ranges import Range
from broodline.tables.files.sheet import Span
from broodline.tables.files.splitting import delimited_rows, phrases, spaced_rows, words

HEADER_WITHIN = 100  # rows from the top

HeaderTest = Callable[[set[str]], bool]


class NoHeader(InputError):
    """The file could be read, but no row of it passes for the header."""


class EmptyFile(NoHeader):
    """It has no row at all."""


class SeveralSheets(InputError):
    """More than one holds such a table."""


@dataclass
class Grid:
    place: Place
    header: list[str]
    rows: list[Row]
    delimiter: str = ","  # empty for a workbook; a space for any run of spaces
    notes: list[Note] = field(default_factory=list)
    groups: dict[str, str] = field(default_factory=dict)  # the name that stands over a column, if any
    units: dict[str, str] = field(default_factory=dict)  # from a row of them under the header
    title: list[str] = field(default_factory=list)  # the text above the header
    skipped: list[Row] = field(default_factory=list)  # remarks, totals and the like
    top: int = 0  # the number of the header's row
    left: int = 0  # the place of its first column

    @property
    def name(self) -> str:
        return self.place.name

    def named(self, name: str) -> str:
        """The header that a study means by this name, if there is one."""
        return next((header for header in self.header if header_key(header) == header_key(name)), "")

    def column(self, header: str) -> list[Cell]:
        i = self.header.index(header)
        return [cells[i] if i < len(cells) else "" for _, cells in self.rows]

    def with_column(self, header: str, new: list[Cell]) -> "Grid":
        i, rows = self.header.index(header), zip(self.rows, new, strict=True)
        return replace(
            self, rows=[(n, [*x[:i], cell, *x[i + 1 :]] if i < len(x) else x) for (n, x), cell in rows]
        )

    def labels(self, headers: list[str]) -> list[str]:
        """Each row's cells in these columns, as one name."""
        rows = list(zip(*map(self.column, headers), strict=True)) or [()] * len(self.rows)
        names = {cells: as_text(" ".join(map(shown, cells))) for cells in set(rows)}
        return [names[cells] for cells in rows]

    def holds_words(self, header: str) -> bool:
        """Judged by a few hundred rows, from the top to the bottom."""
        i, rows = self.header.index(header), self.rows[:: len(self.rows) // 300 + 1]
        has_words = False
        for cell in (cells[i] for _, cells in rows if i < len(cells) and not is_missing(cells[i])):
            if is_figure(cell) or str(cell)[0] in "=0123456789":
                return False
            has_words = True
        return has_words


@lru_cache(maxsize=4096)
def header_key(name: object) -> str:
    """A column name with its case, spacing and punctuation evened out."""
    return re.sub(r"[\s._-]+", "_", str(name).strip().casefold()).strip("_")


def read_grid(
    path: Path,
    required: Iterable[str],
    is_header: HeaderTest | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    cells: str | None = None,
) -> Grid:
    """The table under the row that has the required columns or passes `is_header`, within `cells`."""
    wanted = list(required)
    test = is_header or (lambda keys: all(header_key(name) in keys for name in wanted))

    def passes(names: list[str]) -> bool:
        return test({header_key(name) for name in names})

    raw = _read_bytes(path)
    notes: list[Note] = []
    seen: list[list[str]] = []
    if workbooks.is_workbook(path, raw):
        found = list(_sheet_grids(path, raw, passes, seen, sheet, Range.of(cells)))
    else:
        grid = _text_grid(path, decode(path, raw, notes, encoding), passes, seen, notes, Range.of(cells))
        found = [grid] if grid else []
    if not found and not any(any(cells) for cells in seen):
        raise EmptyFile(Place.of_file(path).problem_that("is empty."))
    if not found:
        raise NoHeader(Place.of_file(path).problem_that(_no_header(wanted, seen)))
    if len(found) > 1:
        sheets = [grid.place.sheet for grid in found]
        text = f"{path}: the sheets {quoted(sheets)} each hold such a table. Which is to be read?"
        raise SeveralSheets(Problem(text, str(path), answers=_reading_each(sheets)))
    return found[0]


def _reading_each(sheets: list[str]) -> list[WayOut]:
    return [WayOut(f'Read the sheet "{title}"', {"sheet": title}) for title in sheets]


def sheet_titles(path: Path) -> list[str]:
    """Of a workbook's visible sheets. A text file has none."""
    raw = _read_bytes(path)
    every = workbooks.sheets(path, raw, 4 * MOST_BYTES) if workbooks.is_workbook(path, raw) else []
    return [one.title for one in every if not one.hidden]


def as_grid(source: Path | Grid, required: Iterable[str], encoding: str | None = None) -> Grid:
    return read_grid(source, required, encoding=encoding) if isinstance(source, Path) else source


def grid_of(name: str, frame: Any) -> Grid:
    """A data frame as a grid, so that tidied agency files pass the checks that users' files do."""
    cells = frame.astype(object).where(frame.notna(), "").to_numpy().tolist()
    rows = [(i, [c if isinstance(c, str) else float(c) for c in row]) for i, row in enumerate(cells, 2)]
    return Grid(Place(name), list(frame.columns), rows)


def _read_bytes(path: Path) -> bytes:
    if not path.is_file():
        raise InputError(
            Place.of_file(path).problem("there is no such file. Paths are relative to the project folder.")
        )
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(
                Place.of_file(path).problem_that(
                    f"is over the limit of {MOST_BYTES // 10**6} MB for a table."
                )
            )
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(Place.of_file(path).problem_that(why_unreadable(path, error))) from error
    return raw


def _text_grid(
    path: Path, text: str, passes: NamesTest, seen: list[list[str]], notes: list[Note], area: Range
) -> Grid | None:
    """The table under the header that its rows fit best. Ties go to the earlier delimiter, then row."""
    lines, place = text.split("\n"), Place.of_file(path)
    reach = area.top + _reach(lines)
    if area.right:
        _note_rows_below(place, [(n, [line]) for n, line in enumerate(lines, 1)], area, notes)
        lines = [line if area.holds(n) else "" for n, line in enumerate(lines, 1)]

    def split(delimiter: str) -> Iterator[Row]:
        return map(area.cut, delimited_rows(path, lines, delimiter))

    found: list[tuple[str, Header]] = []
    faults = []
    for delimiter in ",;\t| ":
        top: list[Row] = []
        others = {}
        if delimiter == " ":
            numbered = list(enumerate(lines[:reach], 1))
            top, others = (
                [(n, words(line)) for n, line in numbered],
                {n: phrases(line) for n, line in numbered},
            )
        else:
            try:
                top.extend(islice(split(delimiter), reach))
            except InputError as error:
                faults.append(error)
        if delimiter != " " or _is_plain(lines[:reach][-ROWS_TRIED:]):
            seen += [list(map(shown, cells)) for _, cells in top]
        for header in headers_in(top, passes, others):
            # Any sentence splits at its spaces, so there the rows below must bear the header out.
            if header.fit or (not header.hashed and (delimiter != " " or _is_plain(lines[header.row - 1 :]))):
                found.append((delimiter, header))
    if not found:
        if faults:
            raise faults[0]
        return None
    delimiter, header = min(found, key=lambda pair: (not pair[1].fit, pair[1].hashed, pair[0] == " "))
    if delimiter == " ":
        commented: list[int] = []
        rows = _body(place, map(area.cut, spaced_rows(lines, header.row, header.names, commented)))
        header.names = header.names[area.left : area.right]
        if commented:
            notes.append(
                Note(
                    "comments",
                    f"{path}, row {year_list(commented)}: the comment after # was skipped.",
                    str(path),
                    rows=commented,
                )
            )
    else:
        rows = _body(place, (row for row in split(delimiter) if row[0] > header.row))
    above = {n: line for n, line in enumerate(lines[: header.row - 1], 1) if re.search(r"\w", line)}
    rows = _without_row_names(path, lines, header, rows, notes)
    over = [] if delimiter == " " else list(takewhile(lambda row: row[0] < header.row, split(delimiter)))
    return _finished(
        Grid(place, header.names, rows, delimiter, notes, top=header.row, left=area.left), above, over
    )


def _reach(lines: list[str]) -> int:
    """How many rows to search for the header: comments at the top do not count against the limit."""
    comments = sum(1 for _ in takewhile(lambda line: line.startswith("#"), lines[: 10 * HEADER_WITHIN]))
    return comments + HEADER_WITHIN + ROWS_TRIED


def _is_plain(lines: list[str]) -> bool:
    """Whether some lines start with no delimiter but spaces."""
    return not re.search(r"[,;|\t]", "".join(lines[:ROWS_TRIED]))


def _without_row_names(
    path: Path, lines: list[str], header: Header, rows: list[Row], notes: list[Note]
) -> list[Row]:
    """R's write.table starts each row with its number or quoted name, and the header with nothing."""
    if not rows or any(len(cells) != len(header.names) + 1 for _, cells in rows):
        return rows
    names = [str(cells[0]) for _, cells in rows]
    numbered = all(map(str.isdecimal, names)) and min(map(len, names)) < 4
    quoted = all(lines[number - 1].startswith('"') for number, _ in rows)
    if not (numbered or quoted) or len(set(names)) < len(names) or not any(cells[-1] for _, cells in rows):
        return rows
    notes.append(
        Note(
            "row names",
            f"{path}: the first cell of each row has no header, and was skipped as R's row name.",
            str(path),
        )
    )
    return [(number, cells[1:]) for number, cells in rows if any(cells[1:])]


def _sheet_grids(
    path: Path, raw: bytes, passes: NamesTest, seen: list[list[str]], wanted: str | None, area: Range
) -> Iterator[Grid]:
    every = workbooks.sheets(path, raw, 4 * MOST_BYTES)
    chosen = (
        [one for one in every if one.title.casefold() == wanted.casefold()]
        if wanted
        else [one for one in every if not one.hidden]
    )
    if wanted and not chosen:
        cause = f'has no sheet "{wanted}". {suggest(wanted, [one.title for one in every])}'
        answers = _reading_each([one.title for one in every if not one.hidden])
        raise InputError(Place.of_file(path).problem_that(cause, answers=answers))
    hidden = quoted(one.title for one in every if one.hidden and not wanted)
    for sheet in chosen:
        place, contents = Place.of_file(path), sheet.read()
        if len(every) > 1:
            place = Place(f'{path} (sheet "{sheet.title}")', str(path), sheet=sheet.title)
        width, padding = max((len(cells) for _, cells in contents.rows), default=0), list[Cell]([""])
        rows = [(number, cells + padding * (width - len(cells))) for number, cells in contents.rows]
        notes = list(contents.notes)
        filled = _fill_merged(rows, contents.merged)
        if area.right:
            _note_rows_below(place, list(map(area.cut, rows)), area, notes)
            rows = [area.cut(row) if area.holds(row[0]) else (row[0], [""]) for row in rows]
        top = rows[: area.top + HEADER_WITHIN + ROWS_TRIED]
        seen += [list(map(shown, cells)) for _, cells in top]
        if headers := list(headers_in(top, passes, {})):
            header = min(headers, key=lambda header: (not header.fit, header.hashed))
            above = {n: text for n, x in top[: header.row - 1] if (text := as_text(" ".join(map(shown, x))))}
            if hidden:
                notes.append(
                    Note("hidden sheets", f"{path}: hidden sheets were passed over: {hidden}.", str(path))
                )
            if filled := [n for n in filled if n > header.row]:
                notes.append(
                    Note(
                        "merged cells",
                        f"{place}, row {year_list(filled)}: a merged cell was read as holding for each of its"
                        " rows.",
                        place.file,
                        rows=filled,
                    )
                )
            grid = Grid(
                place,
                header.names,
                _body(place, iter(rows[header.row :])),
                "",
                notes,
                top=header.row,
                left=area.left,
            )
            yield _finished(grid, above, top[: header.row - 1])


def _is_datum(cell: Cell) -> bool:
    """Whether it is a number that no header of ages would be."""
    return isinstance(cell, float) and cell >= 100


def _note_rows_below(place: Place, rows: list[Row], area: Range, notes: list[Note]) -> None:
    """A range that was typed last year must not drop this year's row unseen."""
    for number, cells in rows:
        if number == area.bottom + 1 and re.search(r"\b[12]\d{3}\b", " ".join(map(shown, cells))):
            text = f"{place}, row {number}: it looks like more of the table, but `range` ends above it."
            notes.append(Note(BELOW_RANGE, text, place.file, [number], key="range"))


def _fill_merged(rows: list[Row], merged: list[Span]) -> list[int]:
    """A cell that is merged downwards holds for each of its rows of data. Say which those are."""
    downward = [
        (top, column, last) for (top, column), (last, right) in merged if top < last and right == column
    ]
    filled = []
    for top, column, last in downward:
        for number, cells in rows[top + 1 : last + 1]:
            if column < len(cells) and any(map(_is_datum, cells)):
                cells[column] = rows[top][1][column]
                filled.append(number)
    return filled


def _finished(grid: Grid, above: dict[int, str], over: list[Row]) -> Grid:
    """`above` has the rows of text above the header, and `over` has the cells of all the rows there."""
    if len(grid.header) > MOST_COLUMNS:
        raise InputError(grid.place.problem_that(f"has more than the limit of {MOST_COLUMNS:,} columns."))
    if grid.rows and grid.delimiter != " ":
        grid.header, groups, below = stacked_headers.with_rows_below(grid.header, grid.rows)
        if below:
            rows = [number for number, _ in grid.rows[:below]]
            grid.notes.append(
                Note(
                    "header of several rows",
                    f"{grid.name}, row {year_list(rows)}: read as part of the header.",
                    grid.place.file,
                    rows=rows,
                )
            )
            grid.rows = grid.rows[below:]
        if grid.rows:
            grid.header, upper = stacked_headers.with_rows_above(grid.header, over, grid.rows[0][1])
            groups = groups if below else upper
        grid.groups = {
            name: group for name, group in zip(grid.header, groups, strict=False) if name and group
        }
    if above:
        rows = list(range(min(above), max(above) + 1))
        grid.notes.append(
            Note(
                "text above the header",
                f"{grid.name}, row {year_list(rows)}: skipped as text above the header.",
                grid.place.file,
                rows=rows,
            )
        )
    grid.title = list(above.values())
    grid.rows, grid.skipped, units = trim(grid.place, grid.header, grid.rows, grid.notes)
    grid.units = dict(zip(grid.header, map(shown, units), strict=False))
    return grid


def _body(place: Place, rows: Iterator[Row]) -> list[Row]:
    body = []
    for number, cells in rows:
        if any(cell != "" for cell in cells):
            body.append((number, cells))
        if len(body) > MOST_ROWS:
            raise InputError(place.problem_that(f"has more than the limit of {MOST_ROWS:,} rows."))
    return body


def _no_header(wanted: list[str], seen: list[list[str]]) -> str:
    keys = {header_key(name) for name in wanted}
    nearest = max(seen, key=lambda cells: (len(keys & {header_key(c) for c in cells}), len(cells)))
    absent = [name for name in wanted if header_key(name) not in {header_key(c) for c in nearest}]
    if not absent:
        return "has no header row that fits the rows under it. Give each column a name."
    headers = [cell[:40] for cell in nearest[:20] if cell]
    hint = suggest(absent[0], headers, "Is it the column", "Its columns seem to be")
    return f"has no header row with the column {' and '.join(absent)}. {hint}"
