"""What a table's numbers say that its headers do not: which columns are ages, harvest, origin and the run."""

import re
from collections import defaultdict

import numpy as np

from broodline.errors import InputError, WayOut
from broodline.notes import Note
from broodline.tables.column_uses import BLANK, BY_NAME
from broodline.tables.files.grid import header_key
from broodline.tables.files.numbers import is_missing
from broodline.tables.stock import identities
from broodline.tables.stock.ages import parse_ages
from broodline.tables.stock.cells import Cells
from broodline.tables.stock.identities import Sum
from broodline.tables.stock.reading import Ambiguous, Options, Reading, mapping
from broodline.tables.stock.synonyms import hint, is_other_measure, may_hold, meaning, words

_NUMBERED = re.compile(r"(\D*?)(\d{1,2}(?:[._]\d)?)(\D*)")
_OF_AGES = r"\bage|^(t?r|x|n|p|ret\w*|rec\w*|run|prop\w*|pct|yr?|y ?o|years? ?olds?)$"
_NOT_HARVEST = (
    r"jack|female|male|adult|hatch|wild|natural|origin|stray|spawn|esc|weir|above|below|upper|lower"
)


class Search:
    """One file's columns of amounts, and the sums among them. Its steps add to a reading from the headers."""

    def __init__(self, cells: Cells, reading: Reading, options: Options) -> None:
        self.cells, self.reading, self.options = cells, reading, options
        ignored = set(map(header_key, options.keys.get("ignore", [])))
        self.headers = [name for name in cells.headers if header_key(name) not in ignored]
        self.amounts = [name for name in self.headers if cells.holds_amounts(name)]
        self.sums = identities.sums({name: cells.numbers(name) for name in self.amounts})

    def free(self) -> list[str]:
        used = self.reading.used
        return [name for name in self.amounts if name not in used and name not in self.reading.passed_over]

    def lacks(self, *names: str) -> bool:
        return not any(name in self.reading.fields or name in self.options.mapped for name in names)

    def full_name(self, header: str) -> str:
        group = self.cells.grid.groups.get(header, "")
        return header if header.startswith(group) else f"{group} {header}"

    def run(self, alone: bool) -> None:
        for ours in ("recruits", "run"):
            if (name := self.reading.one(ours)) and all(map(is_missing, self.cells.raw(name))):
                self.reading.release(ours, BLANK)
        self.ages()
        self.by_hints()
        for found in self.sums:
            self.by_sum(found)
        self.total_of_ages()
        if alone and self.lacks("S_obs", "S_wild", "run", "recruits", "catch"):
            if not self.options.needs_spawners:
                self.only_return()
            elif len(free := self.free()) == 1:
                self.only_count(*free)

    def ages(self) -> None:
        """Columns whose names differ only in a number, if they add up as ages do."""
        reading, keys, families = (
            self.reading,
            self.options.keys,
            defaultdict[tuple[str, str], dict[str, str]](dict),
        )
        given = [self.cells.numbers(name) for name in reading.age_headers]
        named = any(name not in reading.guessed for name in reading.age_headers)
        if {"ages", "age_shares"} & set(keys) or named or (given and not identities.are_shares(given)):
            return
        for name in (name for name in self.headers if name not in reading.used):
            if found := _NUMBERED.fullmatch(self.full_name(name)):
                families[found[1], found[3]][name] = found[2]
        for around, labels in families.items():
            stem, parts = " ".join(words(" ".join(around))), [self.cells.numbers(name) for name in labels]
            if len(labels) < 2 or not (re.search(_OF_AGES, stem) or all("." in x for x in labels.values())):
                continue
            if re.search(r"\b(cv|se|sd|length|weight|smolts?|catch|harvest)\b", stem) or any(
                map(self.cells.holds_years, labels)
            ):
                continue
            total = next(
                (
                    x
                    for x in self.amounts
                    if x not in labels and identities.adds_up(parts, self.cells.numbers(x))
                ),
                "",
            )
            if total:
                why = str(Sum(total, tuple(labels)))
            else:
                why = "they add up to a whole" if identities.are_shares(parts) else ""
            if total or (not given and (why or "age" in stem or stem == "x")):
                ages = parse_ages(self.cells.grid.place, labels.values(), keys.get("age_notation"))
                replaced = reading.age_headers
                reading.passed_over |= dict.fromkeys(replaced, "the numbers of fish at each age were used")
                reading.ages = {ages[label]: [name] for name, label in labels.items()}
                reading.reasons |= dict.fromkeys(labels, why or BY_NAME)
                return

    def by_hints(self) -> None:
        """Headers that only hold a telling word, such as "Adult recruitment" or "Sport" under "Harvest"."""
        hinted = defaultdict[str, list[str]](list)
        for name in self.headers:
            if (
                name not in self.reading.used
                and name not in self.reading.passed_over
                and not self.cells.holds_words(name)
            ):
                hinted[hint(self.full_name(name))].append(name)
        for ours in ("S_obs", "S_wild", "S_hatchery", "recruits", "catch"):
            totals = [
                found.total
                for found in self.sums
                if found.total in hinted[ours] and {*found.parts} <= {*hinted[ours]}
            ]
            names, groups = (
                totals[:1] or hinted[ours],
                {self.cells.grid.groups.get(name, "") for name in hinted[ours]},
            )
            together = len(groups) == 1 and "catch" in (meaning(*groups), hint(*groups))
            if not names or not self.lacks(ours) or (ours == "catch" and not (totals or together)):
                continue
            if ours == "recruits" and (
                self.reading.ages or not self.lacks("run") or "ages" in self.options.keys
            ):
                continue
            if (
                len(names) > 1
                and self.lacks("run")
                and (ours == "S_obs" or (ours == "recruits" and self.options.asks))
            ):
                raise Ambiguous(self.cells.grid.place, ours, names)
            if len(names) == 1 or together:
                self.reading.take(ours, names, "by a word in its name")
        if not self.lacks("p_HOS", "p_wild", "n_W_obs") and not self.lacks("S_obs"):
            for ours in {"S_wild", "S_hatchery"} - set(self.options.mapped):
                self.reading.release(ours, "another column gives the share of wild fish")

    def by_sum(self, found: Sum) -> None:
        """Spawners and harvest make the run, and wild and hatchery fish make the spawners."""
        reading, why, free = self.reading, str(found), self.free()
        spawners, rest = reading.one("S_obs"), [name for name in found.parts if name in free]
        origins = {hint(f"{name} spawners"): name for name in found.parts}
        if set(origins) == {"S_wild", "S_hatchery"} and len(found.parts) == 2:
            if found.total == spawners and self.lacks("p_HOS", "p_wild", "n_W_obs"):
                for ours, name in origins.items():
                    reading.take(ours, [name], why)
            return
        if found.total not in (*free, reading.one("run"), reading.one("recruits")):
            return
        if found.total in free and (
            may_hold(found.total) in ("harvest", "origin", "ages") or hint(found.total) == "S_obs"
        ):
            return
        if not spawners and reading.one("catch") in found.parts and len(rest) == 1 and self.lacks("S_obs"):
            reading.take("S_obs", rest, why)
        elif spawners not in found.parts or any(
            re.search(_NOT_HARVEST, name.casefold()) for name in rest if may_hold(name) != "harvest"
        ):
            return
        elif rest and self.lacks("F_rate") and "catch" not in self.options.mapped:
            taken = [name for name in rest if "brood" in name.casefold() and self.lacks("B_take_obs")]
            caught = [
                name
                for name in found.parts
                if name in reading.fields.get("catch", []) or (name in rest and name not in taken)
            ]
            for ours, names in (("B_take_obs", taken), ("catch", caught)):
                if names and set(reading.fields.get(ours, [])) <= set(names):
                    reading.take(ours, names, why)
        if (
            self.lacks("run")
            and "recruits" not in self.options.mapped
            and (found.total in free or found.total == reading.one("recruits"))
        ):
            reading.fields.pop("recruits", None) if found.total == reading.one("recruits") else None
            reading.take("run", [found.total], why)
        if found.total == reading.one("run"):
            reading.reasons[found.total] = why

    def total_of_ages(self) -> None:
        """Whether it is a run or a brood's recruits is settled with the years."""
        names = self.reading.age_headers
        spawners = self.reading.one("S_obs")
        if not names or not self.lacks("run", "recruits") or (self.options.needs_spawners and not spawners):
            return
        for total in self.free():
            values = self.cells.numbers(total)
            if identities.adds_up([self.cells.numbers(name) for name in names], values):
                size = np.nanmedian(self.cells.numbers(spawners)) if spawners else 0
                is_fish = (
                    np.nanmedian(values) >= (1 if total.casefold() == "n" else 0.5) * size
                    and len(set(values)) > 5
                )
                ours = (
                    "recruits" if "brood_year" in self.reading.fields or hint(total) == "recruits" else "run"
                )
                if is_fish and not re.search(r"sampl|aged", total.casefold()):
                    self.reading.take(ours, [total], str(Sum(total, tuple(names))))
                return

    def only_count(self, name: str) -> None:
        # A header such as "V2" would suggest an age only among others of its kind.
        other = may_hold(name) and not re.fullmatch(r"[A-Za-z]\d", name)
        ages = [self.cells.numbers(x) for x in self.reading.age_headers]
        if len(ages) > 1 and identities.adds_up(ages, self.cells.numbers(name)):
            return  # it is the total of the returns by age
        if len(self.cells.grid.rows) >= 10 and not other and not meaning(name).startswith("cv"):
            self.reading.take("S_obs", [name], "it is the only column of amounts")
            self.reading.cautions.append(
                Note(
                    "a lone column of amounts",
                    f'{self.cells.grid.name}: "{name}" was taken as the spawners, because no other column'
                    f' could be. Confirm that with `columns: {{S_obs: "{name}"}}`.',
                    self.cells.grid.place.file,
                    columns=[name],
                    answers=[mapping("S_obs", name)],
                )
            )

    def only_return(self) -> None:
        """The one column of amounts that is no covariate, if there are no ages or they are shares."""
        covariates = set(map(header_key, self.options.covariate_columns))
        free = [name for name in self.free() if header_key(name) not in covariates]
        ages = [self.cells.numbers(name) for name in self.reading.age_headers]
        if len(free) == 1 and (not ages or identities.are_shares(ages)):
            ours = "recruits" if "brood_year" in self.reading.fields else "run"
            self.reading.take(ours, free, "it is the only column of amounts")
            self.reading.cautions.append(
                Note(
                    "a lone column of amounts",
                    f'{self.cells.grid.name}: "{free[0]}" was taken as the return, because no other column'
                    f' could be. Confirm that with `columns: {{{ours}: "{free[0]}"}}`.',
                    self.cells.grid.place.file,
                    columns=free,
                    answers=[mapping(ours, free[0])],
                )
            )

    def doubts(self) -> None:
        """Mark the unused columns that the numbers tie to the fish."""
        reading, free = self.reading, self.free()
        for found in self.sums:
            for name in {found.total, *found.parts} & set(free):
                reading.doubts[name], reading.passed_over[name] = may_hold(name) or "fish", str(found)
        if not (spawners := reading.one("S_obs")):
            self.doubt_spawners([] if self.options.needs_spawners else free)
            return
        counted = np.isfinite(self.cells.numbers(spawners))
        lacking = "harvest" if reading.ages or "ages" in self.options.keys else "recruits or harvest"
        lacks_returns = (
            self.lacks("recruits", "run", "catch", "F_rate")
            and not reading.ages_are_fish
            and not (reading.ages and "brood_year" in reading.fields)
        )
        for name in (name for name in free if name not in reading.doubts):
            known = np.isfinite(self.cells.numbers(name))
            if (known & ~counted).sum() >= identities.FEWEST_ROWS and (
                known & counted
            ).sum() < 0.2 * known.sum():
                reading.doubts[name] = "spawners, in the years that have no count"
            elif lacks_returns and self.could_be_fish(name, spawners):
                reading.doubts[name] = may_hold(name) or lacking

    def doubt_spawners(self, free: list[str]) -> None:
        """Beside returns alone, an unused column of their size may be the spawners."""
        if not free:
            return
        reading = self.reading
        names = reading.fields.get("run") or reading.age_headers
        size = np.nanmedian(np.nansum([self.cells.numbers(name) for name in names], axis=0)) if names else 0
        for name in free:
            if np.nanmedian(self.cells.numbers(name)) > 0.02 * size and not is_other_measure(name):
                reading.doubts.setdefault(name, may_hold(name) or "spawners")

    def could_be_fish(self, name: str, spawners: str) -> bool:
        size = np.nanmedian(self.cells.numbers(name)) / max(np.nanmedian(self.cells.numbers(spawners)), 1e-9)
        return bool(size > 0.02) and not is_other_measure(name)

    def require_spawners(self) -> None:
        """Ask, with what the numbers do show."""
        if (
            self.lacks("S_obs", "S_wild")
            and self.lacks("catch", "F_rate")
            and (pairs := [x for x in self.sums if len(x.parts) == 2])
        ):
            first, second = pairs[0].parts
            answers = [
                WayOut(
                    f'"{spawners}" is the spawners, and "{catch}" the catch',
                    {"columns": {"S_obs": spawners, "catch": catch}},
                )
                for spawners, catch in ((first, second), (second, first))
            ]
            raise InputError(
                self.cells.grid.place.problem(
                    f"{pairs[0]}, so they may be the spawners and the catch, but nothing shows which is"
                    f' which. Say so in the study file, as in `columns: {{S_obs: "{first}", catch:'
                    f' "{second}"}}`.',
                    columns=[first, second],
                    answers=answers,
                )
            )
