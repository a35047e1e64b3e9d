"""Are a table's returns by the year of return, or by brood year? Headers and numbers may not disagree."""

import re

import numpy as np
import pandas as pd

from broodline.errors import WayOut
from broodline.project.text import quoted
from broodline.tables.guess import sums
from broodline.tables.guess.age_values import LARGE_SAMPLE
from broodline.tables.guess.asking import ignoring, question
from broodline.tables.guess.evidence import (
    RARE,
    Evidence,
    ends_at_sea,
    evidence,
    siblings_share_rows,
)
from broodline.tables.guess.finding import DATES
from broodline.tables.guess.headers import meaning, plain, says
from broodline.tables.guess.survey import Ages, Survey, earlier
from broodline.tables.read.options import BROODS, RUNS
from broodline.tables.read.roles import headers_of, is_long, is_own_age

CLEAR = 6  # in log likelihood
CLEAR_SIBLINGS = 2  # standard errors between two correlations
SAMPLE = 0.2  # ages that add up to less than this share of the spawners are hardly their offspring
IN_DOUBT = "in doubt"
NUMBERS = {"two": 2, "three": 3, "four": 4, "five": 5, "six": 6}
SHAPES = [
    WayOut("A row holds the fish that returned in its year", {"shape": RUNS}),
    WayOut("A row holds the fish that came later from its year's brood", {"shape": BROODS}),
]


class Returns:
    """A table's spawners, its total and its ages, each by population and year."""

    def __init__(self, survey: Survey, total: list[str], ages: Ages | None) -> None:
        self.survey, self.total, self.ages = survey, total, ages
        roles = survey.roles
        self.spawners = self.series(roles.get("S_obs") or headers_of(roles, "S_wild", "S_hatchery"))
        self.fish = survey.by_age(ages)[self._once] if ages else pd.DataFrame(index=self.spawners.index)
        self.summed = self.fish.sum(axis=1, min_count=1)
        self.are_shares = bool(ages and survey.are_shares(ages))
        self.make_total = bool(total) and sums.adds_up(
            [self.summed.to_numpy()], self.series(total).to_numpy()
        )
        if self.spawners.notna().any():
            is_small = (
                not (self.summed / self.spawners).median() >= 1
                or self.summed.std() < 0.1 * self.summed.mean()
            )
        else:  # the spawners are in another file, or there are none
            is_small = survey.proposal.stated.needs_spawners and self.summed.median() < LARGE_SAMPLE
        self.are_fish = bool(ages) and not self.are_shares and (self.make_total if total else not is_small)

    @property
    def _once(self) -> np.ndarray:
        index = self.survey.index
        return ~index.duplicated() & index.get_level_values(1).notna()

    def series(self, headers: list[str]) -> pd.Series:
        return pd.Series(self.survey.cells.summed(headers), self.survey.index)[self._once]

    def evidence(self) -> Evidence | None:
        if not self.total and not self.are_fish:
            return None
        whole = self.series(self.total) if self.total else self.summed
        common = self.fish.loc[:, self.fish.sum() >= RARE * self.summed.sum()]
        by_age = common.mul(whole / self.summed, axis=0) if self.are_shares else common
        return evidence(
            self.spawners, whole, dict(by_age.items()) if self.are_shares or self.are_fish else {}
        )


def settle(survey: Survey, ages: Ages | None) -> list[str]:
    """Propose the shape. Returns any columns of harvest that a brood table does not explain."""
    proposal, roles = survey.proposal, survey.roles
    total = roles.get("recruits") or roles.get("run", [])
    if not total and not ages:
        return []
    returns, shape = Returns(survey, total, ages), proposal.stated.get("shape")
    by_sum = _by_sums(returns)
    if shape not in (RUNS, BROODS):
        is_own = ages and any(map(is_own_age, ages.headers))
        said = "" if by_sum == BROODS and not is_own else _by_headers(returns)
        shown = (
            ""
            if "brood_year" in proposal.stated.mapped or is_long(roles)
            else by_sum or _by_numbers(returns, said)
        )
        if IN_DOUBT in (said, shown) or len({said, shown} - {""}) != 1:
            raise _question(returns)
        shape = said or shown
        proposal.state({"shape": shape})
        proposal.reasons |= (
            {} if said else dict.fromkeys(total or (ages.headers if ages else []), "by its numbers")
        )
    if shape == RUNS and "recruits" in roles and "run" not in roles and "shape" in proposal.keys:
        proposal.pass_over(total, "recruits are worked out from each year's run")
    if not ages or "age_values" in proposal.stated.keys:
        return []
    if shape == RUNS:
        if (
            returns.are_fish
            and not total
            and (returns.summed > 1.05 * returns.spawners).mean() > 0.2
            and not any(map(is_own_age, ages.headers))
        ):
            proposal.state({"age_values": "fish"})
        return []
    if by_sum == BROODS and total and not returns.make_total and "recruits" not in map(meaning, total):
        proposal.pass_over(total, f"it is {ages.lagged}")
    elif (
        total and not returns.are_shares and abs((returns.summed / returns.series(total)).median() - 1) > 0.05
    ):
        answers = [
            WayOut(f"Share out {quoted(total)} among these ages", {"age_values": "shares"}),
            WayOut("Use the ages as they are", {"age_values": "fish"}),
        ]
        raise question(
            survey.grid, f"the ages do not add up to {quoted(total)}. Which is right?", total, answers
        )
    proposal.state({"age_values": "shares" if returns.are_shares else "fish"})
    unstated = [name for name in ("catch", "F_rate", "B_take_obs") if name not in proposal.stated.mapped]
    return [] if by_sum == BROODS else headers_of(roles, *unstated)


def _by_sums(returns: Returns) -> str:
    """The spawners and the harvest of a year add up to its run: that of their own row, or a lagged sum."""
    survey, roles, ages = returns.survey, returns.survey.roles, returns.ages
    removed = survey.cells.summed(headers_of(roles, "S_obs", "catch", "B_take_obs"))
    runs = [removed, survey.cells.summed(roles.get("run") or returns.total)]
    lagged = [survey.values[ages.lagged]] if ages and ages.lagged in survey.values else []
    own = [survey.cells.summed(returns.total)] if "catch" in roles else []
    is_summed = bool(ages and sums.adds_up([removed], survey.cells.summed(ages.headers)))
    if not is_summed and any(sums.adds_up([x], run) for x in lagged for run in runs):
        return BROODS
    return RUNS if is_summed or any(sums.adds_up([removed], x) for x in own) else ""


def _by_headers(returns: Returns) -> str:
    survey, roles, ages = returns.survey, returns.survey.roles, returns.ages
    year = headers_of(roles, *DATES)[0]
    aged = " ".join(map(survey.full_name, ages.headers[:1])) if ages else ""
    total = " ".join(returns.total)
    is_run = "recruits" not in roles and (plain(total).startswith("run") or "cv_run" in roles)
    if "brood_year" in survey.proposal.stated.mapped and not is_run:
        return BROODS
    if "brood_year" in roles:
        is_small = (
            ages
            and not returns.total
            and not (returns.summed / returns.spawners).median(skipna=True) >= SAMPLE
        )
        is_small = is_small and (returns.are_shares or returns.spawners.notna().any())
        return IN_DOUBT if is_small or (is_run and not ages and not is_long(roles)) else BROODS
    if says(r"\brec|brood", aged) or (
        "recruits" in roles and (returns.make_total or not (ages or is_long(roles)))
    ):
        return BROODS
    if "recruits" in roles and not is_long(roles):  # the ages may be of the run or of the recruits
        is_known = not returns.are_shares and not {"catch", "F_rate", "run"}.isdisjoint(roles)
        return RUNS if is_known else IN_DOUBT
    if is_run or plain(year).startswith(("ret", "run", "cal")) or says(r"\brun\b", aged):
        return RUNS
    is_stated = "run" in survey.proposal.stated.mapped or "age_values" in survey.proposal.stated.keys
    is_sample = ages and not returns.are_fish and not (returns.total and returns.are_shares)
    return RUNS if is_stated or is_sample or (is_long(roles) and "recruits" not in roles) else ""


def _by_numbers(returns: Returns, said: str) -> str:
    roles = returns.survey.roles
    if said == BROODS:
        return ""
    if returns.spawners.isna().all():
        return _by_siblings(returns, said)
    if not (found := returns.evidence()) or "recruits" in roles:
        return ""
    by_age = returns.are_fish or returns.are_shares
    if found.refutes_runs and found.for_broods > (CLEAR if said else -CLEAR):
        return BROODS
    if not said and found.for_broods + CLEAR * found.still_at_sea > (CLEAR if by_age else 2 * CLEAR):
        return BROODS
    is_clear = (
        found.for_broods < -2 * CLEAR
        and not found.still_at_sea
        and (by_age or "ages" in returns.survey.proposal.stated.keys)
    )
    return RUNS if (is_clear or "catch" in roles or "F_rate" in roles) and not found.refutes_runs else ""


def _by_siblings(returns: Returns, said: str) -> str:
    """With no spawners, only the ages can tell."""
    fish = returns.fish.loc[
        returns.summed > 0, returns.fish.sum() >= 0.1 * RARE * returns.summed.sum()
    ].sort_index()
    year = headers_of(returns.survey.roles, *DATES)[0]
    if (
        fish.shape[1] < 2
        or not returns.are_fish
        or plain(year).startswith(("ret", "run", "cal", "spawn", "esc"))
    ):
        return RUNS
    if ends_at_sea(fish):
        return IN_DOUBT if said and returns.total else BROODS
    return IN_DOUBT if siblings_share_rows(fish) > CLEAR_SIBLINGS else RUNS


def _question(returns: Returns) -> Exception:
    columns = [*returns.total, *(returns.ages.headers if returns.ages else [])]
    answers = list(SHAPES)
    if returns.ages and "recruits" in returns.survey.roles:
        answers += [ignoring(returns.ages.headers), ignoring(returns.total)]
    text = f"do the fish under {quoted(columns, 4)} belong to the run of their row's year, or to its brood?"
    return question(returns.survey.grid, text, columns, answers)


def is_under_spawners(survey: Survey, header: str) -> bool:
    """Whether a column is too often under the spawners to be their run."""
    found = Returns(survey, [header], None).evidence()
    return bool(found and found.refutes_runs)


def lags(survey: Survey, header: str) -> list[int]:
    """How many years a row's spawners might come before its returns: as its title says, or as they agree."""
    stated = re.findall(rf"\b([2-6]|{'|'.join(NUMBERS)})[ -]y", " ".join(survey.grid.title).casefold())
    returns = Returns(survey, [header], None)
    logs = [np.log(x.where(x > 0)) for x in (returns.spawners, returns.series([header]))]
    fits = {lag: logs[0].corr(earlier(logs[1], lag), min_periods=8) for lag in NUMBERS.values()}
    close = [lag for lag in fits if fits[lag] > 0.3 and fits[lag] == np.nanmax(list(fits.values()))]
    return sorted(
        {*(NUMBERS.get(x) or int(x) for x in stated), *survey.proposal.stated.get("ages", []), *close}
    )
