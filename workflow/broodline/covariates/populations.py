"""Which of a covariate's sources, rows or columns belong to each population."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path

from broodline.errors import InputError, Problem, WayOut, suggest
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.project.text import listing, quoted
from broodline.sources import own, own_times
from broodline.sources.series import Series
from broodline.tables.column_uses import Use
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.guess.headers import meaning
from broodline.tables.read.options import Options, merged
from broodline.tables.read.rows import selected

FEWEST_REPEATS = 3  # of years or dates. Fewer are slips, and are refused by row.


@dataclass(frozen=True)
class FishTable:
    """What is known of a study's fish table once it has been read."""

    populations: Sequence[str] = ()
    uses: Sequence[Use] = ()

    def headers(self, *ours: str) -> list[str]:
        return list(dict.fromkeys(use.column for use in self.uses if use.taken_as in ours))


def without_line(population: str) -> str:
    """The odd and even years of one river meet its conditions, and share its name in any other table."""
    return f" {population}".removesuffix(" odd").removesuffix(" even").strip()


def known_as(population: str, names: Collection[str]) -> str | None:
    """The one of these names that means the population, whatever its case and punctuation."""
    known = {header_key(name): name for name in names}
    return known.get(header_key(population), known.get(header_key(without_line(population))))


def source_for(entry: Json, population: str, populations: Sequence[str]) -> str:
    """Of an entry that gives a source for each population. Any that lacks one is refused with the rest."""
    sources = entry["source"]
    if name := known_as(population, sources):
        return str(sources[name])
    if not without_line(population):
        raise InputError("its `source` is by population, but the fish table names none. Give one source.")
    lacking = list(dict.fromkeys(without_line(x) for x in populations if not known_as(x, sources)))
    used = {known_as(x, sources) for x in populations}
    text = f"its `source` has none for {quoted(lacking)}."
    if spare := [name for name in sources if name not in used]:
        text += f" It names {quoted(spare)}, which the study does not have."
    raise InputError(f"{text} Give each population a source, under its name in the fish table.")


class OwnTable:
    """A user's table of covariates. It holds one series for all the populations, or one for each."""

    def __init__(self, path: Path, keys: Json, column: str, study: Study, fish: FishTable) -> None:
        """`keys` say how it is read. `column` is one that is wanted of it, which may be the fish table's."""
        self.path, self.fish = path, fish
        of_fish = _as_fish_table(path, keys, column, study, fish)
        self.is_fish_table = of_fish is not None
        self.keys = keys | {x: of_fish[x] for x in ("time", "sheet", "range") if of_fish and x in of_fish}
        self.grid, self.water_years = own.open_own(path, self.keys)
        if of_fish:
            self.grid = self._rows_of_fish(of_fish)
        for name in (where := keys.get("where", {})):
            if not self.grid.named(name):
                hint = suggest(name, filter(None, self.grid.header))
                raise InputError(self.grid.place.problem_that(f'has no column "{name}" for `where`. {hint}'))
        self.grid = selected(self.grid, Options({"where": where}))
        self.by = self._population_headers()
        self._rows = defaultdict(list)
        for row, label in zip(self.grid.rows, self.grid.labels(self.by), strict=True):
            self._rows[header_key(label)].append(row)

    def column_for(self, name: str, entry: Json) -> str | None:
        """With no `column`, one that has the covariate's name will do."""
        is_plain = not (self.grid.named("value") or own_times.month_columns(self.grid.header))
        return entry.get("column", name if is_plain and self.grid.named(name) else None)

    def differs(self, column: str | None) -> bool:
        return bool(self.by) or (column is None and self._matches(self.grid.header) > 1)

    def read(self, column: str | None, population: str) -> tuple[Series, list[Note]]:
        grid, name = replace(self.grid, notes=list(self.grid.notes)), str(self.path)
        if self.by:
            label = self._label(population, list(dict.fromkeys(filter(None, grid.labels(self.by)))))
            grid, name = replace(grid, rows=self._rows[header_key(label)]), f"{name} ({label})"
            grid.header = ["" if header in self.by else header for header in grid.header]
        elif self.differs(column):
            column = self._label(population, [x for x in grid.header if x and x not in self._times])
            name = f"{name} ({column})"
        if self.is_fish_table and column:  # it may have a row for each age or reach
            cells = zip(*map(grid.column, [*self._times, grid.named(column)]), strict=True)
            grid = replace(grid, rows=sorted(dict(zip(cells, grid.rows, strict=True)).values()))
        return own.series_in(grid, name, column, self.water_years, self.keys)

    @property
    def _times(self) -> list[str]:
        return [name for name in self.grid.header if header_key(name) in own_times.TIME_COLUMNS]

    def _repeats(self, headers: Sequence[str] = ()) -> int:
        """The rows that these columns and the times do not tell from an earlier one."""
        cells = zip(*map(self.grid.column, [*self._times, *headers]), strict=True)
        return len(self.grid.rows) - len(set(cells))

    def _fish_headers(self) -> list[str]:
        """Those that name the populations in the fish table, if this table has them too."""
        found = [self.grid.named(name) for name in self.fish.headers("pop")]
        return found if all(found) else []

    def _rows_of_fish(self, keys: Json) -> Grid:
        """A row that was left out for its count still has a covariate, unless it would repeat a year."""
        wanted = ["corrections", *(("where", "leave_out") if self._repeats(self._fish_headers()) else ())]
        return selected(self.grid, Options({key: keys[key] for key in wanted if key in keys}))

    def _wanted(self, population: str) -> str:
        names = self.keys.get("named", {})
        return str(names[key]) if (key := known_as(population, names)) else population

    def _matches(self, labels: Collection[str]) -> int:
        labels = set(filter(None, labels))
        return len({known_as(self._wanted(name), labels) for name in self.fish.populations} - {None})

    def _population_headers(self) -> list[str]:
        """The columns that name the populations, if there is a series for each."""
        grid = self.grid
        chosen = {grid.named(x) for x, kept in self.keys.get("where", {}).items() if isinstance(kept, str)}
        free = [name for name in grid.header if name and name not in {*self._times, *chosen}]
        likely = [self._fish_headers(), *([name] for name in free if meaning(name) == "pop")]
        likely = [headers for headers in likely if headers and chosen.isdisjoint(headers)]
        possible = [*likely, *([name] for name in free if grid.holds_words(name))]
        if not possible:
            return []
        best = max(possible, key=lambda headers: self._matches(grid.labels(headers)))
        matches, repeats = self._matches(grid.labels(best)), self._repeats()
        is_one_of_several = best in likely and len(set(map(without_line, self.fish.populations))) > 1
        if matches > 1 or (matches and (repeats >= FEWEST_REPEATS or is_one_of_several)):
            return best
        parting = (x for x in possible if repeats >= FEWEST_REPEATS and not self._repeats(x))
        return next(parting, [])

    def _label(self, population: str, labels: list[str]) -> str:
        if (label := known_as(self._wanted(population), labels)) is None:
            raise InputError(self._lacking(labels))
        return label

    def _lacking(self, labels: list[str]) -> Problem:
        """One problem for all the populations that it lacks."""
        found = {name: known_as(self._wanted(name), labels) for name in self.fish.populations}
        lacking = list(dict.fromkeys(without_line(name) for name, label in found.items() if not label))
        spare = [label for label in labels if label not in found.values()]
        only = [
            WayOut(f'Use the rows of "{label}" throughout', {"where": {self.by[0]: label}})
            for label in labels[: own.MOST_ANSWERS]
            if len(self.by) == 1
        ]
        if not any(lacking):
            cause = f"has a series for each of {quoted(labels)}, but the fish table names no population."
            return self.grid.place.problem_that(f"{cause} Choose one.", columns=self.by, answers=only)
        cause = f"has no rows for {quoted(lacking)} under {listing(self.by)}."
        if not self.by:
            cause = f"has a column for other populations, but none for {quoted(lacking)}."
        answers = only if len(labels) == 1 else []
        if close := {name: x for name in lacking if (x := _nearest(name, spare))}:
            label = listing(f'{name} is "{x}"' for name, x in close.items())
            answers = [WayOut(label, {"named": self.keys.get("named", {}) | close}), *answers]
        if spare:
            cause += f" It has {quoted(spare)}, which the study does not."
        plain = f"{self.grid.name} {cause} Add their values, or leave those populations out of the study."
        ways = (
            "Give the table's own name for each under `named`, add the values, or list only the other"
            " populations under `populations`."
        )
        return self.grid.place.problem_that(f"{cause} {ways}", columns=self.by, answers=answers, plain=plain)


def _nearest(name: str, labels: Sequence[str]) -> str | None:
    """One that holds the name, as "Elk River" does, or else is spelt nearly as it is."""
    key, known = header_key(name), {header_key(label): label for label in labels}
    holding = [x for x in known if f"_{key}_" in f"_{x}_" or f"_{x}_" in f"_{key}_"]
    close = get_close_matches(key, holding or known, n=1, cutoff=0 if holding else 0.7)
    return known[close[0]] if close else None


def _as_fish_table(path: Path, keys: Json, column: str, study: Study, fish: FishTable) -> Json | None:
    """If the column is one of the fish table's: the study's keys for that file, with its column of years."""
    for use in fish.uses:
        is_here = Path(use.place.file) == path and use.place.sheet in ("", keys.get("sheet", use.place.sheet))
        if not (is_here and header_key(use.column) == header_key(column)):
            continue
        found = study.values
        for entry in study.get("fish") if isinstance(study.get("fish"), list) else []:
            if isinstance(entry, dict) and path.as_posix().endswith(Path(entry["file"]).name):
                found = merged(study.values, entry)
        years = FishTable(uses=[x for x in fish.uses if x.place == use.place]).headers("brood_year", "year")
        found = found | ({"time": years[0]} if years else {})
        found = found | ({"sheet": use.place.sheet} if use.place.sheet else {})
        return found | {key: keys[key] for key in ("time", "sheet", "range") if key in keys}
    return None
