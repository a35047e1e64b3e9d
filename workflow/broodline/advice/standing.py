"""One population's status and trends, from its fish table and the keys of its study."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from broodline.advice import rapid_status, trends
from broodline.advice.decisions.status import UNDETERMINED, NoStatus, RapidStatus, Status
from broodline.advice.rapid_status import Criteria
from broodline.advice.status_doubt import FittedBenchmarks, with_doubt
from broodline.project.files import Json
from broodline.tables.stock.fish_columns import is_in_fish, values_of
from broodline.tables.stock.summaries import mean_age, wild_shares

KEYS = ("generation", "counts", "benchmarks", "cyclic", "status_rules")  # each may be given by population
OWN_KEYS = {"lower", "upper", "red_under", "amber_under", "smooth", "extra_years"}
FOR_TRENDS = "S_trend"
USUAL_GENERATION = 4  # years, where one is needed and there are no ages
LONGEST_GAP, NEAR = 10, 3  # years over which a wild share is interpolated, and carried on
FEW_STRAYS = 0.05  # of the spawners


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


def label_of(name: str) -> str:
    """What a population is called in the tables of its futures, whose seeds follow from that."""
    return name or "the stock"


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


def nearby_shares(known: pd.Series) -> pd.Series:
    """The wild share of each year, if it is known for that year or for years near it."""
    years = known.index.to_series()
    since, until = years - years.where(known.notna()).ffill(), years.where(known.notna()).bfill() - years
    is_near = (since + until <= LONGEST_GAP + 1) | (since <= NEAR) | (until <= NEAR)
    return known.interpolate("index", limit_direction="both").where(is_near)


@dataclass
class Counts:
    """Series by year, from the first count to the latest."""

    total: pd.Series
    judged: pd.Series  # the wild spawners or, if origin is not known, all of them
    for_trends: pd.Series  # the same, unless the table has an index that is kept for trends
    is_wild: bool
    guessed_origin: list[int]  # years whose wild share is from the years around them
    unknown_origin: list[int]  # years too far from those, for which there is no count of wild fish

    @classmethod
    def of(cls, fish: pd.DataFrame) -> "Counts":
        """Where origin is known only in part, and strays were then very few, all spawners are judged."""
        fish = fish.set_index("year")
        total, known = rapid_status.one_line(fish["S_obs"].astype(float)), wild_shares(fish).astype(float)
        known = known.reindex(known.index.union(total.index))
        shares, known = nearby_shares(known).reindex(total.index), known.reindex(total.index)
        index = values_of(fish, FOR_TRENDS).reindex(total.index) if FOR_TRENDS in fish else total
        unknown = total.notna() & shares.isna()
        if shares.isna().all() or (unknown.any() and shares.mean() > 1 - FEW_STRAYS):
            return cls(total, total, index, False, [], [])
        guessed = total.notna() & known.isna() & (shares < 1)
        years = total.index
        return cls(total, total * shares, index * shares, True, list(years[guessed]), list(years[unknown]))

    @property
    def noun(self) -> str:
        return "wild spawners" if self.is_wild else "spawners"


@dataclass
class Standing:
    counts: Counts
    criteria: Criteria | None  # None if the generation is not known
    by_year: pd.DataFrame
    trends: pd.DataFrame
    estimated: list[int]  # years with no count, for which a model's estimate stands in
    has_fitted_benchmarks: bool = False
    latest: dict[int, float] = field(default_factory=dict)  # as `RapidStatus.by_year`

    def trend(self, quantity: str) -> pd.Series | None:
        rows = self.trends[self.trends["quantity"] == quantity]
        return None if rows.empty else rows.iloc[-1]

    def hatchery_share(self) -> float:
        """Of the last generation's spawners."""
        recent = self.counts.total.index[-(self.criteria.generation if self.criteria else 1) :]
        judged = self.counts.judged[recent].dropna()
        total = self.counts.total[judged.index].sum()
        return float(1 - judged.sum() / total) if total else 0.0

    @property
    def last_judged(self) -> pd.Series | None:
        """The latest year that has a colour. A missing count does not take a stock out of red."""
        known = self.by_year[self.by_year["zone"] != UNDETERMINED] if len(self.by_year) else self.by_year
        return known.iloc[-1] if len(known) else None

    @property
    def is_under_lower(self) -> bool:
        """Whether it was then under its lower benchmark, whatever else set its colour."""
        if (last := self.last_judged) is None or not (self.criteria and self.criteria.benchmarks):
            return False
        return bool(last["judged"] < self.criteria.benchmarks[0])

    @property
    def level(self) -> float:
        """The geometric mean of the last generation's worth of counts, whatever years are missing."""
        counts = self.counts.judged.dropna().to_numpy()
        step = rapid_status.step_of(self.counts.total)
        runs = rapid_status.runs_of(self.criteria or Criteria(USUAL_GENERATION), step)
        return float(np.exp(rapid_status.logs_of(counts)[-runs:].mean())) if counts[-runs:].any() else 0.0

    @property
    def is_collapsed(self) -> bool:
        """Whether that level is a small share of its best decade's."""
        logs = rapid_status.logs_of(self.counts.judged.to_numpy())
        best = rapid_status.best_decade(logs, rapid_status.step_of(self.counts.total))
        return self.level < rapid_status.COLLAPSED * best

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
            int(last.year),
            last.zone,
            last.confidence,
            last.rule,
            last.spawners,
            trend,
            decline,
            self.counts.is_wild,
            self.criteria.generation,
            self.criteria.limits if self.criteria.absolute else None,
            self.latest,
        )


def criteria_of(
    fish: pd.DataFrame, study: Json, absolute: bool, generation: int | None = None
) -> Criteria | None:
    """`absolute` and `generation` hold where neither the study nor the table settles them."""
    if not (generation := generation_of(fish, study) or generation):
        return None
    counts, given, cyclic, rules = (stated(study, key, name_of(fish)) for key in KEYS[1:])
    rules, (red, amber) = rules or {}, rapid_status.LIMITS
    if cyclic is None:
        cyclic = rapid_status.is_cyclic(Counts.of(fish).judged, generation)
    return Criteria(
        generation,
        counts == "absolute" if counts else absolute and is_in_fish(fish),
        (given["lower"], given["upper"]) if given else None,
        cyclic,
        (rules.get("red_under", red), rules.get("amber_under", amber)),
        tuple(rules.get("smooth", ["short_trend"] if cyclic else [])),  # or it would swing with the cycle
        rules.get("extra_years", 0),
    )


def standing_of(
    fish: pd.DataFrame,
    criteria: Criteria | None,
    seed: int,
    fitted: FittedBenchmarks | None = None,
    estimates: pd.Series | None = None,
    end: int | None = None,
) -> Standing:
    """A model may give `fitted` benchmarks, and `estimates` of the spawners for the years with no count.

    Five-year periods run back from `end`, or from the latest count.
    """
    counts = Counts.of(fish)
    if counts.total.empty:
        return Standing(counts, criteria, pd.DataFrame(), pd.DataFrame(columns=["quantity"]), [])
    judged, index, latest = counts.judged, counts.for_trends, counts.judged
    if estimates is not None:
        estimates = estimates.drop(counts.unknown_origin, errors="ignore")
        latest = judged.combine_first(estimates)
        last = max(counts.total.index[-1], _last_index_year(fish))
        judged, index = (
            rapid_status.one_line(x.combine_first(estimates.loc[:last])) for x in (judged, index)
        )
    if not criteria or criteria.benchmarks:
        fitted = None
    elif fitted:
        criteria = replace(criteria, benchmarks=fitted.medians)
    by_year = pd.DataFrame()
    if criteria:
        by_year = rapid_status.by_year(judged, criteria, index).assign(count=judged.to_numpy())
        by_year = with_doubt(by_year, judged, criteria, fitted) if fitted else by_year
    generation, rng = criteria.generation if criteria else None, np.random.default_rng(seed)
    return Standing(
        counts,
        criteria,
        by_year,
        trends.measures(counts.total, counts.for_trends, generation, end or counts.total.index[-1], rng),
        list(judged.dropna().index.difference(counts.judged.dropna().index)),
        fitted is not None,
        {int(year): float(x) for year, x in latest.dropna().items()},
    )


def _last_index_year(fish: pd.DataFrame) -> int:
    """Of any other series of counts, or 0 if there is none."""
    return int(max(fish["year"][fish.filter(regex="^index_").notna().any(axis=1)], default=0))
