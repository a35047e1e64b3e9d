"""How a study's tables are read, as `broodline check` tells it, in the parts that a page shows."""

import contextlib
import io
import json
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import pandas as pd

from broodline.api.project.study_file import StudyFile
from broodline.commands.check import examine, notes_of
from broodline.errors import InputError, Problem
from broodline.pipeline.checking import Checked
from broodline.project.files import Json
from broodline.project.study import CATALOG, Study
from broodline.report import plots
from broodline.tables.files.cells import as_text
from broodline.tables.files.grid import Grid, header_key, sheet_titles
from broodline.tables.guess.finding import open_grid
from broodline.tables.guess.headers import meaning
from broodline.tables.read.options import Options, mapped_columns
from broodline.tables.read.roles import roles_in
from broodline.tables.stock.fish_columns import ages_in, populations, values_of

ROWS, PANELS = 6, 12  # that are shown
UNUSED, DOUBTFUL = "unused", "Please choose"


@dataclass
class Column:
    header: str
    taken_as: str = UNUSED
    remark: str = ""
    problems: list[str] = field(default_factory=list)


@dataclass
class Preview:
    """The first rows of one file, and the first rows of each problem."""

    name: str
    sheet: str
    columns: list[Column]
    rows: list[tuple[int, list[str]]]
    faulty: set[int]
    length: int


@dataclass
class Account:
    family: str = ""
    problems: list[str] = field(default_factory=list)  # all that have no answers to choose from
    questions: list[Problem] = field(default_factory=list)  # the others
    reading: Json = field(default_factory=dict)  # the keys that would write down how the table was read
    by_key: dict[str, list[str]] = field(default_factory=dict)  # those of each top-level key of the study
    cautions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    previews: list[Preview] = field(default_factory=list)
    fish: pd.DataFrame | None = None
    populations: list[str] = field(default_factory=list)  # in the table, whether or not the study takes them
    ages: list[int] = field(default_factory=list)
    models: int = 0

    @property
    def is_blocked(self) -> bool:
        return bool(self.problems or self.questions)


def account_of(file: StudyFile) -> Account:
    paths = [file.path]
    with contextlib.suppress(InputError):
        paths += [*file.load().own_files(), *file.load().own_counts()]
    stamps = tuple((x.resolve(), x.stat().st_mtime_ns, x.stat().st_size) for x in paths if x.is_file())
    return _account(file, stamps)


@lru_cache(maxsize=8)
def _account(file: StudyFile, stamps: tuple[object, ...]) -> Account:
    found, checked, problems = Account(), None, []
    try:
        checked, notes = examine(str(file.path))
        found.family, found.cautions = checked.family, [note.text for note in checked.cautions]
        found.notes = [note.text for note in notes_of(checked, notes)]
        found.reading = checked.reading
        found.models = sum(len(unit.models) for unit in checked.units.values())
        if (fish := checked.data.get("fish")) is not None and "S_obs" in fish:
            found.fish, found.ages = fish, ages_in(fish.columns)
    except InputError as error:
        problems = error.records
        found.problems = [problem.text for problem in problems if not problem.answers]
        found.questions = [problem for problem in problems if problem.answers]
    for problem in problems:
        if problem.key:
            found.by_key.setdefault(problem.key.split(".")[0], []).append(problem.text)
    with contextlib.suppress(InputError):
        study = file.load()
        found.family = found.family or study.family
        _add_previews(found, study, checked, problems)
    return found


def _add_previews(found: Account, study: Study, checked: Checked | None, problems: list[Problem]) -> None:
    given = study.get("fish", [])
    for entry in given if isinstance(given, list) else [given]:
        name, options = (
            entry["file"] if isinstance(entry, dict) else entry,
            Options(study.values).stating(entry if isinstance(entry, dict) else {}),
        )
        if name.startswith(CATALOG) or not (path := Path(name)).resolve().is_relative_to(Path.cwd()):
            continue  # nothing outside the project is shown
        with contextlib.suppress(InputError):
            found.sheets = [] if isinstance(given, list) else sheet_titles(path)
            found.previews.append(_preview(open_grid(path, options), options, found, checked, problems))
    named = [] if found.fish is None else populations(found.fish)
    found.populations = sorted(filter(None, {*found.populations, *map(str, study.get("populations", named))}))


def _preview(
    grid: Grid, options: Options, found: Account, checked: Checked | None, problems: list[Problem]
) -> Preview:
    columns = [Column(header) for header in grid.header]
    uses = (
        {
            use.column: (use.taken_as or (DOUBTFUL if use.doubt else ""), use.remark)
            for use in checked.uses
            if use.file == grid.name
        }
        if checked
        else _by_headers(grid, options)
    )
    own = [x for x in problems if (x.file, x.sheet) == (grid.place.file, grid.place.sheet)]
    for column in (column for column in columns if column.header):
        taken_as, column.remark = uses.get(column.header, ("", ""))
        is_asked = any(problem.answers and column.header in problem.columns for problem in own)
        column.taken_as = taken_as or (DOUBTFUL if is_asked else UNUSED)
        column.problems = [
            problem.text
            for problem in own
            if column.header in problem.columns and (problem.rows or not problem.answers)
        ]
    if (
        len(named := [k for k, column in enumerate(columns) if column.taken_as == "pop"]) == 1
        and "populations" in options.keys
    ):
        found.populations += {as_text(cells[named[0]]) for _, cells in grid.rows if len(cells) > named[0]}
    faulty = {row for problem in own for row in problem.rows}
    shown = {row for problem in own for row in problem.rows[:ROWS]}
    rows = [
        (number, [as_text(cell) for cell in [*cells, *[""] * len(columns)][: len(columns)]])
        for k, (number, cells) in enumerate(grid.rows)
        if k < ROWS or number in shown
    ]
    return Preview(grid.name, grid.place.sheet, columns, rows, faulty, len(grid.rows))


def _by_headers(grid: Grid, options: Options) -> dict[str, tuple[str, str]]:
    """What can be said of a table that has a problem."""
    names = options.mapped
    with contextlib.suppress(InputError):
        names = roles_in(grid, options)
    likely = [meaning(x) for x in grid.header]
    ignored = set(map(header_key, options.get("ignore", [])))
    found = {
        header: (name if name and name not in names and likely.count(name) == 1 else "", "")
        for header, name in zip(grid.header, likely, strict=True)
        if header_key(header) not in ignored
    }
    return found | {header: (name, "") for name, headers in names.items() for header in headers}


def answer(file: StudyFile, keys: str) -> None:
    """Take the answer that has these keys, in JSON, if it is still on offer."""
    offered = [one.keys for question in account_of(file).questions for one in question.answers]
    if (chosen := json.loads(keys)) in offered:
        covariates = {("covariates", name): entry for name, entry in chosen.pop("covariates", {}).items()}
        file.change({(key,): value for key, value in chosen.items()} | covariates)


def write_reading(file: StudyFile) -> None:
    """Once no question is left, so that next year's table is read the same way."""
    file.change({(key,): value for key, value in account_of(file).reading.items()})


def correct(file: StudyFile, meanings: dict[str, str]) -> None:
    """Say what some columns are, by their headers. Several can be the catch, or the broodstock."""
    changed, stated = set(map(header_key, meanings)), file.values
    before = mapped_columns({"columns": stated.get("columns") or {}})
    mapped = {name: [x for x in headers if header_key(x) not in changed] for name, headers in before.items()}
    ignored = [x for x in stated.get("ignore", []) if header_key(x) not in changed]
    others = [
        x for one in account_of(file).previews for x in one.columns if header_key(x.header) not in changed
    ]
    for name in set(meanings.values()) - {UNUSED}:
        headers = [header for header, meaning in meanings.items() if meaning == name]
        mapped[name] = headers + [x.header for x in others if x.taken_as == name in ("catch", "B_take_obs")]
    ignored += [header for header, meaning in meanings.items() if meaning == UNUSED]
    changes: dict[tuple[str, ...], object] = {
        ("columns", name): headers[0] if len(headers) == 1 else headers or None
        for name, headers in mapped.items()
        if headers != before.get(name)
    }
    if not {"year", "brood_year", "run", "recruits"}.isdisjoint(meanings.values()):
        changes[("shape",)] = None  # it would overrule the correction
    file.change(changes | ({("ignore",): ignored or None} if ignored != stated.get("ignore", []) else {}))


def choose_sheet(file: StudyFile, sheet: str) -> None:
    """What `columns` and `ignore` say of columns that this sheet lacks is removed."""
    file.change({("sheet",): sheet, ("range",): None, ("shape",): None, ("age_values",): None})
    stated = file.values
    if previews := account_of(file).previews:
        there = {header_key(column.header) for column in previews[0].columns}
        mapped = mapped_columns({"columns": stated.get("columns") or {}})
        gone = [name for name, headers in mapped.items() if not there.issuperset(map(header_key, headers))]
        ignored = [name for name in stated.get("ignore", []) if header_key(name) in there]
        file.change({("ignore",): ignored or None, **{("columns", name): None for name in gone}})


def picture(fish: pd.DataFrame) -> bytes:
    """A PNG of each population's spawners, and of its run, catch or recruits."""
    parts = list(populations(fish).items())[:PANELS]
    figure, axes = plots.panels(len(parts), min(len(parts), 3), 2.6)
    labels = {"S_obs": "spawners", "catch": "catch", "run": "run", "recruits": "recruits"}
    for panel, (name, rows) in zip(axes, parts, strict=True):
        for colour, (column, label) in zip(plots.PALETTE, labels.items(), strict=False):
            if values_of(fish, column).notna().any():
                panel.plot(rows["year"], rows[column], ".-", color=colour, linewidth=1, label=label)
        panel.set(title=plots.short(name, 28), ylabel="Fish", ylim=(0, None))
        plots.plain_ticks(panel.yaxis)
        plots.year_ticks(panel, 8 if len(parts) == 1 else 4)
    plots.legend_above(figure, axes[0])
    figure.savefig(content := io.BytesIO(), format="png", dpi=130)
    return content.getvalue()
