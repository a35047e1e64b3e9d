"""How a study's tables are read, as `broodline check` tells it, in the parts that a page shows."""

import contextlib
from dataclasses import dataclass, field
from functools import lru_cache

import pandas as pd

from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import answered, columns, memory, stale, stating, wording
from broodline.api.project.table.meanings import STREAM
from broodline.api.project.table.previews import Preview, previews_of
from broodline.commands.check import examine, notes_of
from broodline.errors import InputError, Problem, WayOut
from broodline.project.files import Json
from broodline.project.study import Study
from broodline.tables.column_uses import Use
from broodline.tables.stock.fish_columns import ages_in, populations


@dataclass
class Account:
    family: str = ""
    problems: list[str] = field(default_factory=list)  # all that have no answers to choose from
    questions: list[Problem] = field(default_factory=list)  # the others
    answered: list[WayOut] = field(default_factory=list)  # each with the keys that take it back
    reading: Json = field(default_factory=dict)  # the keys that would write down how the table was read
    by_key: dict[str, list[str]] = field(default_factory=dict)  # those of each top-level key of the study
    cautions: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    previews: list[Preview] = field(default_factory=list)
    fish: pd.DataFrame | None = None
    populations: list[str] = field(default_factory=list)  # in the table, whether or not the study takes them
    ages: list[int] = field(default_factory=list)
    age_reason: str = ""  # why the one age of return was guessed, if it was
    models: int = 0

    @property
    def is_blocked(self) -> bool:
        return bool(self.problems or self.questions)


def account_of(file: StudyFile) -> Account:
    paths = [file.path]
    with contextlib.suppress(InputError):
        paths += [*file.load().own_files(), *file.load().own_counts()]
    stamps = tuple((x.resolve(), x.stat().st_mtime_ns, x.stat().st_size) for x in paths if x.is_file())
    remembered = memory.load(file)
    text = file.text if file.path.is_file() else ""  # two quick changes can have one date
    return _account(file, (stamps, text, repr(remembered.unsettled), remembered.age_reason))


@lru_cache(maxsize=8)
def _account(file: StudyFile, stamps: tuple[object, ...]) -> Account:
    found, uses, problems = Account(), list[Use](), list[Problem]()
    try:
        checked, notes = examine(str(file.path))
        found.family, found.cautions = checked.family, list(map(wording.of_note, checked.cautions))
        found.notes = list(map(wording.of_note, notes_of(checked, notes)))
        found.reading, uses = checked.reading, checked.uses
        found.models = sum(len(unit.models) for unit in checked.units.values())
        if (fish := checked.data.get("fish")) is not None and "S_obs" in fish:
            found.fish, found.ages = fish, ages_in(fish.columns)
    except InputError as error:
        problems = list(map(wording.of_problem, error.records))
    with contextlib.suppress(InputError):
        study = file.load()
        found.family = found.family or study.family
        found.previews = previews_of(study.values, found.family == "returns", uses, problems)
        found.answered = answered.answers_in(study.values, found.previews)
        found.populations = _populations(study, found)
        found.age_reason = memory.load(file).age_reason if "ages" in study.values else ""
        problems = _unsettled(file, study, found.previews) or _with_ways_out(study, found.previews, problems)
    found.problems = [problem.text for problem in problems if not problem.answers]
    found.questions = [problem for problem in problems if problem.answers]
    for problem in (problem for problem in problems if problem.key):
        found.by_key.setdefault(problem.key.split(".")[0], []).append(problem.text)
    return found


def _populations(study: Study, found: Account) -> list[str]:
    named = [name for one in found.previews for name in (*one.populations(), *one.taken_as(STREAM))]
    if not any(one.whole for one in found.previews) and found.fish is not None:
        named = list(populations(found.fish))
    spellings = {name.casefold(): name for name in [*named, *map(str, study.get("populations", []))]}
    return sorted(filter(None, spellings.values()))


def _unsettled(file: StudyFile, study: Study, previews: list[Preview]) -> list[Problem]:
    """For columns that the user gave one meaning. Their menus go on showing it."""
    questions = []
    for one in memory.load(file).unsettled:
        for preview in (preview for preview in previews if preview.id == one["table"]):
            own = [column for column in preview.columns if column.header in one["headers"]]
            if len(own) == len(one["headers"]):
                questions.append(
                    columns.question(study.values, previews, preview, one["meaning"], one["headers"])
                )
                for column in own:
                    column.taken_as, column.remark = one["meaning"], ""
    return questions


def _with_ways_out(study: Study, previews: list[Preview], problems: list[Problem]) -> list[Problem]:
    """What has gone is asked about first, in place of the problems that follow from it."""
    if unusable := stale.unusable_settings(study):
        return unusable + [x for x in problems if x.key not in (one.key for one in unusable)]
    if not problems or set(study.table_files()) != {"fish"}:
        return problems
    if not (questions := stale.questions(study.values, previews)):
        return problems
    own = ("", *(x.key.split(".")[0] for x in questions), *stating.OF_A_TABLE, *stating.OF_ALL_TABLES)
    return questions + [problem for problem in problems if problem.key.split(".")[0] not in own]
