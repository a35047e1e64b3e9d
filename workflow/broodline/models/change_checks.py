"""Whether a scenario's changes to covariates and to daily flows can be made."""

from collections.abc import Mapping

from broodline.covariates.build import Covariate
from broodline.covariates.daily import is_about, source_name
from broodline.covariates.units import ALIASES
from broodline.covariates.windows import Window
from broodline.errors import InputError, Place, Problem, Problems, suggest
from broodline.futures.conditions import after_flow, under
from broodline.futures.scenarios import Scenario
from broodline.project.files import Json
from broodline.project.study import Study, by_source
from broodline.project.text import listing, year_list

MOVES = ("set", "multiply", "add", "centre")
LIMITS = ("at_least", "at_most")


def check_changes(study: Study, covariates: Mapping[str, Covariate]) -> None:
    """`covariates` are those that could be built."""
    problems = Problems()
    for name, keys in study.get("scenarios", {}).items():
        problems += change_problems(study, covariates, keys, study.where("scenarios", name))
    problems.raise_any()


def change_problems(
    study: Study, covariates: Mapping[str, Covariate], keys: Json, place: Place
) -> list[Problem]:
    """Of one scenario's keys, which are stated at this place."""
    changes, flow = keys.get("covariates", {}), keys.get("flow", [])
    flow = [flow] if isinstance(flow, dict) else flow
    problems = Problems()
    for name, change in changes.items():
        with problems.gather(place):
            if len(moves := [key for key in MOVES if key in change]) > 1:
                raise InputError(f"{name} has {listing(f'`{key}`' for key in moves)}. Keep one of them.")
            _check_limits(change)
    for change in flow:
        with problems.gather(place):
            _check_flow(study, covariates, change)
    for covariate in [] if problems else [part for x in covariates.values() for part in x.parts()]:
        with problems.gather(place):
            under(covariate, Scenario(covariates=changes, flow=flow), list(covariate.values))
            if covariate.estimated and after_flow(covariate, flow) is not covariate:
                raise InputError(
                    f"its `flow` changes {covariate.name}, which has no daily record to change in the"
                    f" years of `gaps: estimate` ({year_list(covariate.estimated)}). Change the covariate"
                    " itself, under `covariates`."
                )
    return list(problems)


def _check_limits(change: Json) -> None:
    if all(key in change for key in LIMITS) and change["at_least"] > change["at_most"]:
        raise InputError("`at_least` is above `at_most`. Swap them.")


def _check_flow(study: Study, covariates: Mapping[str, Covariate], change: Json) -> None:
    if not any(key in change for key in (*MOVES, *LIMITS)):
        raise InputError("its `flow` changes nothing. Give `at_most`, `at_least`, `multiply` or `add`.")
    _check_limits(change)
    Window.of(change)
    if "covariates" in study.refused:
        return
    fitted = [
        (name, entry)
        for name, whole in study.covariates.items()
        if not study.is_predictor(name)
        for entry in by_source(whole)
    ]
    source = change["source"]
    columns = {
        name: entry.get("column", "") for name, entry in fitted if source_name(entry) == source_name(change)
    }
    if not columns:
        known = suggest(source, dict.fromkeys(entry["source"] for _, entry in fitted))
        raise InputError(f'its `flow` changes "{source}", from which no fitted covariate is made. {known}')
    names = [name for name, column in columns.items() if is_about(change, source_name(change), column)]
    if not names or len({columns[name] for name in names}) > 1:
        raise InputError(
            f'say which `column` of "{source}" its `flow` changes, as the covariates name it.'
            f" {suggest(change.get('column', ''), dict.fromkeys(filter(None, columns.values())))}"
        )
    records = [part.daily for name in names if name in covariates for part in covariates[name].parts()]
    if None in records:
        text = (
            f'`flow` changes a daily record, and "{source}" is not one. Change the covariate itself, under'
            " `covariates`."
        )
        raise InputError(
            Problem(text, plain=f'"{source}" is not a daily record. Change the condition itself.')
        )
    units = sorted({ALIASES.get(x.units, x.units) for x in records if x and x.source == source_name(change)})
    if len(units) > 1 and "units" not in change and any(key in change for key in ("add", *LIMITS)):
        raise InputError(
            f'the covariates of "{source}" are in {listing(x or "no stated units" for x in units)}. Give the'
            " `units` of this `flow`."
        )
