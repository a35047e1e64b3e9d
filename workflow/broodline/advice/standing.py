"""One population's status and trends, from its fish table and the keys of its study."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from broodline.advice import rapid_status, trends
from broodline.advice.decisions.status import NoStatus, RapidStatus, Status
from broodline.advice.rapid_status import Criteria
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import is_in_fish, values_of
from broodline.tables.stock.summaries import mean_age, wild_shares

KEYS = ("generation", "counts", "benchmarks", "cyclic", "status_rules")  # each may be given by population
OWN_KEYS = {"lower", "upper", "red_under", "amber_under", "smooth", "extra_years"}
FOR_TRENDS = "S_trend"


def is_by_population(value: object) -> bool:
    return isinstance(value, dict) and not set(value) <= OWN_KEYS


def stated(study: Json, key: str, name: str) -> Any:
    """The study's value for one population, or None. A name covers both its lines of pink salmon."""
    value = study.get(key)
    if not (isinstance(value, dict) and is_by_population(value)):
        return value
    return value.get(name, value.get(name.removesuffix(" odd").removesuffix(" even")))


def name_of(fish: pd.DataFrame) -> str:
    return str(fish["pop"].iloc[0]) if "pop" in fish else ""


def generation_of(fish: pd.DataFrame, study: Json) -> int | None:
    """As stated, or else the mean age at return."""
    if years := stated(study, "generation", name_of(fish)):
        return years
    if shares := study.get("age_shares"):
        return round(np.average(list(map(int, shares)), weights=list(shares.values())))
    if np.isfinite(age := mean_age(fish)):
        return round(age)
    spawners = rapid_status.one_line(fish.set_index("year")["S_obs"])
    return study["ages"][0] if "ages" in study else 2 if rapid_status.step_of(spawners) == 2 else None


@dataclass
class Counts:
    """Series by year, from the first count to the latest."""

    total: pd.Series
    wild: pd.Series
    for_trends: pd.Series  # the wild spawners, unless the table has an index that is kept for trends
    guessed_origin: list[int]  # years whose wild share is from the years around them

    @classmethod
    def of(cls, fish: pd.DataFrame) -> "Counts":
        fish = fish.set_index("year")
        total, known = rapid_status.one_line(fish["S_obs"].astype(float)), wild_shares(fish).astype(float)
        shares = known.interpolate(limit_direction="both").fillna(1).reindex(total.index)
        index = values_of(fish, FOR_TRENDS).reindex(total.index) if FOR_TRENDS in fish else total
        guessed = total.notna() & known.reindex(total.index).isna() & (shares < 1)
        return cls(total, total * shares, index * shares, list(total.index[guessed]))


@dataclass
class Standing:
    counts: Counts
    criteria: Criteria | None  # None if the generation is not known
    by_year: pd.DataFrame
    trends: pd.DataFrame
    estimated: list[int]  # years with no count, for which a model's estimate stands in
    has_fitted_benchmarks: bool = False

    def trend(self, quantity: str) -> pd.Series | None:
        rows = self.trends[self.trends["quantity"] == quantity]
        return None if rows.empty else rows.iloc[-1]

    def hatchery_share(self) -> float:
        """Of the last generation's spawners."""
        recent = self.counts.total.index[-(self.criteria.generation if self.criteria else 1) :]
        total = self.counts.total[recent].sum()
        return float(1 - self.counts.wild[recent].sum() / total) if total else 0.0

    def status(self) -> Status:
        """That of the latest year."""
        slope, fall = self.trend("slope"), self.trend("chance_of_decline_30")
        trend = None if slope is None else float(np.expm1(slope["median"]))
        decline = None if fall is None else float(fall["median"])
        if self.counts.total.empty:
            return NoStatus("no_counts")
        if not self.criteria:
            return NoStatus("no_generation", trend, decline)
        last = self.by_year.iloc[-1]
        return RapidStatus(
            int(last.year), last.zone, last.confidence, last.rule, last.spawners, trend, decline
        )


def criteria_of(
    fish: pd.DataFrame, study: Json, absolute: bool, generation: int | None = None
) -> Criteria | None:
    """`absolute` and `generation` hold where neither the study nor the table settles them."""
    if not (generation := generation_of(fish, study) or generation):
        return None
    counts, given, cyclic, rules = (stated(study, key, name_of(fish)) for key in KEYS[1:])
    rules, (red, amber) = rules or {}, rapid_status.LIMITS
    return Criteria(
        generation,
        counts == "absolute" if counts else absolute and is_in_fish(fish),
        (given["lower"], given["upper"]) if given else None,
        rapid_status.is_cyclic(Counts.of(fish).wild, generation) if cyclic is None else cyclic,
        (rules.get("red_under", red), rules.get("amber_under", amber)),
        tuple(rules.get("smooth", ())),
        rules.get("extra_years", 0),
    )


def standing_of(
    fish: pd.DataFrame,
    criteria: Criteria | None,
    seed: int,
    fitted: tuple[float, float] | None = None,
    estimates: pd.Series | None = None,
    end: int | None = None,
) -> Standing:
    """A model may give `fitted` benchmarks, and `estimates` of wild spawners for the years with no count.

    Five-year periods run back from `end`, or from the latest count.
    """
    counts = Counts.of(fish)
    if counts.total.empty:
        return Standing(counts, criteria, pd.DataFrame(), pd.DataFrame(columns=["quantity"]), [])
    wild, index = counts.wild, counts.for_trends
    if estimates is not None:
        wild, index = (rapid_status.one_line(x.combine_first(estimates)) for x in (wild, index))
    is_fitted = False
    if criteria and fitted and not criteria.benchmarks:
        criteria, is_fitted = replace(criteria, benchmarks=fitted), True
    generation, rng = criteria.generation if criteria else None, np.random.default_rng(seed)
    return Standing(
        counts,
        criteria,
        rapid_status.by_year(wild, criteria, index).assign(count=wild.to_numpy())
        if criteria
        else pd.DataFrame(),
        trends.measures(counts.total, counts.for_trends, generation, end or counts.total.index[-1], rng),
        list(wild.dropna().index.difference(counts.wild.dropna().index)),
        is_fitted,
    )
