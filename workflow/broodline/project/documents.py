"""Reading YAML files and checking them against a schema, with errors in the user's terms."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from broodline.errors import InputError, Place, Problem, suggest
from broodline.project.decoding import decode
from broodline.project.files import Json
from broodline.project.layout import SCHEMAS
from broodline.project.open_files import why_unreadable

MOST_BYTES = 2_000_000
MOST_VALUES = 200_000
Keys = tuple[str | int, ...]
Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NAME_KEYS = (
    "columns",
    "ignore",
    "populations",
    "encoding",
    "where",
    "population",
    "confirmed",
    "corrections",
    "leave_out",
    "sum_over",
    "spread",
    "zero_if_blank",
)
FORMATS = jsonschema.FormatChecker(formats=())
TYPE_NAMES = {
    "string": "text (put it in quotes)",
    "integer": "a whole number",
    "number": "a number",
    "boolean": "true or false",
    "array": "a list",
    "object": "a set of `key: value` lines",
}


@dataclass
class Document:
    """A YAML file's values, and the line that each came from."""

    name: str
    values: Any
    lines: dict[Keys, int] = field(default_factory=dict)

    def where(self, *keys: str | int) -> Place:
        known = next((keys[:n] for n in range(len(keys), 0, -1) if keys[:n] in self.lines), None)
        name = f"{self.name}, line {self.lines[known]}" if known else self.name
        return Place(name, self.name, ".".join(map(str, keys)))


def read_yaml(path: Path) -> Document:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(
                Place.of_file(path).problem_that(
                    f"is over the limit of {MOST_BYTES // 10**6} MB for a YAML file."
                )
            )
        text = decode(path, path.read_bytes(), []).replace(
            ":\N{NO-BREAK SPACE}", ": "
        )  # as pasted from a page
        document = Document(str(path), None)
        node = yaml.compose(text, Loader)
        document.values = _build(node, (), document, yaml.SafeLoader("")) if node else None
    except OSError as error:
        raise InputError(Place.of_file(path).problem_that(why_unreadable(path, error))) from error
    except RecursionError as error:
        raise InputError(
            Place.of_file(path).problem_that("is nested too deeply, or refers to itself.")
        ) from error
    except (yaml.YAMLError, ValueError) as error:
        mark = getattr(error, "problem_mark", None)
        place = Place(f"{path}, line {mark.line + 1}" if mark else str(path), str(path))
        raise InputError(
            place.problem(
                f"this is not valid YAML ({getattr(error, 'problem', error)}). Indent with spaces, and put"
                " text that holds a colon in quotes."
            )
        ) from error
    return document


def _build(node: yaml.Node, keys: Keys, document: Document, loader: yaml.SafeLoader) -> Any:
    """Python values for a node. Keys stay text (2019, no), and a repeated key is refused."""
    document.lines.setdefault(keys, node.start_mark.line + 1)
    if len(document.lines) > MOST_VALUES:
        raise InputError(
            document.where().problem_that(f"holds more than the limit of {MOST_VALUES:,} values.")
        )
    if isinstance(node, yaml.SequenceNode):
        return [_build(item, (*keys, i), document, loader) for i, item in enumerate(node.value)]
    if isinstance(node, yaml.MappingNode):
        own: set[str] = set()
        for key, _ in node.value:
            if str(key.value) in own:
                place, line = document.where(*keys, str(key.value)), key.start_mark.line + 1
                place = replace(place, name=f"{document.name}, line {line}")
                raise InputError(place.problem(f'"{key.value}" is given twice. Remove or rename one.'))
            own.add(str(key.value))
        loader.flatten_mapping(node)
        document.lines.update({(*keys, str(k.value)): k.start_mark.line + 1 for k, _ in node.value})
        return {str(k.value): _build(v, (*keys, str(k.value)), document, loader) for k, v in node.value}
    if node.tag.endswith(":timestamp") or (_is_name(keys) and not node.tag.endswith(":null")):
        return node.value
    if node.tag.endswith(":int") and node.value.isdigit():
        return int(node.value)  # YAML 1.1 would read 010 as octal
    value = loader.construct_object(node)
    return node.value if isinstance(value, float) and not math.isfinite(value) else value


def _is_name(keys: Keys) -> bool:
    """Whether a value names something in a table, so that 1.10, 4_2 or 11111_00060_00003 is no number."""
    return bool(keys) and (
        keys[2 if keys[0] == "fish" and len(keys) > 2 else 0] in NAME_KEYS
        or keys[:2] == ("in_season", "where")
        or keys[-1] in ("column", "sheet", "time")
    )


@FORMATS.checks("encoding", raises=(LookupError, ValueError))
def _is_encoding(name: object) -> bool:
    return bool("year".encode(str(name)))


@cache
def schema(name: str) -> Json:
    rules = yaml.load((SCHEMAS / f"{name}.schema.yaml").read_bytes(), Loader)
    _add_curves(rules)
    return rules


def _add_curves(rule: Any) -> None:
    """A rule marked `each_curve` also takes any curve that was registered since the schema listed its own."""
    if not isinstance(rule, dict):
        return
    if which := rule.pop("each_curve", False):
        registry = import_module("broodline.dynamics.recruitment")
        for curve in registry.LIMITED:
            if which == "without_lags" and registry.FORMS[curve].lags:
                continue
            if "enum" not in rule:
                rule["properties"].setdefault(curve, rule["properties"]["ricker"])
            elif curve not in rule["enum"]:
                rule["enum"].append(curve)
    for part in rule.values():
        _add_curves(part)


def violations(document: Document, rules: Json) -> Iterator[tuple[Keys, Problem]]:
    """Each place where a document breaks its schema, with the problem."""
    for error in jsonschema.Draft202012Validator(rules, format_checker=FORMATS).iter_errors(document.values):
        keys = tuple(error.absolute_path)
        part: Any = error.schema
        instance: Any = error.instance
        if error.validator == "additionalProperties":
            known = part.get("properties", {})
            for key in (key for key in instance if key not in known):
                cause = f'"{key}" is not a known key{_under(keys)}. {suggest(key, known)}'
                yield (*keys, key), document.where(*keys, key).problem(cause)
        else:
            yield keys, document.where(*keys).problem(_explain(error, keys))


def _under(keys: Sequence[str | int]) -> str:
    return f" under {'.'.join(map(str, keys))}" if keys else ""


def _explain(error: Any, keys: Keys) -> str:
    name = ".".join(str(key) for key in keys if isinstance(key, str)) or "the file"
    shown = "empty" if error.instance is None else f'"{str(error.instance)[:60]}"'
    if error.validator == "required":
        return f"the key {error.message.split()[0].replace(chr(39), chr(34))} is missing{_under(keys)}."
    if error.validator == "enum":
        return f"{name} is {shown}. {suggest(error.instance, map(str, error.validator_value))}"
    if "expected" in error.schema:
        return f"{name} is {shown}, but must be {error.schema['expected']}."
    if error.validator == "type":
        kinds = [error.validator_value] if isinstance(error.validator_value, str) else error.validator_value
        return f"{name} is {shown}, but must be {' or '.join(TYPE_NAMES.get(k, k) for k in kinds)}."
    return f"{name}: {error.message[:200]}."
