"""The forms' fields: what each shows of a study file, and what a change to it writes there."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from flask import request
from werkzeug.datastructures import MultiDict

from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError

Changes = dict[tuple[str, ...], Any]


class Mistyped(InputError):
    def __init__(self, key: str, text: str) -> None:
        super().__init__(text)
        self.key = key


def number(key: str, text: str) -> int | float | None:
    if not (text := text.strip()):
        return None
    if not re.fullmatch(r"-?(\d{1,3}([, ]\d{3})+|\d{1,15})(\.\d+)?", text):
        raise Mistyped(key, f'"{text}" is not a number. Write it as 12000 or 0.5. Nothing was saved.')
    value = float(re.sub("[, ]", "", text))
    return int(value) if value.is_integer() else value


@dataclass
class Field:
    """One key of the study file. `kind` is text, menu, boxes, number, one (a list of one number) or range."""

    path: tuple[str, ...]
    label: str
    kind: str
    hint: str = ""
    options: Mapping[Any, str] = field(default_factory=dict)
    default: list[Any] = field(default_factory=list)  # the boxes that are ticked if the key is absent

    @property
    def name(self) -> str:
        return ".".join(self.path)

    def shown(self, study: Mapping[str, Any]) -> list[str] | None:
        """The texts of its inputs, or None if the file says more than they could."""
        value: Any = study
        for key in self.path:
            value = value.get(key) if isinstance(value, dict) else None
        values = value if isinstance(value, list) else [value]
        if any(isinstance(one, dict | list) for one in values):
            return None
        texts = ["" if one is None else str(one) for one in values]
        if self.kind == "boxes":
            return list(map(str, self.default)) if value is None else texts
        return [*texts, ""][:2] if self.kind == "range" else [*texts, ""][:1]

    def changes(self, study: Mapping[str, Any], form: MultiDict[str, str]) -> Changes:
        """Nothing, unless the user has changed it."""
        old, new = self.shown(study), [text.strip() for text in form.getlist(self.name)]
        if old is None or self.name not in form.getlist("fields"):
            return {}
        if (set(old) == set(new)) if self.kind == "boxes" else old == new:
            return {}
        read: dict[str, Callable[[], Any]] = {
            "text": lambda: new[0],
            "menu": lambda: new[0],
            "boxes": lambda: self._ticked(new),
            "number": lambda: number(self.path[0], new[0]),
            "one": lambda: [number(self.path[0], new[0])],
            "range": lambda: self._range(new),
        }
        return {self.path: read[self.kind]() if any(new) or self.kind == "boxes" else None}

    def _ticked(self, texts: list[str]) -> list[Any] | None:
        if not (ticked := [key for key in self.options if str(key) in texts]):
            raise Mistyped(self.path[0], "Tick at least one. Nothing was saved.")
        return None if set(ticked) == set(self.default) else ticked

    def _range(self, texts: list[str]) -> Any:
        ends = [number(self.path[0], text) for text in texts]
        return ends[0] if self.path == ("goal", "present") and ends[1] is None else ends


def form_changes(fields: list[Field], file: StudyFile) -> Changes:
    study = file.values
    return {key: x for field in fields for key, x in field.changes(study, request.form).items()}
