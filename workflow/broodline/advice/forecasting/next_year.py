"""Next year's return, from the last row of the ensemble's record."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from broodline.advice.decisions.forecast import Counted, EnsembleForecast, OverGoal, Rival
from broodline.advice.decisions.interval import Interval
from broodline.advice.forecasting import ensemble, scores, shared_errors
from broodline.advice.forecasting.scores import ENSEMBLE, OFFICIAL
from broodline.compare.forecast_skill import QUANTILES
from broodline.draws import Draws
from broodline.futures.first_run import LEVELS as FINE_LEVELS
from broodline.futures.first_run import FirstRun

LEVELS = {"lower_95": 0.025, "lower_80": 0.1, "lower_50": 0.25, "median": 0.5}
LEVELS |= {"upper_50": 0.75, "upper_80": 0.9, "upper_95": 0.975}
# The model disagrees with the ensemble if they differ by the first factor and it is outside the 80% interval,
# or if they differ by the second.
APART, FAR_APART = 1.25, 2.0


@dataclass
class NextYear:
    record: pd.DataFrame  # see `shared_errors.records`

    @property
    def year(self) -> int:
        return int(self.record.index[-1])

    def quantiles(self, levels: Draws) -> dict[str, Draws]:
        """By age, and for the whole `return`. An age is erratic by itself, but cannot pass the whole."""
        last = self.record.iloc[-1]
        ages = [name.removeprefix("share ") for name in last.filter(regex="^share ").dropna().index]
        parts = {age: (last["centre"] + last[f"share {age}"], last[f"sd {age}"]) for age in ages}
        parts = dict.fromkeys(ages, (last["centre"], last["sd"])) if len(ages) == 1 else parts
        parts["return"] = last["centre"], last["sd"]
        found = {
            name: ensemble.quantiles(centre, sd * last["widening"], levels)
            for name, (centre, sd) in parts.items()
        }
        return {name: np.minimum(fish, found["return"]) for name, fish in found.items()}

    @cached_property
    def table(self) -> pd.DataFrame:
        values = pd.DataFrame(self.quantiles(np.array(list(LEVELS.values()))), list(LEVELS)).T
        return (
            values.rename_axis("quantity").reset_index().assign(year=self.year)[["year", "quantity", *LEVELS]]
        )

    @cached_property
    def hindcasts(self) -> pd.DataFrame:
        return scores.hindcasts(self.record, self.record.get(OFFICIAL, pd.Series()).dropna().to_dict())

    @cached_property
    def skill(self) -> pd.DataFrame | None:
        """As `scores.record_of`, once the ensemble has forecast a past year."""
        return scores.record_of(self.hindcasts) if ENSEMBLE in set(self.hindcasts.get("kind", [])) else None

    def forecast(self, counted: Counted, ages: Sequence[int] = (), goal: float = 0) -> EnsembleForecast:
        total = self.table.iloc[-1]
        fish = Interval(lower=total["lower_95"], median=total["median"], upper=total["upper_95"])
        over_goal = OverGoal(goal, self.chance_over(goal)) if goal else None
        return EnsembleForecast(
            self.year, fish, counted, tuple(sorted(ages)), *standing(self.skill), over_goal
        )

    def members(self) -> pd.DataFrame:
        """Those that have weight, heaviest first, each with its own forecast of the total."""
        last = self.record.iloc[-1]
        rows = [
            (name, np.exp(last[f"member {name}"]), weight)
            for key, weight in last.filter(regex="^weight ").items()
            if weight > 0 and (name := str(key).removeprefix("weight "))
        ]
        table = pd.DataFrame(rows, columns=["member", "forecast", "weight"])
        return table.sort_values("weight", ascending=False, ignore_index=True)

    def siblings(self) -> pd.DataFrame:
        """By age class and year, in fish: its siblings of the year before, its forecast, and what came."""
        record, columns = self.record, ["age", "year", "siblings", "forecast", "returned"]
        parts = [
            np.exp(
                pd.DataFrame(
                    {
                        "siblings": record[f"siblings {age}"],
                        "forecast": record["centre"] + record[f"class {age}"],
                        "returned": record[f"last {age}"].shift(-1),
                    }
                )
            ).assign(age=age)
            for age in (name.removeprefix("class ") for name in record.filter(regex="^class "))
        ]
        return (
            pd.concat(parts).reset_index()[columns] if parts else pd.DataFrame(columns=columns, dtype=float)
        )

    def forecast_rows(self) -> pd.DataFrame:
        """In the columns of forecast.csv."""
        rows = self.table.rename(columns={"lower_95": "lower", "upper_95": "upper"})
        rows = rows.assign(model=ENSEMBLE, scenario="baseline")
        return rows[["model", "scenario", "year", "quantity", "lower", "median", "upper"]]

    def chance_over(self, fish: float) -> float:
        return float(np.mean(self.quantiles(QUANTILES)["return"] > fish))

    def dissent(self) -> float | None:
        """The population model's own forecast, if it is far from the ensemble's."""
        total = self.table.iloc[-1]
        model = float(np.exp(self.record[f"member {shared_errors.MODEL}"].iloc[-1]))
        outside = model < total["lower_80"] or model > total["upper_80"]
        apart = abs(np.log(model / total["median"])) >= np.log(APART if outside else FAR_APART)
        return model if apart else None


def first_run(table: pd.DataFrame, ages: Sequence[int], wanted: Sequence[int] | None) -> FirstRun:
    """The forecast in a `NextYear.table`, for a model with these ages. Its total is of the `wanted`."""
    total = table.iloc[-1]
    sd = np.log(total["upper_95"] / total["median"]) / np.log(ensemble.quantiles(0, 1, np.array(0.975)))
    left_out = tuple(k for k, age in enumerate(ages) if wanted and age not in wanted)
    return FirstRun(ensemble.quantiles(np.log(total["median"]), sd, FINE_LEVELS), left_out)


def standing(skill: pd.DataFrame | None) -> tuple[float | None, Rival | None]:
    """The ensemble's mean log error and the best of any clearly better rivals, given enough years."""
    if skill is None or (ours := skill[skill["kind"] == ENSEMBLE].iloc[0])["years"] < scores.FIRST_ROW:
        return None, None
    better = skill[skill["kind"].isin(["rule", OFFICIAL]) & skill["beats"]]
    if better.empty:
        return float(ours["log_error"]), None
    best = better.loc[(better["log_error"] / better["ensemble_log_error"]).idxmin()]
    score = best["beats_by"]
    errors = float(best[score]), float(best[f"ensemble_{score}"])
    rival = Rival(best["method"], best["kind"] == OFFICIAL, int(best["years"]), score, *errors)
    return float(ours["log_error"]), rival
