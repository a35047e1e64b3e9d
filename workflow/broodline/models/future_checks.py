"""Whether the futures that a study asks for can be simulated: its scenarios, and its broods."""

from collections.abc import Collection, Mapping, Sequence

from broodline.errors import InputError, Problem
from broodline.futures.productivity import period_of
from broodline.futures.scenarios import MULTIPLIERS
from broodline.project.files import Json
from broodline.project.study import Study

LONG_BEFORE = 100  # years
NO_SMOLTS = (
    "needs counts of smolts, and `family: spawner_smolt`, to tell the sea from the river. Without them, use"
    " `productivity`, or a covariate of survival."
)


def scenario_problems(study: Study, cannot_pull: Mapping[str, str]) -> list[Problem]:
    """`cannot_pull` has the levers that the family lacks, each with the rest of a sentence that says why."""
    return refused_levers(study, cannot_pull) + [
        study.where("scenarios", name).problem(fault)
        for name, keys in study.get("scenarios", {}).items()
        for fault in scenario_faults(keys)
    ]


def refused_levers(study: Study, cannot_pull: Mapping[str, str]) -> list[Problem]:
    pulled: dict[tuple[str, ...], Collection[str]] = {
        ("scenarios", name): keys for name, keys in study.get("scenarios", {}).items()
    }
    pulled |= {(key,): [x.partition(".")[0] for x in study.get(key, ())] for key in ("grid", "needed")}
    return [
        study.where(*place, lever).problem(f"`{lever}` {why}")
        for place, levers in pulled.items()
        for lever, why in cannot_pull.items()
        if lever in levers
    ]


def scenario_faults(keys: Json) -> list[str]:
    """Of keys that are each valid, but do not go together."""
    faults = {
        "give `hatchery` or `p_HOS`, not both.": "hatchery" in keys and "p_HOS" in keys,
        "`from` is later than `until`.": keys.get("from", 0) > keys.get("until", 9999),
    }
    return [fault for fault, found in faults.items() if found] + _rule_faults(keys)


def _rule_faults(scenario: Json) -> list[str]:
    rule = scenario.get("harvest_rule")
    if rule is None:
        return []
    low, high = rule.get("ramp", (0, 1))
    faults = {
        "give `harvest_rate` or `harvest_rule`, not both.": "harvest_rate" in scenario,
        "a `harvest_rule` has either a `rate` or an `escapement`.": ("rate" in rule)
        == ("escapement" in rule),
        "a `ramp` needs the `rate` that it rises to.": "ramp" in rule and "rate" not in rule,
        "a `ramp` runs from a smaller run to a larger one.": low >= high,
    }
    return [fault for fault, found in faults.items() if found]


def check_period(study: Study, complete: Sequence[int], population: str = "") -> None:
    """`complete` are the years of the broods that are wholly back. To have none is another fault."""
    if complete:
        _check_calendar(study, complete[0])
    period, place = period_of(study.values), study.where("future", "productivity")
    if isinstance(period, str):
        return
    first, last = period
    if first > last:
        raise InputError(place.problem("give the earlier brood year first."))
    if complete and not any(first <= year <= last for year in complete):
        raise InputError(
            place.problem(
                f"{population or 'the table'} has no complete brood from {first} to {last}. Choose years"
                f" among {complete[0]} to {complete[-1]}."
            )
        )


def _check_calendar(study: Study, first_brood: int) -> None:
    """A path such as {1: 1, 10: 1.5} would be over before it began, and give its last value at once."""
    for name, keys in study.get("scenarios", {}).items():
        years = {key: [keys[key]] for key in ("from", "until") if key in keys}
        years |= {key: list(map(int, keys[key])) for key in MULTIPLIERS if isinstance(keys.get(key), dict)}
        for key, stated in years.items():
            if min(stated) < first_brood - LONG_BEFORE:
                raise InputError(
                    study.where("scenarios", name, key).problem(
                        f"`{key}` has the year {min(stated)}, which is long before the data. Give calendar"
                        " years in full, and not years from now."
                    )
                )
