"""The whole proposal for one table, step by step."""

from pathlib import Path

from broodline.errors import InputError, WayOut
from broodline.tables.files.grid import Grid
from broodline.tables.guess import clock, leftovers, readings
from broodline.tables.guess.asking import PLAIN_NAMES, which
from broodline.tables.guess.headers import may_hold, meaning
from broodline.tables.guess.survey import Survey
from broodline.tables.read.options import PAIRS
from broodline.tables.read.roles import is_own_age


def propose_roles(survey: Survey, must_have_spawners: bool) -> None:
    """Give every column of fish a role or a reason to be left out, or raise a question."""
    if survey.proposal.stated.get("shape") == PAIRS:
        _take_pairs(survey)
        return
    readings.take_named(survey)
    best, left = readings.settle(survey, must_have_spawners)
    roles = survey.roles
    is_implied = "run" in roles and not {"catch", "F_rate"}.isdisjoint(roles)
    if must_have_spawners and {"S_obs", "S_wild"}.isdisjoint(roles) and (left or not is_implied):
        raise _no_spawners(survey, best, left)
    if left := [name for name in left if leftovers.may_be_fish(survey, name)]:
        raise leftovers.ask(survey, left)
    if left := clock.settle(survey, best.ages):
        raise leftovers.ask(survey, left)


def _take_pairs(survey: Survey) -> None:
    """The study wants only spawners and recruits, so no other column is asked about."""
    for ours in (name for name in ("S_obs", "recruits", "cv_S") if name not in survey.roles):
        found = [x for x in survey.free() if meaning(x) == ours and not survey.cells.is_blank(x)]
        if len(found) > 1:
            raise which(survey.grid, ours, found)
        if not found and ours != "cv_S":
            cause = f"`shape: pairs` needs {PLAIN_NAMES[ours]}. Name them, as in `columns: {{{ours}: ...}}`."
            plain = (
                f"to be read as spawners and their recruits, one column must be set to {PLAIN_NAMES[ours]}."
            )
            raise InputError(survey.grid.place.problem(cause, plain=plain))
        survey.proposal.take(ours, found)
    survey.proposal.reasons |= dict.fromkeys(survey.free(), "the table is read as pairs")


def _no_spawners(survey: Survey, best: readings.Reading, left: list[str]) -> InputError:
    explained = [name for name in survey.amounts if name not in left and meaning(name) != "catch"]
    others = [x for x in survey.free() if x not in survey.amounts and survey.cells.holds_amounts(x)]
    error = readings.which_spawners(survey, [*left, *explained] or others)
    has_ages = best.ages and not any(map(is_own_age, best.ages.headers))
    has_use = has_ages or "age" in survey.roles or survey.proposal.stated.get("covariates")
    is_alone = (
        len(left) == 1 and not best.ages and not best.run and "ages" not in survey.proposal.stated.keys
    ) or not any(leftovers.may_be_fish(survey, name) for name in left)
    return readings.NoSpawners(*error.records) if has_use and is_alone else error


def check_streams(grid: Grid, streams: list[str], is_named: bool) -> None:
    """A column for each population is read only as spawners, so a file of catches must not pass for one."""
    what = may_hold(f"{Path(grid.place.file).stem} {grid.place.sheet}")
    if what and what != "ages" and is_named:
        cause = f"has a column for each population, but its name suggests {what}. Does it hold spawners?"
        answers = [WayOut("It holds their spawners", {"confirmed": [Path(grid.place.file).name]})]
        raise InputError(grid.place.problem_that(cause, columns=streams, answers=answers))
