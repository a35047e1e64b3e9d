"""Whether the futures that a study asks for can be simulated: its scenarios, and its broods."""

from collections.abc import Mapping, Sequence

from broodline.errors import InputError, Problem
from broodline.futures.productivity import period_of
from broodline.project.files import Json
from broodline.project.study import Study

NO_SMOLTS = (
    "needs counts of smolts, and `family: spawner_smolt`, to tell the sea from the river. Without them, use"
    " `productivity`, or a covariate of survival."
)


def scenario_problems(study: Study, cannot_pull: Mapping[str, str]) -> list[Problem]:
    """`cannot_pull` has the levers that the family lacks, each with the rest of a sentence that says why."""
    problems = []
    for name, keys in study.get("scenarios", {}).items():
        problems += [
            study.where("scenarios", name, lever).problem(f"`{lever}` {why}")
            for lever, why in cannot_pull.items()
            if lever in keys
        ]
        problems += [study.where("scenarios", name).problem(fault) for fault in scenario_faults(keys)]
    return problems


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
