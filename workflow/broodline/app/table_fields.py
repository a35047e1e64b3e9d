"""The form of the Table screen: its fields, and the edits that a filled one asks for."""

import re
from collections import defaultdict
from typing import Any

from broodline.api.project.account import Account
from broodline.api.project.table.answered import UNITS
from broodline.api.project.table.editing import Edits
from broodline.api.project.table.meanings import DOUBTFUL, PART, STREAM, UNUSED
from broodline.api.project.table.previews import Preview
from broodline.app import numbers
from broodline.app.fields import Field, Form, changes_in
from broodline.errors import InputError

AUTOMATIC = {"": "Work it out from the table"}
MOST_KINDS, LONGEST_KIND = 12, 60  # of the values in a column that is offered unasked to pick rows by
COUNTS = ("S_obs", "S_wild", "S_hatchery", "catch", "B_take_obs", "run", "recruits")
SHAPES = {
    "run_table": "The fish that returned in that year",
    "brood_table": "The fish from that year's brood",
    "pairs": "Only the spawners and their recruits",
}
AGE_VALUES = {"sample": "Fish that were aged", "shares": "Shares or percents", "fish": "The whole return"}
SEASONS = {"first": "The first year of each season", "last": "The last year of each season"}
NOTATIONS = {
    "total": "Total age, as 4",
    "european": "European, as 1.2",
    "gilbert_rich": "Gilbert-Rich, as 42",
}
DECIMALS = {".": "A point, as in 1,234.5", ",": "A comma, as in 1.234,5"}
FAMILIES = {
    "": "The fullest that the table supports",
    "spawner_recruit": "A goal, a status and a forecast",
    "counts": "Status and trends from counts alone",
    "returns": "A forecast from returns alone",
}
ENCODINGS = {
    "cp1252": "Western European",
    "cp1251": "Russian",
    "shift_jis": "Japanese",
    "gbk": "Chinese",
    "euc_kr": "Korean",
}
LINES = {"": "As two stocks", "pooled": "As one stock"}
FISHERIES = {"": "Each population has its own catch", "shared": "One catch is of them all together"}


class Cells(Field):
    """A range of a sheet."""

    def value_of(self, texts: list[str]) -> Any:
        if texts[0] and not re.fullmatch(r"(?ai)[A-Z]{1,3}\d{0,7}:[A-Z]{1,3}\d{0,7}", texts[0]):
            raise InputError(f'"{texts[0]}" is not a range of cells. Write it as A4:F44, or as A4:F.')
        return texts[0].upper() or None


class Code(Field):
    """One more code for a missing value."""

    def value_of(self, texts: list[str]) -> Any:
        return int(texts[0]) if re.fullmatch(r"-?[0-9]{1,15}", texts[0]) else texts[0] or None


class TableForm:
    """`values` has what the fields show: the study's keys, and each table's under its id."""

    def __init__(self, study: dict[str, Any], account: Account) -> None:
        self.account = account
        self.values = study | {preview.id: _shown(preview) for preview in account.previews}
        self.of_table = {one.id: _of_table(one, len(account.previews) > 1) for one in account.previews}
        self.of_study = _of_study(study, account) if account.previews else []

    def in_view(self, fields: list[Field]) -> list[Field]:
        """Those that hold an answer of the user's, or that most users must give. The rest are folded."""
        always = {
            "populations",
            "population",
            "generation",
            *(["zero_if_blank"] if self.account.cautions else []),
        }
        once_set = {"where", "season_year", "range", "ages", "zero_if_blank"}
        return [x for x in fields if _key(x) in always or (_key(x) in once_set and self._is_set(x))]

    def _is_set(self, one: Field) -> bool:
        return any(shown := one.shown(self.values) or []) and shown != one.default

    def workbooks(self) -> list[Preview]:
        """The first table of each file that has sheets to choose from, unless several of them are read."""
        by_file = defaultdict[str, list[Preview]](list)
        for preview in self.account.previews:
            by_file[preview.file].append(preview)
        return [
            own[0] for own in by_file.values() if len(own[0].sheets) > 1 and len({x.sheet for x in own}) == 1
        ]

    @staticmethod
    def meanings(preview: Preview, form: Form) -> dict[str, str]:
        """Those that the user changed, by header."""
        menus = zip(*(form.getlist(key) for key in ("table", "header", "was", "meaning")), strict=False)
        return {header: now for table, header, was, now in menus if table == preview.id and now != was}

    def edits(self, form: Form) -> tuple[dict[str, Any], dict[str, Edits]]:
        """Of the whole study, and of each table by its id. Raises Mistyped."""
        fields = [*self.of_study, *(one for own in self.of_table.values() for one in own)]
        changes = changes_in(fields, self.values, form)
        tables = {one.id: _edits(one, changes, form) for one in self.account.previews}
        return {path[0]: value for path, value in changes.items() if len(path) == 1}, tables


def _key(one: Field) -> str:
    """The study key that it sets. A table's fields have the table's id in front of that."""
    return one.path[:2][-1]


def _shown(preview: Preview) -> dict[str, Any]:
    where = {
        preview.named(x): preview.among(x, wanted) for x, wanted in preview.keys.get("where", {}).items()
    }
    return preview.keys | {"where": where, "missing": None}


def _of_study(study: dict[str, Any], account: Account) -> list[Field]:
    fields = []
    names, tables = account.populations, account.previews
    if len(names) > 1 and not any(one.taken_as(STREAM) for one in tables):
        label = "Which populations are to be used?"
        fields.append(
            Field(("populations",), label, "boxes", options={x: x for x in names}, default=list(names))
        )
    if not account.ages or "ages" in study:
        hint = "Only for a table with no ages, such as 2 for pink salmon. A goal and a forecast need it."
        if account.age_reason:
            hint = f"This is a guess: {account.age_reason}. Clear it if the fish return at several ages."
        fields.append(Field(("ages",), "The one age of return", "one", hint, quantity=numbers.YEARS))
    if account.family == "counts":
        hint = "The usual age of the spawners. A status needs it."
        fields.append(Field(("generation",), "Years in a generation", "number", hint, quantity=numbers.YEARS))
    fields += [
        Field(("age_notation",), "How are ages written?", "menu", options=AUTOMATIC | NOTATIONS),
        Field(("decimal",), "What is the decimal mark?", "menu", options=AUTOMATIC | DECIMALS),
        Field(("family",), "Which analysis?", "menu", options=FAMILIES),
    ]
    if not all(one.sheets for one in tables):
        hint = "Choose it if names are shown with the wrong letters."
        fields.append(Field(("encoding",), "Which alphabet?", "menu", hint, AUTOMATIC | ENCODINGS))
    if "lines" in study or [2] in (study.get("ages"), account.ages):
        options = LINES | ({"separate": LINES[""]} if study.get("lines") == "separate" else {})
        fields.append(Field(("lines",), "How are odd and even years fitted?", "menu", options=options))
    if len(tables) > 1 and account.family == "spawner_recruit":
        fields.append(Field(("fishery",), "Whose catch is it?", "menu", options=FISHERIES))
    return fields


def _of_table(preview: Preview, is_one_of_several: bool) -> list[Field]:
    table, fields = preview.id, []
    if is_one_of_several and not preview.taken_as("pop", STREAM):
        hint = "Leave it blank if all the tables are of one population."
        fields.append(Field((table, "population"), "The population that this table is of", "text", hint))
    for header, values in _kinds(preview).items():
        options = {value: value or "(blank)" for value in values}
        label = f'Which rows are to be used, by "{header}"?'
        fields.append(Field((table, "where", header), label, "boxes", options=options, default=list(values)))
    if "season_year" in preview.keys or preview.has_seasons:
        options = {"": "Ask me"} | SEASONS
        fields.append(
            Field((table, "season_year"), "In which year did the fish spawn?", "menu", options=options)
        )
    if preview.columns:
        fields += [
            Field((table, "shape"), "What is a row?", "menu", options=AUTOMATIC | SHAPES),
            Field(
                (table, "age_values"), "What do the age columns hold?", "menu", options=AUTOMATIC | AGE_VALUES
            ),
            Code(
                (table, "missing"),
                "A code that means no count",
                "text",
                "Such as -999 or NS. Add one at a time.",
            ),
        ]
    for name in COUNTS:
        if headers := preview.taken_as(name, *([STREAM] if name == "S_obs" else [])):
            label = f'What is the unit of "{headers[0]}"{" and the like" if len(headers) > 1 else ""}?'
            units = {size: words.capitalize() for size, words in UNITS.items()}
            fields.append(Field((table, "scale", name), label, "menu", options=AUTOMATIC | units))
    blanks = [*filter(preview.has_blanks, preview.taken_as(*COUNTS)), *preview.keys.get("zero_if_blank", [])]
    if blanks := blanks + (preview.taken_as(*COUNTS) if preview.taken_as(PART) else []):
        label, hint = "Where does a blank mean no fish?", "Otherwise it means that the number is not known."
        fields.append(Field((table, "zero_if_blank"), label, "boxes", hint, {x: x for x in blanks}))
    hint = "Only if the table was not found, or takes in too much. A4:F is columns A to F, from row 4 on."
    return [*fields, Cells((table, "range"), "Which cells hold the table?", "text", hint)]


def _kinds(preview: Preview) -> dict[str, list[str]]:
    """The values of each column that picks the rows, or that could."""
    found = {preview.named(x): preview.values(x) for x in preview.keys.get("where", {}) if preview.has(x)}
    for header in filter(preview.holds_words, preview.taken_as(UNUSED, DOUBTFUL, PART)):
        values = preview.values(header)
        if 1 < len(values) <= MOST_KINDS and max(map(len, values)) <= LONGEST_KIND:
            found[header] = values
    return found


def _edits(preview: Preview, changes: dict[tuple[str, ...], Any], form: Form) -> Edits:
    edits = Edits(meanings=TableForm.meanings(preview, form))
    for (_, key, *inner), value in (item for item in changes.items() if item[0][0] == preview.id):
        if inner:
            entries = edits.keys.get(key, preview.keys.get(key)) or {}
            others = {x: old for x, old in entries.items() if inner[0] not in (x, preview.named(x))}
            value = others | ({} if value is None else {inner[0]: value}) or None
        elif key == "missing":
            value = list(dict.fromkeys([*preview.keys.get(key, []), value]))
        edits.keys[key] = value
    for row in (row for row in preview.rows if row.finder):
        name = f"{preview.id} {row.id}"
        cells = {column.header: cell for column, cell in zip(preview.columns, row.cells, strict=True)}
        typed = {x: form.get(f"cell {name} {x}", cells[x]).strip() for x in sorted(row.faults) if x in cells}
        if name in form.getlist("leave_out"):
            edits.left_out.append(row.finder)
        elif mended := {header: text for header, text in typed.items() if text != cells[header]}:
            edits.corrections.append({"where": row.finder, "set": mended})
    return edits
