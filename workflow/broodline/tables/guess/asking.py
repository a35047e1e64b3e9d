"""A proposal of study keys, and the questions that stop one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from broodline.errors import InputError, WayOut
from broodline.project.files import Json
from broodline.project.text import quoted
from broodline.tables.files.grid import Grid
from broodline.tables.read.options import Options, merged

MOST_ANSWERS = 12  # of one kind
PLAIN_NAMES = {
    "year": "the year",
    "brood_year": "the brood year",
    "pop": "the population",
    "S_obs": "the spawners",
    "S_wild": "the wild spawners",
    "S_hatchery": "the hatchery spawners",
    "catch": "the catch",
    "F_rate": "the harvest rate",
    "B_take_obs": "the broodstock",
    "run": "the run of that year",
    "recruits": "the recruits from that year's brood",
    "p_HOS": "the hatchery share of the spawners",
    "p_wild": "the wild share of the spawners",
    "n_W_obs": "the wild fish in a sample",
    "n_H_obs": "the hatchery fish in a sample",
    "n_eff": "the size of the age sample",
    "n_age_obs": "the fish aged",
    "n_repeat_obs": "the repeat spawners aged",
}


@dataclass
class Proposal:
    """The keys that complete what a study says of one table."""

    stated: Options
    keys: Json = field(default_factory=dict)
    reasons: dict[str, str] = field(default_factory=dict)  # for each header that was taken or passed over

    @property
    def options(self) -> Options:
        return self.stated.stating(self.keys)

    def state(self, keys: Json) -> None:
        self.keys = merged(self.keys, keys)

    def take(self, name: str, headers: Sequence[str], why: str = "by its name") -> None:
        if headers:
            self.state(mapping(name, headers))
            self.reasons |= dict.fromkeys(headers, why)

    def pass_over(self, headers: Sequence[str], why: str) -> None:
        if headers:
            self.state({"ignore": list(headers)})
            taken = self.keys.get("columns", {})
            for name in [name for name, theirs in taken.items() if theirs in headers]:
                del taken[name]
            self.reasons |= dict.fromkeys(headers, why)


def mapping(name: str, headers: Sequence[str]) -> Json:
    return {"columns": {name: headers[0] if len(headers) == 1 else list(headers)}}


def taking(name: str, headers: Sequence[str], ignored: Iterable[str] = ()) -> WayOut:
    """The answer that these columns have this role."""
    verb = "is" if len(headers) == 1 else "together are"
    label, keys = f"{quoted(headers)} {verb} {PLAIN_NAMES.get(name, name)}", mapping(name, headers)
    if left := [header for header in ignored if header not in headers]:
        return WayOut(f"{label}, without {quoted(left, 3)}", keys | {"ignore": left})
    return WayOut(label, keys)


def ignoring(headers: Sequence[str]) -> WayOut:
    return WayOut(f"Leave out {quoted(headers, 4)}", {"ignore": list(headers)})


def question(grid: Grid, text: str, columns: Sequence[str], answers: Iterable[WayOut]) -> InputError:
    return InputError(grid.place.problem(text, columns=list(columns), answers=list(answers)))


def which(grid: Grid, name: str, headers: list[str]) -> InputError:
    """The question for several columns that could have one role."""
    answers = [taking(name, [header], headers) for header in headers]
    if name in ("catch", "B_take_obs"):
        answers.insert(0, taking(name, headers))
    answers.append(ignoring(headers))
    return question(grid, f"which of {quoted(headers)} is {PLAIN_NAMES.get(name, name)}?", headers, answers)
