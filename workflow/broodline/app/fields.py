"""The forms' fields: what each shows of a study file, and what a change to it writes there.

A field is sent back with what it first showed. So a save writes only what was changed on that page, and an
older tab cannot undo a newer one.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from flask import request
from werkzeug.datastructures import MultiDict

from broodline.api.project.study_file import Changes, StudyFile
from broodline.app.numbers import ANY, Quantity
from broodline.errors import InputError

Form = MultiDict[str, str]
CHANGED_MEANWHILE = "This was changed in another tab or program after you opened this page."


class Mistyped(InputError):
    """What cannot be saved. `by_field` has the causes under each field's name, and `key` is the first."""

    def __init__(self, key: str, text: str, others: Mapping[str, list[str]] | None = None) -> None:
        super().__init__(text)
        self.key, self.by_field = key, {key: [text], **(others or {})}


@dataclass(frozen=True)
class Input:
    """One box or menu of a field that has several."""

    before: str  # the words in front of it
    label: str  # for a screen reader
    options: Mapping[Any, str] | None = None
    example: str = ""


@dataclass
class Field:
    """One key of the study file. `kind` is text, menu, boxes, number, one (a list of one number) or range.

    The fields of app/field_kinds.py that have `inputs` of their own are of the kind parts.
    """

    path: tuple[str, ...]
    label: str
    kind: str
    hint: str = ""
    options: Mapping[Any, str] = field(default_factory=dict)
    default: list[Any] = field(default_factory=list)  # what is shown, or ticked, if the key is absent
    quantity: Quantity = ANY
    when: tuple[str, ...] = ()  # the name of a menu, and then its values for which this field applies

    @property
    def name(self) -> str:
        return ".".join(self.path)

    @property
    def inputs(self) -> list[Input]:
        return [Input("From", "from"), Input("to", "to")] if self.kind == "range" else []

    def shown(self, study: Mapping[str, Any]) -> list[str] | None:
        """The texts of its inputs, or None if the file says more than they could."""
        value: Any = study
        for key in self.path:
            if not isinstance(value, Mapping | None):
                return None
            value = (value or {}).get(key)
        return self.texts_of(value)

    def texts_of(self, value: Any) -> list[str] | None:
        value = self.default if value is None else value
        values = value if isinstance(value, list) else [value]
        if any(isinstance(one, dict | list) for one in values):
            return None
        if self.kind == "boxes":
            return list(map(str, values))
        texts = [self.quantity.text(one) for one in values]
        return [*texts, "", ""][: 2 if self.kind == "range" else 1]

    def value_of(self, texts: list[str]) -> Any:
        """What is written for these texts. None removes the key."""
        read: dict[str, Callable[[], Any]] = {
            "text": lambda: texts[0],
            "menu": lambda: self.option(texts[0]),
            "boxes": lambda: self._ticked(texts),
            "number": lambda: self.quantity.read(texts[0]),
            "one": lambda: [self.quantity.read(texts[0])],
            "range": lambda: self._range(texts),
        }
        return read[self.kind]() if any(texts) or self.kind == "boxes" else None

    def option(self, text: str) -> Any:
        for key in (key for key in self.options if str(key) == text):
            return key
        raise InputError(f'"{text}" is not on offer now. Choose again.')

    def was(self, study: Mapping[str, Any]) -> str:
        """What it shows, as the page sends that back."""
        return self._mark(self.shown(study) or [])

    def typed(self, study: Mapping[str, Any], form: Form) -> list[str] | None:
        """The texts that were sent, or None if the user left them as they were."""
        if self.name not in form.getlist("fields"):
            return None
        texts = [text.strip() for text in form.getlist(self.name)]
        return None if self._mark(texts) == form.get(f"was {self.name}", self.was(study)) else texts

    def applies(self, form: Form) -> bool:
        return not self.when or self.when[0] not in form or form[self.when[0]] in self.when[1:]

    def changes(self, study: Mapping[str, Any], form: Form) -> Changes:
        """Nothing, unless the user has changed it, or its menu so that it no longer applies."""
        now, typed = self.shown(study), self.typed(study, form)
        if not self.applies(form):
            is_switched = form.get(f"was {self.when[0]}") != self._mark([form[self.when[0]]])
            return {self.path: None} if is_switched else {}
        if typed is None or (now is None and f"was {self.name}" not in form):
            return {}
        if now is None:
            raise InputError(CHANGED_MEANWHILE)
        if self._mark(typed) == self._mark(now):
            return {}
        if form.get(f"was {self.name}", self._mark(now)) != self._mark(now):
            raise InputError(
                f"{CHANGED_MEANWHILE} It is now {self._in_words(now)}. Save again to replace that."
            )
        return {self.path: self.value_of(typed)}

    def _mark(self, texts: list[str]) -> str:
        texts = [" ".join(text.split()) for text in texts]
        return json.dumps(sorted(texts) if self.kind == "boxes" else texts)

    def _in_words(self, texts: list[str]) -> str:
        labels = {str(key): label for key, label in self.options.items()}
        joint = " to " if self.kind == "range" else ", "
        return joint.join(filter(None, (labels.get(text, text) for text in texts))) or "blank"

    @property
    def _are_numbers(self) -> bool:
        return any(isinstance(key, int) for key in self.options)

    def _ticked(self, texts: list[str]) -> list[Any] | None:
        ticked = [key for key in self.options if str(key) in texts]
        known = set(map(str, self.options))  # the file may have named others, which are shown too
        ticked += [
            int(text) if text.isdecimal() and self._are_numbers else text
            for text in texts
            if text not in known
        ]
        if self.default and not ticked:
            raise InputError("Tick at least one.")
        return None if set(ticked) == set(self.default) else ticked

    def _range(self, texts: list[str]) -> list[float | None]:
        first, last = (self.quantity.read(text) for text in [*texts, ""][:2])
        if first is not None and last is not None and first > last:
            raise InputError("Give the lower number first.")
        return [first, last]


def changes_in(fields: Iterable[Field], study: Mapping[str, Any], form: Form) -> Changes:
    """Raises Mistyped for all the fields that cannot be read."""
    changes: Changes = {}
    faults: dict[str, list[str]] = {}
    for one in fields:
        try:
            changes |= one.changes(study, form)
        except InputError as error:
            faults[one.name] = error.problems
    for name, texts in faults.items():
        raise Mistyped(name, texts[0], faults)
    return changes


def form_changes(fields: list[Field], file: StudyFile) -> Changes:
    return changes_in(fields, file.values, request.form)
