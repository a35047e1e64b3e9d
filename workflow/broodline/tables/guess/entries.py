"""One attempt at a study's fish table: propose what the study leaves unsaid of each file, and read it."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace
from pathlib import Path

from broodline.errors import InputError, Place, Problem, Problems, WayOut, suggest
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing
from broodline.tables.columns import Table
from broodline.tables.files.grid import Grid, header_key
from broodline.tables.files.rows import data_rows
from broodline.tables.guess import age_values, copies, finding, keys, proposing, values
from broodline.tables.guess.asking import Proposal, ignoring
from broodline.tables.guess.cells import Cells
from broodline.tables.guess.survey import Survey
from broodline.tables.read import rows
from broodline.tables.read.groups import add_groups
from broodline.tables.read.joining import Clash, join
from broodline.tables.read.options import Options, merged
from broodline.tables.read.part import Part, read_part
from broodline.tables.read.roles import roles_in, streams_in
from broodline.tables.read.tidy import tidy
from broodline.tables.stock.ages import age_classes

OF_THE_STUDY = ("family", "populations", "indices", "decimal", "age_notation")  # no one file carries these


def entries_of(study: Json) -> list[Json]:
    """Each table under `fish`, as its file and any keys of its own."""
    given = study.get("fish", [])
    return [
        dict(x) if isinstance(x, dict) else {"file": x}
        for x in (given if isinstance(given, list) else [given])
    ]


class Files:
    """A study's files by their names in it, each opened once however many readings are tried."""

    def __init__(self, sources: dict[str, Path | Grid]) -> None:
        self.sources = sources
        self._grids: dict[str, Grid] = {}

    def grid(self, entry: Json, options: Options) -> Grid:
        source, own = self.sources[entry["file"]], options.stating(entry)
        key = repr([entry["file"], own.get("sheet"), own.get("range")])
        if key not in self._grids:
            self._grids[key] = finding.open_grid(source, own) if isinstance(source, Path) else source
        return self._grids[key]

    def blocks(self, entry: Json, options: Options) -> list[Json]:
        """An entry for each of the tables that stand side by side there, or else that entry alone."""
        grid = self.grid(entry, options)
        is_whole = "range" not in merged(options.keys, entry) and grid.top
        return [entry | {"range": x} for x in (finding.side_by_side(grid) if is_whole else [])] or [entry]


class Attempt:
    def __init__(self, files: Files, options: Options) -> None:
        self.files, self.options = files, options
        self.entries = entries_of(options.keys)
        self.grids: list[Grid] = []
        self.proposals: list[Proposal] = []

    def table(self, asks_of_values: bool = True) -> Table:
        self._open()
        parts = self._parts(asks_of_values)
        table = join([part.table for part in parts], self.options.get("fishery") == "shared")
        table.problems = Problems(
            self._between_files(x) if isinstance(x, Clash) else x for x in table.problems
        )
        kinds, more = {part.age_values for part in parts} - {None}, {}
        if len(kinds) > 1:
            raise InputError(table.place.problem("their ages are of different kinds, and cannot be joined."))
        if age_classes(table.frame) and not kinds:
            with Problems().gather() if table.problems else nullcontext():  # those may be what is wrong here
                more = {"age_values": age_values.kind_of(table)}
        tidy(table, self.options, next(iter(kinds), more.get("age_values", "sample")))
        if name := self.options.get("groups"):
            add_groups(table, [(x, y.options) for x, y in zip(self.grids, self.proposals, strict=True)], name)
        table.reading = self._stating({k: x.keys for k, x in enumerate(self.proposals)}) | more
        return table

    def _open(self) -> None:
        k = 0
        while k < len(self.entries):
            entry = self.entries[k]
            with self._about(k):
                if (blocks := self.files.blocks(entry, self.options)) != [entry]:
                    self.entries[k : k + 1] = blocks
                    continue
                grid = self.files.grid(entry, self.options)
                if "range" not in merged(self.options.keys, entry) and grid.top:
                    finding.ask_of_stacked(grid)
                _require_columns(entry, [grid])
            self.grids.append(grid)
            k += 1
        _require_columns(self.options.keys, self.grids)
        for k, entry in enumerate(self.entries):
            self.proposals.append(proposal := Proposal(self.options.stating(entry)))
            with self._about(k):
                self.grids[k] = rows.selected(
                    copies.read_once(self.grids[k], proposal.stated), proposal.stated
                )
                keys.propose(Cells(self.grids[k], self.options.get("decimal")), proposal)

    def _parts(self, asks_of_values: bool) -> list[Part]:
        """Files that name their populations come first: another may have a column for each of them."""
        roles = [roles_in(grid, x.options) for grid, x in zip(self.grids, self.proposals, strict=True)]
        named = [
            x
            for grid, own in zip(self.grids, roles, strict=True)
            if "pop" in own
            for x in set(grid.labels(own["pop"]))
        ]
        named += [entry["population"] for entry in self.entries if "population" in entry]
        _require_populations(self.options.populations, named, self.grids)
        parts: list[Part] = []
        for k in sorted(range(len(roles)), key=lambda k: "pop" not in roles[k]):
            proposal = self.proposals[k]
            with self._about(k):
                grid = rows.in_scope(self.grids[k], roles[k], proposal.options)
                if not grid.rows and self.grids[k].rows:
                    continue
                names = (
                    []
                    if any("S_obs" in part.table.frame for part in parts)
                    else self.options.populations or named
                )
                survey = Survey(Cells(grid, self.options.get("decimal")), proposal)
                if streams := list(streams_in(grid, roles[k], names)):
                    proposing.check_streams(
                        grid, streams, len(roles) > 1 and "confirmed" not in proposal.stated.keys
                    )
                elif grid.rows:
                    with _shifted_rows_first(grid):
                        proposing.propose_roles(survey, self.options.needs_spawners and len(roles) == 1)
                parts.append(part := read_part(grid, proposal.options, names))
                part.table.problems += values.questions(survey, streams) if asks_of_values else []
            part.table.problems = Problems(self._scoped(k, x) for x in part.table.problems)
            _account_for(part.table, proposal)
        if not parts:
            raise InputError(_place_of(self.grids).problem("`populations` leaves no row."))
        return parts

    def _stating(self, changes: dict[int, Json]) -> Json:
        """The study keys, each in full, that say these things of the entries at these places."""
        study, entries = self.options.keys, []
        for k, entry in enumerate(self.entries):
            own = dict(changes.get(k, {}))
            study = merged(study, {key: own.pop(key) for key in OF_THE_STUDY if key in own})
            blocks = own.pop("fish", [{}])  # an answer may make several tables of one file
            entries += [merged(entry, own) | block for block in blocks]
        if len(entries) == 1 and isinstance(study["fish"], str):
            study = merged(study, {key: value for key, value in entries[0].items() if key != "file"})
        else:
            study = study | {"fish": [entry if len(entry) > 1 else entry["file"] for entry in entries]}
        return {key: value for key, value in study.items() if value != self.options.get(key)}

    def _scoped(self, k: int, problem: Problem) -> Problem:
        """With its answers as keys of the study. A column at fault can be left out, if it is spare."""
        answers = list(problem.answers)
        if (
            k < len(self.proposals)
            and (problem.rows or not answers)
            and not any("ignore" in answer.keys for answer in answers)
        ):
            roles = roles_in(self.grids[k], self.proposals[k].options)
            answers += copies.answers_to(problem, self.grids[k], roles)
            spare = {x for name in roles.keys() - {"pop", "year", "brood_year"} for x in roles[name]}
            spare -= set() if "S_wild" in roles else set(roles.get("S_obs", []))
            answers += [ignoring([name]) for name in problem.columns[:3] if name in spare]
        return replace(problem, answers=[replace(x, keys=self._stating({k: x.keys})) for x in answers])

    @contextmanager
    def _about(self, k: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise type(error)(*(self._scoped(k, problem) for problem in error.records)) from error

    def _between_files(self, clash: Problem) -> Problem:
        names = [
            x.get("sheet") or (Path(x["file"]).stem if "range" not in x else x["range"]) for x in self.entries
        ]
        answers = [
            WayOut(
                "Each table is a population",
                self._stating({k: {"population": x} for k, x in enumerate(names)}),
            )
        ]
        for k, grid in enumerate(self.grids):
            if (grid.place.file, grid.place.sheet) == (clash.file, clash.sheet) and set(clash.columns) <= set(
                grid.header
            ):
                answers.append(
                    WayOut(
                        f"Leave out {listing(clash.columns)} of {names[k]}",
                        self._stating({k: {"ignore": list(clash.columns)}}),
                    )
                )
            answers.append(WayOut(f"Leave out all of {names[k]}", self._stating({k: {"fish": []}})))
        return replace(clash, answers=answers)


@contextmanager
def _shifted_rows_first(grid: Grid) -> Iterator[None]:
    """A row with a cell too many spoils the sums, so it is the cause of whatever they left in doubt."""
    try:
        yield
    except InputError as error:
        data_rows(grid, {"first": 0}, shifted := Problems())
        if shifted:
            raise InputError(*shifted) from error
        raise


def _require_columns(stated: Json, grids: list[Grid]) -> None:
    headers = [header for grid in grids for header in grid.header if header]
    for key in ("where", "sum_over", "spread", "groups"):
        for name in [given] if isinstance(given := stated.get(key, []), str) else given:
            if header_key(name) not in map(header_key, headers):
                cause = f'`{key}` names "{name}", but there is no such column. {suggest(name, headers)}'
                raise InputError(_place_of(grids).problem(cause))


def _require_populations(wanted: list[str], named: list[str], grids: list[Grid]) -> None:
    names = sorted(filter(None, named or [header for grid in grids for header in grid.header]))
    if absent := [
        name for name in wanted if " ".join(name.split()).casefold() not in map(str.casefold, names)
    ]:
        raise InputError(
            *(_place_of(grids).problem_that(f'has no population "{x}". {suggest(x, names)}') for x in absent)
        )


def _place_of(grids: list[Grid]) -> Place:
    return grids[0].place if len(grids) == 1 else Place(listing(grid.name for grid in grids))


def _account_for(table: Table, proposal: Proposal) -> None:
    """Give each column its reason, and point out a key that undoes another."""
    table.uses = [
        replace(use, remark=use.remark or proposal.reasons.get(use.column, "")) for use in table.uses
    ]
    mapped = {header_key(name) for names in proposal.stated.mapped.values() for name in names}
    for name in (x for x in proposal.stated.get("ignore", []) if header_key(x) in mapped):
        text = f'{table.name}: "{name}" is under both `columns` and `ignore`, and was ignored.'
        table.cautions.append(Note("a column is mapped and ignored", text, table.place.file, columns=[name]))
