"""What a study says of its fish table, and what each of a file's columns has been taken as."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from broodline.errors import InputError, Place, WayOut
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.text import listing
from broodline.tables.columns import Column
from broodline.tables.stock.ages import Age
from broodline.tables.stock.fish_columns import FIELDS
from broodline.tables.stock.format_1 import OldRules


@dataclass(frozen=True)
class Options:
    """What a study says of its fish table, and what its family asks of one."""

    keys: Json = field(default_factory=dict)
    extra: Sequence[Column] = ()
    unusable: Collection[str] = ()  # columns of the tidy table that the family has no use for
    pairs: bool = False  # whether the family can fit spawner-recruit pairs
    exact_harvest: bool = True  # or else it can use the CVs of catch and run
    needs_spawners: bool = True  # or else the returns will do
    by_numbers: bool = True  # whether arithmetic may add to what the headers say, and overrule it
    asks: bool = False  # whether a doubt stops a table that its headers alone would let through

    def for_file(self, entry: object) -> "Options":
        """With the keys that one entry of `fish` carries."""
        own = entry if isinstance(entry, dict) else {}
        added: Json = {
            key: self.keys[key] + own[key] for key in ("ignore", "missing") if key in self.keys and key in own
        }
        added |= {
            key: self.keys[key] | own[key] for key in ("columns", "where") if key in self.keys and key in own
        }
        return replace(self, keys={**self.keys, **own, **added})

    @property
    def fields(self) -> dict[str, Column]:
        return FIELDS | {column.name: column for column in self.extra}

    @property
    def mapped(self) -> dict[str, list[str]]:
        return mapped_columns(self.keys)

    @property
    def covariate_columns(self) -> list[str]:
        return [entry.get("column", "") for entry in self.keys.get("covariates", {}).values()]

    @property
    def populations(self) -> list[str]:
        return [str(name) for name in self.keys.get("populations", [])]


def mapped_columns(keys: Json) -> dict[str, list[str]]:
    given = keys.get("columns", {}).items()
    return {
        ours: [str(x) for x in (theirs if isinstance(theirs, list) else [theirs])] for ours, theirs in given
    }


@dataclass
class Reading:
    """The file's headers for each of our names. Those in `guessed` were recognised, not named."""

    fields: dict[str, list[str]] = field(default_factory=dict)
    ages: dict[Age, list[str]] = field(default_factory=dict)
    guessed: set[str] = field(default_factory=set)
    passed_over: dict[str, str] = field(default_factory=dict)  # header: why
    old: OldRules = OldRules()
    reasons: dict[str, str] = field(default_factory=dict)  # header: what in the numbers gave it its meaning
    doubts: dict[str, str] = field(default_factory=dict)  # header: what it may hold, if it is not used
    cautions: list[Note] = field(default_factory=list)
    ages_are_fish: bool = False

    @property
    def used(self) -> set[str]:
        return {header for headers in (*self.fields.values(), *self.ages.values()) for header in headers}

    @property
    def age_headers(self) -> list[str]:
        return [header for headers in self.ages.values() for header in headers]

    def one(self, name: str) -> str:
        return self.fields.get(name, [""])[0]

    def take(self, name: str, headers: list[str], why: str) -> None:
        self.fields[name] = headers
        self.reasons |= dict.fromkeys(headers, why)

    def release(self, name: str, why: str) -> None:
        for header in self.fields.pop(name, []):
            self.passed_over[header] = why
            self.guessed.discard(header)


def mapping(name: str, header: str) -> WayOut:
    """The answer that a column of the file is this one of ours."""
    return WayOut(f'"{header}" is {name}', {"columns": {name: header}})


class Ambiguous(InputError):
    """Several columns could be meant by one of our names."""

    def __init__(self, place: Place, name: str, headers: list[str]) -> None:
        quoted = listing(f'"{header}"' for header in headers)
        summed = " To add them up, give a list." if name in ("catch", "B_take_obs") else ""
        cause = (
            f"{quoted} could each be {name}. Say which in the study file, as in `columns: {{{name}:"
            f' "{headers[0]}"}}`.{summed}'
        )
        answers = [mapping(name, header) for header in headers]
        super().__init__(place.problem(cause, columns=headers, answers=answers))
        self.name, self.headers = name, headers
