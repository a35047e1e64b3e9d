"""Ranking by AIC, for families that are fitted by maximum likelihood."""

import numpy as np
import pandas as pd

CONFIDENCE_SET = 10  # AIC units from the best


def aic_table(models: pd.DataFrame) -> pd.DataFrame:
    """Best first. Akaike weights are shared within the confidence set; a fit with faults is not ranked."""
    table = models.assign(
        aic=2 * models["n_parameters"] - 2 * models["log_lik"], converged=models["faults"] == ""
    )
    table = table.sort_values(["converged", "aic", "model"], ascending=[False, True, True], ignore_index=True)
    table["d_aic"] = (table["aic"] - table["aic"][0]).where(table["converged"])
    support = np.exp(-table["d_aic"] / 2).mask(table["d_aic"] >= CONFIDENCE_SET, 0)
    table["weight"] = table["average_weight"] = support / support.sum()
    first = ["model", "aic", "d_aic", "weight", "log_lik", "n_parameters", "converged"]
    return table[[*first, *table.columns.difference(first, sort=False)]]


def wald_intervals(parameters: pd.DataFrame) -> pd.DataFrame:
    """In the columns of parameters.csv: `median` is the estimate."""
    estimate, margin = parameters["estimate"], 1.96 * parameters["se"]
    bounds = {"lower": estimate - margin, "median": estimate, "upper": estimate + margin}
    return parameters[["model", "parameter"]].assign(**bounds, rhat=np.nan, ess=np.nan)
