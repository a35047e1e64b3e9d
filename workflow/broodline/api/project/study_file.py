"""Changing some keys of a study file, and keeping every other key and comment."""

import contextlib
import copy
import io
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml
from ruamel.yaml import YAML, YAMLError
from ruamel.yaml.comments import CommentedMap
from ruamel.yaml.scalarstring import DoubleQuotedScalarString

from broodline.errors import InputError
from broodline.project import files
from broodline.project.documents import read_yaml
from broodline.project.files import Json
from broodline.project.layout import WORKFLOW
from broodline.project.study import Study, load_study

Changes = dict[tuple[str, ...], Any]  # new values by the paths of their keys; None removes a key


@dataclass(frozen=True)
class YamlFile:
    path: Path

    @property
    def text(self) -> str:
        return self.path.read_text("utf-8-sig", "replace")

    @property
    def values(self) -> Json:
        """As written, with no defaults. A file that cannot be read has none, and `check` says why."""
        try:
            found = read_yaml(self.path).values
        except InputError:
            return {}
        return found if isinstance(found, dict) else {}

    @contextlib.contextmanager
    def editing(self) -> Iterator[Any]:
        """The keys, to change in place. The file is written only if they do change."""
        if (
            self.path.resolve().is_relative_to(WORKFLOW)
            and Path.cwd() != WORKFLOW
            and self.path.is_absolute()
        ):
            raise InputError(
                f"{self.path.name} ships with Broodline. Copy it to config/studies/ to change it."
            )
        parser, written = YAML(), io.StringIO()
        parser.preserve_quotes, parser.width = True, 4096
        parser.indent(mapping=2, sequence=4, offset=2)
        try:
            keys = parser.load(self.path.read_text("utf-8-sig")) or CommentedMap()
        except (YAMLError, UnicodeError) as error:
            raise InputError(f"{self.path} cannot be changed from here. Mend it in a text editor.") from error
        before = copy.deepcopy(keys)
        yield keys
        if keys != before:
            parser.dump(keys, written)
            files.write(self.path, _with_comments(self.text, written.getvalue()))


def _with_comments(old: str, new: str) -> str:
    """A key that is removed takes the comments after it along, so those go back at the end."""
    lost = [comment for comment in _comments(old) if comment not in new]
    return "\n".join([new, *lost, ""]) if lost else new


def _comments(text: str) -> list[str]:
    """What stands after a # between the tokens of the text."""
    found, end = [], 0
    for token in yaml.scan(text):
        between = text[end : token.start_mark.index]
        found += ["#" + line.partition("#")[2].rstrip() for line in between.splitlines() if "#" in line]
        end = max(end, token.end_mark.index)
    return found


def quoted(value: Any) -> Any:
    """With its text in quotes wherever our reader could take it for a flag, a number or a date."""
    if isinstance(value, dict):
        return {quoted(key): quoted(item) for key, item in value.items()}
    if isinstance(value, list):
        return [quoted(item) for item in value]
    plain = not isinstance(value, str) or (value.isidentifier() and yaml.safe_load(value) == value)
    return value if plain else DoubleQuotedScalarString(value)


def _set(holder: Any, path: tuple[str, ...], value: Any) -> None:
    """A key such as 2019 is found by its text. A mapping that is left empty is removed."""
    key = next((key for key in holder if str(key) == path[0]), quoted(path[0]))
    if len(path) > 1 and isinstance(holder.get(key), dict):
        _set(holder[key], path[1:], value)
        if not holder[key]:
            del holder[key]
    elif len(path) > 1:
        if value is not None:
            holder[key] = CommentedMap()
            _set(holder[key], path[1:], value)
    elif value is None:
        holder.pop(key, None)
    elif holder.get(key) != value:
        holder[key] = quoted(value)


class StudyFile(YamlFile):
    def load(self) -> Study:
        return load_study(self.path)

    def change(self, changes: Changes) -> None:
        """Set keys by their paths, such as ("goal", "present"). None removes one."""
        with self.editing() as keys:
            for path, value in changes.items():
                _set(keys, path, value)

    def rename(self, key: str, old: str, new: str) -> None:
        """Give an entry under this key another name, in the same place."""
        with self.editing() as keys:
            place, name = next((k, name) for k, name in enumerate(keys[key]) if str(name) == old)
            keys[key].insert(place, quoted(new), keys[key].pop(name))

    @contextlib.contextmanager
    def copied(self) -> Iterator["StudyFile"]:
        """A passing copy. It lies beside this file, so that its paths lead to the same tables."""
        with self.editing():  # which refuses a file that may not be changed
            copy_of = StudyFile(self.path.with_name(f".draft-{os.getpid()}-{self.path.name}"))
        files.write(copy_of.path, self.path.read_bytes())
        try:
            yield copy_of
        finally:
            copy_of.path.unlink(missing_ok=True)

    def take_text(self, other: "StudyFile") -> None:
        files.write(self.path, other.path.read_bytes())
