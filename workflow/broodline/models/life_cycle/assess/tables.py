"""The tables of survival and growth."""

import numpy as np
import pandas as pd

from broodline.advice.averaging import Average
from broodline.assessment.average import AVERAGE
from broodline.draws import Draws
from broodline.models.life_cycle.assess.average_growth import start_years
from broodline.models.life_cycle.growth import Growth
from broodline.words.summaries import hdi, in_rope

LOGITS = ("mu_T", "slope_T", "sigma_T", "mu_H", "sigma_H", "intercept_M", "transport_M", "sigma_M")


def survival_parameters(growth: Growth) -> pd.DataFrame:
    draws = growth.draws
    logits = {name: draws[name] for name in LOGITS}
    logits |= {
        f"beta_M[{name}]": draws["beta_M"][:, k] for k, name in enumerate(growth.definition["covariates"])
    }
    others = {name: draws[name] for name in ("r_T", "r_H", "phi_R")}
    others |= {
        f"{name}, median year": np.median(draws[name][:, -len(growth.broods) :], axis=1)
        for name in ("delta", "phi_H", "phi_M")
    }
    return pd.DataFrame(
        {"parameter": name, **hdi(x), "p_rope": in_rope(x) if name in logits else np.nan}
        for name, x in {**logits, **others}.items()
    )


def growth_rates(growth: Growth) -> pd.DataFrame:
    survival = growth.survival()
    return pd.DataFrame(
        {"unit": unit, "brood_year": year, **hdi(b * survival[:, t])}
        for unit, b in zip(growth.network.units, growth.draws["b_unit"].T, strict=True)
        for t, year in enumerate(growth.broods)
    )


def growth_by_start_year(models: dict[str, Growth]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "model": name,
            "first_brood": year,
            **hdi(growth.since(year).basin()),
            "units_growing": np.median(growth.since(year).growing()),
        }
        for name, growth in models.items()
        for year in start_years(growth)
    )


def dam_removal(models: dict[str, Growth], average: Average, most: int) -> pd.DataFrame:
    measures: dict[tuple[int, str], dict[str, Draws]] = {}
    for name, growth in models.items():
        for n in range(most + 1):
            own = {
                "growth_rate": growth.basin(n),
                "gain_percent": growth.gain(n),
                "percent_of_units_growing": 100 * growth.growing(n) / len(growth.network.units),
            }
            for quantity, x in own.items():
                measures.setdefault((n, quantity), {})[name] = x
    return pd.DataFrame(
        {
            "model": name,
            "dams_removed": n,
            "quantity": quantity,
            **hdi(x[name] if name in x else average.mix(x)),
        }
        for name in (*models, AVERAGE)
        for (n, quantity), x in measures.items()
    )
