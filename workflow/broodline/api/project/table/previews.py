"""Each table of a study as it stands in its file, with what the reader makes of each column."""

import contextlib
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from broodline.api.project.table.meanings import DOUBTFUL, INDEX, PART, STREAM, UNUSED, label, menu
from broodline.commands.describe import options_of
from broodline.errors import InputError, Problem
from broodline.project import files
from broodline.project.files import Json
from broodline.project.study import CATALOG
from broodline.tables.column_uses import Use
from broodline.tables.files.cells import as_text
from broodline.tables.files.grid import Grid, header_key, sheet_titles
from broodline.tables.files.numbers import is_missing
from broodline.tables.guess.entries import Attempt, Files, entries_of
from broodline.tables.guess.finding import undated_grid
from broodline.tables.guess.headers import meaning
from broodline.tables.read import rows
from broodline.tables.read.options import Options, merged
from broodline.tables.read.roles import roles_in, streams_in
from broodline.tables.selection import comparable
from broodline.tables.stock.ages import heading, parse_ages

FIRST_ROWS, LAST_ROWS, MOST_FAULTY = 6, 2, 200  # that are shown


@dataclass
class Column:
    header: str
    taken_as: str = UNUSED
    remark: str = ""
    is_faulty: bool = False

    @property
    def label(self) -> str:
        return label(self.taken_as)


@dataclass
class Row:
    number: int
    cells: list[str]
    is_faulty: bool = False
    faults: set[str] = field(default_factory=set)  # the headers of the cells at fault
    finder: dict[str, str] = field(default_factory=dict)  # cells that no other row has, if it is faulty

    @property
    def id(self) -> str:
        return files.checksum(repr(self.finder).encode())[:8]


@dataclass
class Preview:
    """One table: a file, a sheet, or a block of one. It has no grid if it cannot be opened."""

    entry: Json  # as it stands, or would stand, under `fish`
    keys: Json  # all that the study says of it
    whole: Grid | None = None
    kept: Grid | None = None  # with the study's corrections, and without the rows that it leaves out
    sheets: list[str] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    unshown_faults: int = 0  # rows

    @property
    def file(self) -> str:
        return self.entry["file"]

    @property
    def sheet(self) -> str:
        """The one in use, which the study need not name."""
        wanted = str(self.keys.get("sheet") or (self.whole.place.sheet if self.whole else ""))
        return next((title for title in self.sheets if title.casefold() == wanted.casefold()), "")

    @property
    def id(self) -> str:
        """For a form to name it by, wherever it may move in the list."""
        return files.checksum(repr([self.file, self.sheet, self.keys.get("range")]).encode())[:8]

    @property
    def name(self) -> str:
        sheet = f'sheet "{self.sheet}"' if self.sheet and len(self.sheets) > 1 else ""
        cells = f"cells {self.keys['range']}" if "range" in self.keys else ""
        return ", ".join(filter(None, [Path(self.file).name, sheet, cells]))

    @property
    def headers(self) -> list[str]:
        return [x for grid in (self.whole, self.kept) if grid for x in grid.header if x]

    @property
    def menu(self) -> dict[str, str]:
        return menu({column.header: column.taken_as for column in self.columns})

    @property
    def in_use(self) -> dict[str, list[str]]:
        """The headers that have each meaning, by its plain name."""
        used = (column for column in self.columns if column.taken_as not in (UNUSED, DOUBTFUL))
        return {column.label: self.taken_as(column.taken_as) for column in used}

    @property
    def has_seasons(self) -> bool:
        dates = self.kept.labels(self.taken_as("year", "brood_year")) if self.kept else []
        return any(map(rows.season, set(dates)))

    def menu_of(self, column: Column) -> dict[str, str]:
        return self.menu | {column.taken_as: column.label}

    def named(self, header: str) -> str:
        """Its own spelling of a header, or nothing."""
        return next((x for x in self.headers if header_key(x) == header_key(header)), "")

    def has(self, header: str) -> bool:
        return bool(self.named(header))

    def holds_words(self, header: str) -> bool:
        return bool(header and self.whole and header in self.whole.header and self.whole.holds_words(header))

    def taken_as(self, *names: str) -> list[str]:
        return [column.header for column in self.columns if column.taken_as in names]

    def values(self, header: str) -> list[str]:
        """Each different one under this header, in any row of the file."""
        found = self.whole.labels([name]) if self.whole and (name := self.whole.named(header)) else []
        return list({comparable(text): text for text in found}.values())

    def among(self, header: str, wanted: str | list[str]) -> list[str]:
        """The values under this header that a study's `where` means."""
        meant = set(map(comparable, wanted if isinstance(wanted, list) else [wanted]))
        return [text for text in self.values(header) if comparable(text) in meant]

    def has_blanks(self, header: str) -> bool:
        return self.kept is not None and any(map(is_missing, self.kept.column(header)))

    def filled_headers(self) -> list[str]:
        grid = self.whole
        return [x for x in grid.header if x and not all(map(is_missing, grid.column(x)))] if grid else []

    def populations(self) -> list[str]:
        """Those that it names in a column or as a whole, whether or not the study takes them."""
        if "population" in self.entry:
            return [self.entry["population"]]
        return list(filter(None, set(self.kept.labels(self.taken_as("pop"))))) if self.kept else []


def previews_of(
    study: Json, has_returns_alone: bool, uses: list[Use], problems: list[Problem]
) -> list[Preview]:
    """`uses` are those of a check that passed, and `problems` those of one that did not."""
    options = options_of(study, has_returns_alone)
    sources = Files({x["file"]: Path(x["file"]) for x in entries_of(study) if _may_show(x["file"])})
    previews = [
        _opened(block, sources, options)
        for entry in entries_of(study)
        for block in _blocks(entry, sources, options)
    ]
    attempt = Attempt(sources, options)
    if all(preview.file in sources.sources for preview in previews):
        with contextlib.suppress(InputError):  # what it had settled by then is shown
            attempt.table(asks_of_values=False)
    named = [name for preview in previews for name in _named(preview, options)]
    for k, preview in enumerate(previews):
        if not (grid := preview.kept):
            continue
        proposal = attempt.proposals[k] if k < len(attempt.proposals) else None
        own = proposal.options if proposal else options.stating(preview.entry)
        meanings = _meanings(grid, own, options.populations or named, is_checked=bool(uses))
        faults = [x for x in problems if (x.file, x.sheet) == (grid.place.file, grid.place.sheet)]
        faults = [x for x in faults if all(map(preview.has, x.columns))]
        preview.columns = [Column(header, meanings.get(header, UNUSED)) for header in grid.header]
        _add_remarks(preview, proposal.reasons if proposal else {}, [x for x in uses if x.file == grid.name])
        _add_rows(preview, grid, faults)
    return previews


def _may_show(name: str) -> bool:
    """Nothing outside the project is shown."""
    return not name.startswith(CATALOG) and Path(name).resolve().is_relative_to(Path.cwd().resolve())


def _blocks(entry: Json, sources: Files, options: Options) -> list[Json]:
    with contextlib.suppress(InputError):
        return sources.blocks(entry, options) if entry["file"] in sources.sources else [entry]
    return [entry]


def _opened(entry: Json, sources: Files, options: Options) -> Preview:
    preview, own = Preview(entry, merged(options.keys, entry)), options.stating(entry)
    if preview.file not in sources.sources:
        return preview
    with contextlib.suppress(InputError):
        preview.sheets = sheet_titles(Path(preview.file))
        try:
            preview.whole = sources.grid(entry, options)
        except InputError:
            preview.whole = undated_grid(Path(preview.file), own)
        preview.kept = preview.whole
        preview.kept = rows.selected(preview.whole, own)
    return preview


def _named(preview: Preview, options: Options) -> list[str]:
    """The populations that the study itself points to, for which another table may have a column each."""
    with contextlib.suppress(InputError):
        if preview.kept and (headers := roles_in(preview.kept, options.stating(preview.entry)).get("pop")):
            return list(set(preview.kept.labels(headers)))
    return [preview.entry["population"]] if "population" in preview.entry else []


def _meanings(grid: Grid, options: Options, populations: list[str], is_checked: bool) -> dict[str, str]:
    """By header."""
    roles = {name: [grid.named(x) for x in headers] for name, headers in options.mapped.items()}
    with contextlib.suppress(InputError):
        roles = roles_in(grid, options)
    found = {
        x: INDEX if name.startswith("index_") else name for name, headers in roles.items() for x in headers
    }
    if streams := streams_in(grid, roles, populations):
        dates = {header: name for header, name in found.items() if name in ("year", "brood_year")}
        return dates | dict.fromkeys(streams, STREAM)
    found |= {grid.named(header): PART for header in options.get("sum_over", [])}
    return found if is_checked else _by_headers(grid, options, found) | found


def _by_headers(grid: Grid, options: Options, settled: dict[str, str]) -> dict[str, str]:
    """What headers alone say of the columns that the reader had not reached when it stopped."""
    spoken = set(map(header_key, [*options.get("ignore", []), *options.get("where", {}), *settled]))
    free = [x for x in grid.header if x and header_key(x) not in spoken]
    likely = {x: meaning(x) for x in free if meaning(x) in ("pop", "year") or not grid.holds_words(x)}
    with contextlib.suppress(InputError):
        aged = [x for x in free if (age := heading(x)) and not age.repeat]
        ages = parse_ages(grid.place, aged, options.get("age_notation")) if aged else {}
        likely |= {header: age.column for header, age in ages.items()}
    names = [*likely.values(), *settled.values()]
    return {header: name for header, name in likely.items() if name and names.count(name) == 1}


def _add_remarks(preview: Preview, reasons: dict[str, str], uses: list[Use]) -> None:
    ignored = set(map(header_key, preview.keys.get("ignore", [])))
    for column in preview.columns:
        column.remark = reasons.get(column.header, "")
        own = [use for use in uses if use.column == column.header]
        if len(own) != 1 or (header_key(column.header) in ignored and not own[0].taken_as):
            continue
        column.remark = own[0].remark or column.remark
        if column.taken_as == UNUSED:  # such as a covariate, or a column that only one family has
            column.taken_as = own[0].taken_as or UNUSED


def _add_rows(preview: Preview, grid: Grid, problems: list[Problem]) -> None:
    for column in preview.columns:
        own = [problem for problem in problems if column.header in problem.columns]
        column.is_faulty = any(problem.rows or not problem.answers for problem in own)
        if column.taken_as == UNUSED and any(problem.answers and not problem.rows for problem in own):
            column.taken_as = DOUBTFUL
    faults: dict[int, set[str]] = {}
    for problem in problems:
        for number in problem.rows:
            faults.setdefault(number, set()).update(problem.columns)
    faulty = [number for number, _ in grid.rows if number in faults]
    marked, width = set(faulty[:MOST_FAULTY]), len(grid.header)
    preview.unshown_faults = len(faulty) - len(marked)
    finder = _Finder(preview) if marked else None
    for k, (number, cells) in enumerate(grid.rows):
        if k < FIRST_ROWS or k >= len(grid.rows) - LAST_ROWS or number in marked:
            row = Row(number, [as_text(cell) for cell in [*cells, *[""] * width][:width]], number in faults)
            if finder and number in marked:
                row.faults, row.finder = faults[number], finder.of(number, faults[number])
            preview.rows.append(row)


class _Finder:
    """A study finds a row by its cells, so that it is found again when rows are added above it."""

    def __init__(self, preview: Preview) -> None:
        self.keys = preview.taken_as("pop", "year", "brood_year")
        self.cells: dict[int, dict[str, str]] = {}
        if preview.whole and "spread" not in preview.keys:
            with contextlib.suppress(InputError):
                grid = rows.selected(
                    preview.whole, Options({"corrections": preview.keys.get("corrections", [])})
                )
                self.cells = {
                    number: {x: as_text(cell) for x, cell in zip(grid.header, cells, strict=False) if x}
                    for number, cells in grid.rows
                }

    def of(self, number: int, faults: set[str]) -> dict[str, str]:
        """Nothing, if another row is the same in every cell."""
        own, found = self.cells.get(number, {}), {}
        others = [cells for n, cells in self.cells.items() if n != number]
        needed = [x for x in (*self.keys, *sorted(faults)) if x in own]
        for header in dict.fromkeys([*needed, *own]):
            alike = [cells for cells in others if _is_same(cells.get(header, ""), own[header])]
            if header in needed or len(alike) < len(others):
                found[header], others = own[header], alike
        return {} if others else found


def _is_same(first: str, second: str) -> bool:
    return first == second or _comparable(first) == _comparable(second)


_comparable = lru_cache(maxsize=65536)(comparable)
