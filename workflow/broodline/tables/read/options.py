"""What a study says of its fish table, and what its family asks of one."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from broodline.project.files import Json
from broodline.tables.columns import Column
from broodline.tables.stock.fish_columns import FIELDS, index_columns

RUNS, BROODS, PAIRS = "run_table", "brood_table", "pairs"  # the values of `shape`
LISTS = ("ignore", "missing", "confirmed", "corrections", "leave_out", "sum_over", "zero_if_blank")


@dataclass(frozen=True)
class Options:
    keys: Json = field(default_factory=dict)
    extra: Sequence[Column] = ()
    unusable: Collection[str] = ()  # columns of the tidy table that the family has no use for
    pairs: bool = False  # whether the family can fit spawner-recruit pairs
    exact_harvest: bool = True  # or else it can use the CVs of catch and run
    needs_spawners: bool = True  # or else the returns will do
    takes_indices: bool = False

    def stating(self, more: Json) -> "Options":
        return replace(self, keys=merged(self.keys, more))

    def get(self, key: str, default: Any = None) -> Any:
        return self.keys.get(key, default)

    @property
    def fields(self) -> dict[str, Column]:
        columns = list(self.extra)
        for values, cvs in map(index_columns, self.get("indices", {})):
            columns += [Column(values, "count"), Column(cvs, "ratio")]
        return FIELDS | {column.name: column for column in columns}

    @property
    def mapped(self) -> dict[str, list[str]]:
        found = mapped_columns(self.keys)
        for name, entry in self.get("indices", {}).items():
            for ours, header in zip(index_columns(name), (entry["column"], entry.get("cv")), strict=True):
                if isinstance(header, str):
                    found[ours] = [header]
        return found

    @property
    def populations(self) -> list[str]:
        return [str(name) for name in self.get("populations", [])]


def merged(keys: Json, more: Json) -> Json:
    """Mappings gain the new entries, and lists of columns, codes or rows gain the new items."""
    found = dict(keys)
    for key, value in more.items():
        if isinstance(value, dict):
            value = keys.get(key, {}) | value
        elif key in LISTS:
            value = [*keys.get(key, []), *(item for item in value if item not in keys.get(key, []))]
        found[key] = value
    return found


def mapped_columns(keys: Json) -> dict[str, list[str]]:
    given = keys.get("columns", {}).items()
    return {
        ours: [str(x) for x in (theirs if isinstance(theirs, list) else [theirs])] for ours, theirs in given
    }
