"""What the forms of entries share."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from broodline.api.project import edits, series_files
from broodline.api.project.covariates import mapping_at
from broodline.api.project.scope import scope_of
from broodline.api.project.study_file import StudyFile
from broodline.app.field_kinds import Pair
from broodline.app.fields import Field, Form, changes_in

Keys = dict[str, Any]


class EntryForm(ABC):
    """Its fields read and change a `view` of the entry, so any key that has no field stays as it is."""

    key: ClassVar[str]  # of the study file
    noun: ClassVar[str]  # as in "Add an objective"
    about: ClassVar[str] = ""
    table_key: ClassVar[str] = ""  # the key of the entry that names a table of the user's, if any

    def __init__(self, file: StudyFile, name: str | None) -> None:
        self.file, self.study, self.scope = file, file.values, scope_of(file)
        self.name = name if name in mapping_at(self.study, self.key) else None

    @property
    def is_new(self) -> bool:
        return self.name is None

    @property
    def entry(self) -> Keys:
        return {} if self.name is None else mapping_at(self.study[self.key], self.name)

    def view(self) -> Keys:
        return dict(self.entry)

    @abstractmethod
    def fields(self, form: Form) -> tuple[list[Field], list[Field]]:
        """The usual ones, and the others. `form` is what has been sent, if anything."""

    @abstractmethod
    def write(self, draft: StudyFile, view: Keys) -> None:
        """Put the changed view in the study, or raise Mistyped if its parts do not go together."""

    def save(self, form: Form) -> None:
        """Raises Mistyped or Refused, and then saves nothing."""
        usual, others = self.fields(form)
        changes = changes_in([*usual, *others], self.view(), form)
        if changes or self.is_new:
            with edits.proposal(self.file, form.getlist("answer")) as draft:
                self.write(draft, edits.applied(self.view(), changes))

    def table(self, form: Form) -> str:
        """The user's table that is chosen."""
        return str(form.get(self.table_key) or self.entry.get(self.table_key, ""))

    def table_fields(self, form: Form) -> tuple[series_files.Contents, list[Field], list[Field]]:
        """What that table holds, and the usual and the other fields that say how to read it."""
        keys = self.entry | {key: form[key].strip() for key in ("sheet", "time") if key in form}
        held = series_files.contents_of(self.table(form), {key: x for key, x in keys.items() if x != ""})
        columns = menu("Its column for each month" if held.has_months else "Choose one", held.numbers)
        if len(set(held.numbers) & set(self.scope.in_table)) > 1:
            columns[""] = "Its column for each population"
        if len(held.numbers) == 1 and "column" not in self.entry:
            columns = {"": held.numbers[0]}
        tables = {path: path.rpartition("/")[2] for path in series_files.tables()}
        usual = [Field((self.table_key,), "Table", "menu", options=tables)]
        if len(held.sheets) > 1:
            usual.append(Field(("sheet",), "Sheet", "menu", options=menu("Find it", held.sheets)))
        usual.append(Field(("column",), "Column", "menu", options=columns))
        hint = "Only if it is not a usual one, such as Year or Date."
        others = [Field(("time",), "Heading of the years or dates", "text", hint)]
        if held.words or "where" in self.entry:
            hint, options = "If the table holds several places or kinds.", menu("", held.words)
            others.append(Pair(("where",), "Use only the rows where", "parts", hint, options, is_text=True))
        return held, usual, others

    def with_column(self, view: Keys) -> Keys:
        """A table's only series is named too, so that a later edition may have other columns beside it."""
        held = series_files.contents_of(view.get(self.table_key, ""), view)
        if "column" in view or held.has_months or len(held.numbers) != 1:
            return view
        return view | {"column": held.numbers[0]}


def menu(blank: str, names: list[str]) -> dict[str, str]:
    return {"": blank} | {name: name for name in names}


def with_season(keys: Keys) -> Keys:
    """With `begin` and `end` as the one value that a Season takes."""
    view = {key: value for key, value in keys.items() if key not in ("begin", "end")}
    if "begin" in keys or "end" in keys:
        view["season"] = [keys.get("begin"), keys.get("end")]
    return view


def without_season(view: Keys) -> Keys:
    ends = zip(("begin", "end"), view.get("season", []), strict=False)
    keys = {key: value for key, value in view.items() if key != "season"}
    return keys | {key: day for key, day in ends if day}
