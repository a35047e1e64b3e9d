"""A study's objectives, scenarios and daily counts: in plain words, and adding or removing one."""

import calendar
import contextlib
import itertools
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import Any

from broodline.api.project import covariates, leaving_out
from broodline.api.project.covariates import mapping_at
from broodline.api.project.edits import difference
from broodline.api.project.study_file import StudyFile
from broodline.assessment.recovery.asked import MOST_YEARS as MOST_YEARS
from broodline.assessment.recovery.asked import USUAL_LEVERS as USUAL_LEVERS
from broodline.assessment.recovery.asked import has_objectives
from broodline.assessment.recovery.asked import years_of as years_of
from broodline.errors import InputError
from broodline.futures.objectives import USUAL_CHANCE as USUAL_CHANCE
from broodline.futures.scenarios import BASELINE, MULTIPLIERS
from broodline.project.files import Json
from broodline.project.text import listing, sentence

Phrases = Iterator[tuple[str, str]]  # each briefly, for a name, and in full; a name skips an empty one
MOVES = {
    "centre": "usually",
    "multiply": "multiplied by",
    "add": "changed by",
    "set": "always",
    "at_most": "at most",
    "at_least": "at least",
}


def in_words(study: Json, key: str, name: str) -> str:
    """What an entry of `objectives` or `scenarios` says."""
    with contextlib.suppress(KeyError, TypeError, ValueError, AttributeError):  # `check` says what is wrong
        joint = ", " if key == "objectives" else "; "
        return sentence(joint.join(full for _, full in _PHRASES[key](study[key][name], study)) or "no change")
    return ""


def usual_name(study: Json, key: str, entry: Json) -> str:
    """For an entry that the user does not name."""
    with contextlib.suppress(KeyError, TypeError, ValueError, AttributeError):
        return sentence(", ".join(brief for brief, _ in _PHRASES[key](entry, study) if brief))
    return ""


def put(file: StudyFile, key: str, old: str | None, name: str, entry: Json) -> None:
    """Add an objective or a scenario, or change the one called `old`. With no `name`, one is made for it."""
    study = file.values
    others = {label: x for label, x in mapping_at(study, key).items() if label != old}
    if name in others or (name == BASELINE != old):
        raise InputError(f'The name "{name}" is in use. Give another.')
    if not name:
        stem = usual_name(study, key, entry) or "No change"
        if old is None and others.get(stem) == entry:
            return
        names = itertools.chain([stem], (f"{stem} ({k})" for k in itertools.count(2)))
        name = next(one for one in names if one not in others)
    if old is not None and old != name:
        file.rename(key, old, name)
    file.change(difference(mapping_at(study, key).get(old or ""), entry, (key, name)))


def remove(file: StudyFile, key: str, name: str) -> None:
    """A covariate, an objective or a scenario, or else the daily counts."""
    if key == "covariates":
        leaving_out.remove_covariates(file, [name])
    else:
        file.change({(key,) if key == "in_season" else (key, name): None})


def drop_idle_levers(file: StudyFile) -> None:
    """Levers are judged by objectives, so they go with the last of those."""
    if not has_objectives(file.values):
        file.change({("needed",): None, ("grid",): None})


def season_in_words(keys: Json) -> str:
    """Of `in_season`."""
    text = f'"{keys["column"]}"' if "column" in keys else "The counts"
    text += f" in {PurePath(str(keys.get('counts'))).name}"
    with contextlib.suppress(KeyError, TypeError, ValueError, AttributeError, IndexError):
        text += f", from {_day(keys['begin'])} to {_day(keys['end'])}"
    if keys.get("kind") == "index":
        text += ", as an index"
    return f"{text}, only as far as {keys['as_of']}" if "as_of" in keys else text


def _day(month_day: str) -> str:
    month, day = map(int, month_day.split("-"))
    return f"{day} {calendar.month_name[month]}"


def _figure(value: float) -> str:
    return f"{value:,.10g}"


def _percent(share: float) -> str:
    return f"{100 * share:.10g}%"


def _of_objective(keys: Json, study: Json) -> Phrases:
    for measure, noun, full in (
        ("spawners", "spawners", "at least {} wild spawners"),
        ("catch", "caught", "a mean catch of at least {} a year"),
    ):
        if isinstance(level := keys.get(measure), dict):
            each = listing(f"{_figure(x)} ({name})" for name, x in level.items())
            yield f"{measure} by population", full.format(each)
        elif level is not None:
            yield f"{_figure(level)} {noun}", full.format(_figure(level))
    if "goal_met" in keys:
        share = _percent(MOST_YEARS if keys["goal_met"] is True else keys["goal_met"])
        yield f"goal met in {share} of years", f"the escapement goal is met in at least {share} of the years"
    if "extinction_risk" in keys:
        risk = _percent(keys["extinction_risk"])
        yield f"risk of {risk} or less", f"a risk of quasi-extinction of at most {risk}"
    if "PNI" in keys:
        yield f"PNI of {keys['PNI']:g}", f"a proportionate natural influence of at least {keys['PNI']:g}"
    if keys.get("summed"):
        yield "in all", "for all the populations together"
    yield "", f"by {keys['by']}" if "by" in keys else f"within {years_of(study)} years"
    if "extinction_risk" not in keys:
        yield "", f"with a chance of {_percent(keys.get('chance', USUAL_CHANCE))}"


def _of_scenario(keys: Json, study: Json) -> Phrases:
    yield from _of_harvest(keys)
    for lever in (lever for lever in MULTIPLIERS if lever in keys):
        noun, given = lever.replace("_", " "), keys[lever]
        if isinstance(given, dict):
            steps = [(year, _figure(given[year])) for year in sorted(given, key=int)]
            path = listing(f"{size} in {year}" for year, size in steps)
            yield f"{noun} to {steps[-1][1]} times", f"{noun}, as a multiple of today's, is {path}"
        else:
            yield f"{noun} {_figure(given)} times", f"{noun} is {_figure(given)} times today's"
    yield from _of_hatchery(keys)
    for name, change in keys.get("covariates", {}).items():
        what = covariates.in_words(study, name)
        yield f"{covariates.briefly(study, name)} {_moves(change)}", f"{what}: {_moves(change)}"
    flow = keys.get("flow", [])
    for change in flow if isinstance(flow, list) else [flow]:
        days = f" from {_day(change['begin'])} to {_day(change['end'])}" if "begin" in change else ""
        moves = f"{_moves(change)} {change.get('units', '')}".strip()
        yield f"flow {moves}", f"each day's value of {covariates.origin(change['source'])} is {moves}{days}"
    if years := " ".join(f"{end} {keys[end]}" for end in ("from", "until") if end in keys):
        yield years, years


def _of_harvest(keys: Json) -> Phrases:
    rule = keys.get("harvest_rule", {})
    if (rate := keys.get("harvest_rate", rule.get("rate"))) is not None:
        yield f"take {_percent(rate)}", f"take {_percent(rate)} of the run"
    if "escapement" in rule:
        spawners = _figure(rule["escapement"])
        yield f"leave {spawners}", f"leave {spawners} spawners, and take the rest"
    if "ramp" in rule:
        yield (
            "",
            "the rate rises from nothing at a run of {} to that at {}".format(*map(_figure, rule["ramp"])),
        )
    if "max_rate" in rule:
        yield "", f"never take over {_percent(rule['max_rate'])}"
    if "least_catch" in rule:
        yield "", f"take at least {_figure(rule['least_catch'])} fish"
    if "mortality" in keys:
        share = _percent(keys["mortality"])
        yield f"{share} more die", f"a further {share} of the adults die"


def _of_hatchery(keys: Json) -> Phrases:
    if (hatchery := keys.get("hatchery")) == "none":
        yield "no hatchery", "the hatchery closes"
    elif hatchery:
        size, returns = _figure(hatchery["broodstock"]), _figure(hatchery["returns_each"])
        yield (
            f"broodstock of {size}",
            f"a hatchery breeds {size} fish a year, with {returns} returns for each",
        )
    if "p_HOS" in keys:
        share = _percent(keys["p_HOS"])
        yield f"{share} hatchery spawners", f"hatchery fish are {share} of the spawners"


def _moves(change: dict[str, Any]) -> str:
    return " and ".join(f"{text} {_figure(change[key])}" for key, text in MOVES.items() if key in change)


_PHRASES: dict[str, Callable[[Json, Json], Phrases]] = {
    "objectives": _of_objective,
    "scenarios": _of_scenario,
}
