"""What can be seen of a table's columns of amounts: their names, the sets of ages, and the sums that hold."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath

import numpy as np
import pandas as pd

from broodline.project.study import by_source
from broodline.tables.files.grid import header_key
from broodline.tables.guess import sums
from broodline.tables.guess.asking import Proposal
from broodline.tables.guess.cells import Cells
from broodline.tables.guess.finding import DATES
from broodline.tables.guess.headers import (
    NOT_HARVEST,
    PLACES,
    hint,
    is_other_measure,
    may_hold,
    meaning,
    says,
    words,
)
from broodline.tables.guess.keys import free_headers
from broodline.tables.guess.sums import Sum
from broodline.tables.read.roles import Roles, headers_of, is_long, roles_in
from broodline.tables.stock.ages import age_classes, heading, parse_ages

_NUMBERED = re.compile(r"(\D*?)(\d{1,2}(?:[._,-]\d)?)(\D*)")
_OF_AGES = r"\bage|^(t?r|x|n|p|ret\w*|rec\w*|run|prop\w*|pct|yr?|y ?o|years? ?olds?)$"
MOST_SEARCHED = 40  # columns: among more, only one whose header suggests a sum is tried as one
FISH = ("S_obs", "S_wild", "S_hatchery", "catch", "B_take_obs", "run", "recruits")


@dataclass(frozen=True, eq=False)
class Ages:
    """One set of columns by age. Their sum, and their sum a generation on, count as two more columns."""

    roles: Roles

    @cached_property
    def headers(self) -> list[str]:
        return headers_of(self.roles, *self.roles)

    @property
    def total(self) -> str:
        return f"the sum of {self.headers[0]} to {self.headers[-1]}"

    @property
    def lagged(self) -> str:
        return f"{self.total} in the years of their return"


class Survey:
    def __init__(self, cells: Cells, proposal: Proposal) -> None:
        self.cells, self.grid, self.proposal = cells, cells.grid, proposal
        self._by_state: dict[str, tuple[Roles, list[str]]] = {}
        file = PurePath(self.grid.place.file).name
        self._covariates = {
            header_key(entry.get("column", name if entry["source"].endswith(file) else ""))
            for name, whole in proposal.stated.get("covariates", {}).items()
            for entry in by_source(whole)
        }

    @property
    def roles(self) -> Roles:
        return dict(self._settled()[0])

    def _settled(self) -> tuple[Roles, list[str]]:
        """The roles and the free columns, which a wide table would work out many thousands of times."""
        if (state := repr(self.proposal.keys)) not in self._by_state:
            free = [x for x in free_headers(self.grid, self.proposal) if x in self._numeric]
            self._by_state[state] = roles_in(self.grid, self.proposal.options), free
        return self._by_state[state]

    @cached_property
    def _numeric(self) -> set[str]:
        names = (x for x in self.grid.header if x and header_key(x) not in self._covariates)
        return {x for x in names if not self.grid.holds_words(x)}

    @property
    def takes_indices(self) -> bool:
        """A second count needs a population model, and so ages."""
        return self.proposal.stated.takes_indices and bool(self.age_sets or self.proposal.stated.get("ages"))

    def free(self) -> list[str]:
        """The columns of numbers that have no role."""
        return list(self._settled()[1])

    def full_name(self, header: str) -> str:
        group = self.grid.groups.get(header, "")
        return header if header.startswith(group) else f"{group} {header}"

    def named(self, ours: str) -> list[str]:
        """The free columns whose headers mean this, or hold a word that does."""
        exact = [x for x in self.free() if meaning(x) == ours and not self.cells.is_blank(x)]
        return exact + [x for x in self.amounts if not meaning(x) and hint(self.full_name(x)) == ours]

    @cached_property
    def amounts(self) -> list[str]:
        """The free columns that may hold fish or their shares, less the sets of ages."""
        aged = {header for ages in self.age_sets for header in ages.headers}
        free = [x for x in self.free() if x not in aged and not is_other_measure(x)]
        bounds = [
            x for x in free if says(r"^(\w+ )*(lower|upper|low|high|lo|hi|min|max)( \w*\d\w*)?$|\bp\d\d\b", x)
        ]
        return [
            x for x in free if self.cells.holds_amounts(x) and not (x in bounds and self._is_bound(x, bounds))
        ]

    def _is_bound(self, header: str, bounds: list[str]) -> bool:
        """Whether it and another such column enclose a third."""
        numbers = self.cells.numbers
        for other in (x for x in bounds if x != header):
            low, high = np.sort([numbers(header), numbers(other)], axis=0)
            for middle in (x for x in self.grid.header if x and x not in (header, other)):
                rows = np.isfinite(low + high + numbers(middle))
                if (
                    rows.sum() > 2
                    and ((low <= numbers(middle)) & (numbers(middle) <= high))[rows].mean() > 0.95
                ):
                    return True
        return False

    @cached_property
    def index(self) -> pd.MultiIndex:
        """Each row's population and year."""
        roles, parts = (
            self.roles,
            filter(None, map(self.grid.named, self.proposal.stated.get("sum_over", []))),
        )
        names = self.grid.labels([*roles.get("pop", []), *parts])
        return pd.MultiIndex.from_arrays([names, self.cells.numbers(headers_of(roles, *DATES)[0])])

    def by_age(self, ages: Ages) -> pd.DataFrame:
        """With a column for each total age."""
        totals = defaultdict[int, list[str]](list)
        for name, age in age_classes(ages.roles).items():
            totals[age.total] += ages.roles[name]
        return pd.DataFrame({age: self.cells.summed(totals[age]) for age in sorted(totals)}, self.index)

    def are_shares(self, ages: Ages) -> bool:
        totals = self.cells.summed(ages.headers)
        return sums.are_shares(totals, any((self.cells.known(x) % 1).any() for x in ages.headers))

    @cached_property
    def age_sets(self) -> list[Ages]:
        """Those in the reading, or else each set of columns whose names differ only in an age."""
        roles = self.roles
        if stated := {name: roles[name] for name in age_classes(roles)}:
            return [Ages(stated)]
        if is_long(roles) or "age_shares" in self.proposal.stated.keys:
            return []
        families = defaultdict[str, dict[str, str]](dict)
        for name in self.free():
            if (age := heading(name)) and self.full_name(name) == name:
                families[" ".join(words(re.sub(r"\d|m$", " ", name.casefold())))][name] = age.label
            elif found := _NUMBERED.fullmatch(self.full_name(name)):
                families[" ".join(words(f"{found[1]} {found[3]}"))][name] = found[2]
        found_sets = []
        for stem, labels in families.items():
            if self._are_ages(stem, labels):
                ages = parse_ages(self.grid.place, labels.values(), self.proposal.stated.get("age_notation"))
                found_sets.append(Ages({ages[label].column: [name] for name, label in labels.items()}))
        return sorted(found_sets, key=lambda x: (self.are_shares(x), -len(x.headers)))

    def _are_ages(self, stem: str, labels: dict[str, str]) -> bool:
        total = self.cells.summed(list(labels))
        if is_other_measure(f"age {stem}") or may_hold(f"{stem} of") == "harvest" or np.isnan(total).all():
            return False
        if says(r"\b(n ?)?age", stem) or (len(labels) > 1 and all(map(heading, labels))):
            return "ages" not in self.proposal.stated.keys or len(labels) > 1
        if len(labels) < 2:
            return False
        if all("." in label for label in labels.values()):
            return True
        if sums.are_shares(total, True) and (
            re.search(_OF_AGES, stem) or set(labels.values()) <= set("2345678")
        ):
            return True
        others = [self.cells.numbers(x) for x in self.grid.header if x and x not in labels]
        return bool(re.search(_OF_AGES, stem)) and any(sums.adds_up([total], x) for x in others)

    @cached_property
    def values(self) -> dict[str, np.ndarray]:
        found = {x: self.cells.numbers(x) for x in (*headers_of(self.roles, *FISH), *self.amounts)}
        for ages in (x for x in self.age_sets if not self.are_shares(x)):
            found[ages.total] = self.cells.summed(ages.headers)
            if self.index.is_unique:
                fish = self.by_age(ages)
                common = fish.loc[:, fish.sum() >= 0.01 * fish.sum().sum()]
                lagged = pd.concat([earlier(fish[age], age) for age in fish], axis=1)
                found[ages.lagged] = (
                    lagged.sum(axis=1).where(lagged[common.columns].notna().all(axis=1)).to_numpy()
                )
        return found

    @cached_property
    def sums(self) -> list[Sum]:
        """A column that repeats another is a sum of one part."""
        values = {name: x for name, x in self.values.items() if len(np.unique(x[np.isfinite(x)])) > 2}
        totals = [
            x for x in values if len(values) <= MOST_SEARCHED or x not in self.amounts or may_be_total(x)
        ]
        logs = {name: np.log(np.where(x > 0, x, np.nan)) for name, x in values.items()}
        pairs = [
            (a, b) for a in totals for b in values if a != b and (np.abs(logs[a] - logs[b]) < 0.03).sum() > 2
        ]
        copies = [Sum(a, (b,)) for a, b in pairs if sums.adds_up([values[b]], values[a])]
        counted = np.isfinite(self.cells.summed(self.roles.get("S_obs") or self.named("S_obs")))
        if counted.mean() > 0.5:  # no sum of the run can hold in a year with no count
            values = {name: x[counted] for name, x in values.items()}
        return sums.sums(values, totals) + copies

    def explained(self, used: set[str], spawners: set[str], catch: set[str]) -> dict[str, str]:
        """The other columns that sums tie to those in use, each with its sum."""
        known, size = dict.fromkeys(used, ""), -1
        while size < len(known):
            size = len(known)
            for found in self.sums:
                if known.keys() >= set(found.parts):
                    known.setdefault(found.total, str(found))
                elif found.total in known and not _leaves_doubt(found, known, spawners, catch):
                    known = dict.fromkeys(found.parts, str(found)) | known
        return {name: why for name, why in known.items() if name in self.amounts and why}


def _leaves_doubt(found: Sum, known: dict[str, str], spawners: set[str], catch: set[str]) -> bool:
    """Whether the parts of a known total could still change the answer."""
    rest = [name for name in found.parts if name not in known]
    if found.total in spawners:  # two parts that say nothing of themselves may be the two origins
        return len(rest) == len(found.parts) == 2 and not says(
            f"{NOT_HARVEST}|{PLACES}|reach", " ".join(rest)
        )
    if spawners.isdisjoint(found.parts):
        return False
    # What lies between the spawners and the run may be more spawners, or more of the catch.
    return not catch.isdisjoint(found.parts) or not all(map(could_be_harvest, rest))


def may_be_total(header: str) -> bool:
    return bool(meaning(header) or hint(header)) or says(r"total|\b(tot|sum|all)\b", header)


def could_be_harvest(header: str) -> bool:
    return may_hold(header) == "harvest" or says("brood", header) or not says(NOT_HARVEST, header)


def earlier(values: pd.Series, years: int) -> pd.Series:
    """In each row, the value of so many years before. The index is of population and year."""
    pops, own = (values.index.get_level_values(level) for level in (0, 1))
    return values.reindex(pd.MultiIndex.from_arrays([pops, own - years])).set_axis(values.index)
