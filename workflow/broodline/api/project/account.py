"""How a study's tables are read, as `broodline check` tells it, in the parts that a page shows."""

import contextlib
import io
import re
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

import pandas as pd

from broodline.api.project.study_file import StudyFile
from broodline.commands.check import examine, notes_of
from broodline.errors import InputError
from broodline.pipeline.checking import Checked
from broodline.project.documents import read_yaml
from broodline.project.study import CATALOG, Study
from broodline.report import plots
from broodline.tables.files.grid import Grid, header_key, sheet_titles
from broodline.tables.stock.assignment import assign
from broodline.tables.stock.cells import as_text
from broodline.tables.stock.fish_columns import ages_in, populations, values_of
from broodline.tables.stock.opening import open_grid
from broodline.tables.stock.reading import Options, mapped_columns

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
    """The first rows of one file, and any row that a problem names."""

    name: str
    columns: list[Column]
    rows: list[tuple[int, list[str]]]
    faulty: set[int]
    length: int


@dataclass
class Account:
    family: str = ""
    problems: list[str] = field(default_factory=list)  # all of them
    by_key: dict[str, list[str]] = field(default_factory=dict)  # those that name a line of the study file
    cautions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    previews: list[Preview] = field(default_factory=list)
    fish: pd.DataFrame | None = None
    populations: list[str] = field(default_factory=list)  # in the table, whether or not the study takes them
    ages: list[int] = field(default_factory=list)
    models: int = 0


def account_of(file: StudyFile) -> Account:
    paths = [file.path]
    with contextlib.suppress(InputError):
        paths += file.load().own_files()
    stamps = tuple((x.resolve(), x.stat().st_mtime_ns, x.stat().st_size) for x in paths if x.is_file())
    return _account(file, stamps)


@lru_cache(maxsize=8)
def _account(file: StudyFile, stamps: tuple[object, ...]) -> Account:
    found, checked = Account(), None
    try:
        checked, notes = examine(str(file.path))
        found.family, found.cautions, found.notes = checked.family, checked.cautions, notes_of(checked, notes)
        found.models = sum(len(unit.models) for unit in checked.units.values())
        if (fish := checked.data.get("fish")) is not None and "S_obs" in fish:
            found.fish, found.ages = fish, ages_in(fish.columns)
    except InputError as error:
        found.problems = list(error.problems)
    with contextlib.suppress(InputError):
        study = file.load()
        found.family, found.by_key = found.family or study.family, _by_key(file, found.problems)
        _add_previews(found, study, checked)
    return found


def _by_key(file: StudyFile, problems: list[str]) -> dict[str, list[str]]:
    starts = {line: str(keys[0]) for keys, line in read_yaml(file.path).lines.items() if len(keys) == 1}
    found: dict[str, list[str]] = {}
    for text in problems:
        if named := re.match(rf"{re.escape(str(file.path))}, line (\d+)", text):
            line = max((line for line in starts if line <= int(named[1])), default=0)
            found.setdefault(starts.get(line, ""), []).append(text)
    return found


def _add_previews(found: Account, study: Study, checked: Checked | None) -> None:
    given = study.get("fish", [])
    for entry in given if isinstance(given, list) else [given]:
        name, options = (
            entry["file"] if isinstance(entry, dict) else entry,
            Options(study.values).for_file(entry),
        )
        if name.startswith(CATALOG) or not (path := Path(name)).resolve().is_relative_to(Path.cwd()):
            continue  # nothing outside the project is shown
        with contextlib.suppress(InputError):
            found.sheets = [] if isinstance(given, list) else sheet_titles(path)
            found.previews.append(_preview(open_grid(path, options), options, found, checked))
    named = [] if found.fish is None else populations(found.fish)
    found.populations = sorted(filter(None, {*found.populations, *map(str, study.get("populations", named))}))


def _preview(grid: Grid, options: Options, found: Account, checked: Checked | None) -> Preview:
    columns = [Column(header) for header in grid.header]
    uses = (
        {
            use.column: (use.taken_as or DOUBTFUL * bool(use.doubt), use.remark)
            for use in checked.uses
            if use.file == grid.name
        }
        if checked
        else _by_headers(grid, options)
    )
    own = [text for text in found.problems if text.startswith(grid.name)]
    for column in (column for column in columns if column.header):
        taken_as, column.remark = uses.get(column.header, ("", ""))
        column.taken_as, name = taken_as or UNUSED, re.escape(column.header)
        column.problems = [text for text in own if re.search(rf'"{name}"|: {name} (is|has|differs)\b', text)]
    if (
        len(named := [k for k, column in enumerate(columns) if column.taken_as == "pop"]) == 1
        and "populations" in options.keys
    ):
        found.populations += {as_text(cells[named[0]]) for _, cells in grid.rows if len(cells) > named[0]}
    faulty = {int(row) for text in own for row in re.findall(r"\brows? (\d+)", text)}
    rows = [
        (number, [as_text(cell) for cell in [*cells, *[""] * len(columns)][: len(columns)]])
        for k, (number, cells) in enumerate(grid.rows)
        if k < ROWS or number in faulty
    ]
    return Preview(grid.name, columns, rows, faulty, len(grid.rows))


def _by_headers(grid: Grid, options: Options) -> dict[str, tuple[str, str]]:
    """What can be said of a table that has a problem."""
    names = options.mapped
    with contextlib.suppress(InputError):
        reading = assign(grid, options, {}, True)
        names = reading.fields | {age.column: headers for age, headers in reading.ages.items()}
    return {header: (name, "") for name, headers in names.items() for header in headers}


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
    file.change(changes | ({("ignore",): ignored or None} if ignored != stated.get("ignore", []) else {}))


def choose_sheet(file: StudyFile, sheet: str) -> None:
    """What `columns` and `ignore` say of columns that this sheet lacks is removed."""
    file.change({("sheet",): sheet})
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
