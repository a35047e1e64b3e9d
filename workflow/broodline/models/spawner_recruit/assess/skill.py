"""Hindcasts: how the models' one-year-ahead forecasts would have done against simple rules."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from broodline.advice.forecasting.scores import mean_scores
from broodline.assessment.record import Assessment
from broodline.compare.forecast_skill import rule_forecast, score, simple_rules
from broodline.models.spawner_recruit.forecasting.hindcast import known_before
from broodline.models.spawner_recruit.inputs.stock import Stock, stock_of
from broodline.outputs.analysis import Analysis
from broodline.project.text import count, year_list
from broodline.words import names


@dataclass
class Hindcasts:
    forecasts: pd.DataFrame  # of the methods that forecast every year of the refits
    skill: pd.DataFrame
    verdict: str | None  # on the best model against the best rule, unless that is among the findings


def assess(
    assessment: Assessment, analysis: Analysis, stock: Stock, cheap: pd.DataFrame | None
) -> Hindcasts | None:
    """`cheap` has the rows of the ensemble and of other methods that need no refit, over all years."""
    refitted = hindcast_table(analysis, stock)
    table = pd.concat([refitted, cheap])
    if table.empty:
        return None
    table = table.drop_duplicates(["kind", "method", "year"])
    none = table["year"].isin(stock.years[(stock.count == 0) & (stock.catch + stock.broodstock == 0)])
    assessment.add_table("hindcasts", table.assign(observed=table["observed"].mask(none, 0)))
    if refitted.empty:
        return None
    table = table[table["year"].isin(refitted["year"]) & ~table["kind"].isin(["member", "official"])]
    years = table["year"].nunique()
    table = table[table.groupby(["kind", "method"])["year"].transform("size") == years]
    skill = mean_scores(table)
    assessment.add_table("hindcast_skill", skill)
    if not table["converged"].all():
        assessment.warn(
            "Some refits to earlier years did not converge, so the record of past forecasts is partly"
            " unreliable, and next year's forecast leaves them out.",
            topic="refits to earlier years did not converge",
            for_analyst=f"They are of {names.models(table['method'][~table['converged']].unique())}.",
        )
    verdict = _verdict(skill, table["year"])
    if verdict and cheap is None:
        assessment.add_finding(verdict)
        verdict = None
    return Hindcasts(table, skill, verdict)


def hindcast_table(analysis: Analysis, stock: Stock) -> pd.DataFrame:
    rows, models = [], analysis.verdict["leading"]
    for year in analysis.inputs["hindcasts"] if models else []:
        observed = stock.observed_run()[stock.years == year][0]
        for model in models:
            made = analysis.refit(model, year)
            rows.append(
                {
                    "method": model,
                    "kind": "model",
                    "year": year,
                    **score(np.array(made["draws"]), observed),
                    "converged": not made["faults"],
                }
            )
        past = stock_of(known_before(analysis.definition(models[0]), year))
        totals, sampled = past.observed_run(), past.aged.sum(axis=1, keepdims=True)
        by_age = totals[:, None] * past.aged / np.where(sampled > 0, sampled, np.nan)
        for name, rule in simple_rules(list(past.lags)).items():
            if (draws := rule_forecast(rule, totals, by_age)) is not None:
                rows.append(
                    {
                        "method": name,
                        "kind": "rule",
                        "year": year,
                        **score(draws, observed),
                        "converged": True,
                    }
                )
    return pd.DataFrame(rows)


def _verdict(skill: pd.DataFrame, years: pd.Series) -> str | None:
    model, rule = (skill[skill["kind"] == kind].head(1).squeeze() for kind in ("model", "rule"))
    if rule.empty:
        return None
    outcome = "better" if model["crps"] < rule["crps"] else "worse"
    return (
        f"Forecasting {year_list(years)} a year ahead, the best model tried"
        f" ({names.model(model['method'])}) did {outcome} than the best simple rule ({rule['method']}):"
        f" mean CRPS {names.fish(model['crps'])} against {names.fish(rule['crps'])} fish. That is only"
        f" {count(years.nunique(), 'year')} of evidence."
    )
