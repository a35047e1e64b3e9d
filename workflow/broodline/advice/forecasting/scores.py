"""Past forecasts against what came: the ensemble, its members, simple rules and official figures."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from broodline.advice.forecasting import ensemble
from broodline.advice.forecasting.members import History
from broodline.compare import forecast_skill
from broodline.compare.forecast_skill import QUANTILES, score

ENSEMBLE, OFFICIAL, CYCLE = "ensemble", "official", "one cycle ago"
FIRST_ROW = 5  # earlier forecasts rest on too little to be worth a score
CLEARLY = 1.645  # standard errors


def rules(history: History) -> dict[str, np.ndarray]:
    """Each simple rule's forecast of each row and its SD, in logs, as columns of a record."""
    totals = sorted({age.total for age in history.every_class})
    by_age = np.column_stack(
        [sum(x for age, x in history.every_class.items() if age.total == t) for t in totals]
    )
    columns, lags = {}, [total // history.step for total in totals]
    for name, rule in forecast_skill.simple_rules(lags, set(map(history.lag, history.by_class))).items():
        made = np.array(
            [rule(history.totals[:n], by_age[:n]) if n > 1 else np.nan for n in range(len(by_age))]
        )
        columns[f"rule {name}"] = ensemble.log_fish(made)
    return columns


def hindcasts(record: pd.DataFrame, official: Mapping[int, float] | None = None) -> pd.DataFrame:
    """A row for each method and year. A method that gives no interval gets one from its own past errors."""
    observed = record["observed"].to_numpy()
    made = {(ENSEMBLE, ENSEMBLE): record["centre"]}
    for column in record.filter(regex="^(rule|member) "):
        kind, name = column.split(" ", 1)
        if name not in (
            "last year",
            "population model",
        ):  # the first is a rule, and the second has its own rows
            made["rule" if name == CYCLE else kind, name] = record[column]
    if official:
        made[OFFICIAL, OFFICIAL] = ensemble.log_fish(
            pd.Series(official, dtype=float).reindex(record.index).to_numpy()
        )
    rows, unit = [], np.log(ensemble.quantiles(0, 1, QUANTILES))
    for (kind, name), values in made.items():
        centre = np.asarray(values)
        sd = (
            (record["sd"] * record["widening"]).to_numpy()
            if kind == ENSEMBLE
            else ensemble.spread(observed - centre)
        )
        for t in np.flatnonzero(np.isfinite(observed + centre)):
            if t >= FIRST_ROW:
                if kind != "rule":
                    draws = np.exp(centre[t] + sd[t] * unit)
                elif (
                    draws := forecast_skill.like_past_errors(np.exp(centre[: t + 1]), np.exp(observed[:t]))
                ) is None:
                    continue
                scores = score(draws, float(np.exp(observed[t])))
                rows.append(
                    {"method": name, "kind": kind, "year": record.index[t], **scores, "converged": True}
                )
    return pd.DataFrame(rows)


def record_of(table: pd.DataFrame) -> pd.DataFrame:
    """Each method's mean scores, and the ensemble's in the same years.

    `beats` is for one that is clearly better, and `beats_by` names the score that shows it.
    """
    table = table.assign(miss=np.abs(np.log(table["median"] / table["observed"])))
    ours, rows = table[table["kind"] == ENSEMBLE].set_index("year"), []
    for (kind, name), part in table[table["year"].isin(ours.index)].groupby(["kind", "method"], sort=False):
        own, same = part.set_index("year")[["miss", "crps", "covered"]], ours.loc[part["year"]]
        gain = same[["miss", "crps"]] - own[["miss", "crps"]]
        clear = (gain.mean() > CLEARLY * gain.sem()) & (len(own) >= FIRST_ROW)
        rows.append(
            {
                "kind": kind,
                "method": name,
                "years": len(own),
                "log_error": own["miss"].mean(),
                "ensemble_log_error": same["miss"].mean(),
                "crps": own["crps"].mean(),
                "ensemble_crps": same["crps"].mean(),
                "coverage": own["covered"].mean(),
                "beats": bool(clear.any()),
                "beats_by": "log_error" if clear["miss"] else "crps" if clear["crps"] else "",
            }
        )
    return pd.DataFrame(rows)


def mean_scores(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each method of a table of hindcasts, best first."""
    relative = table.assign(miss=table["error"].abs(), percent=100 * table["error"].abs() / table["observed"])
    return relative.groupby(["kind", "method"], as_index=False).agg(
        crps=("crps", "mean"), mean_error=("error", "mean"), mean_absolute_error=("miss", "mean"),
        mean_percent_error=("percent", "mean"), coverage=("covered", "mean"),
    ).sort_values("crps")  # fmt: skip
