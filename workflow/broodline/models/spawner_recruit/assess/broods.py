"""The brood table."""

import numpy as np
import pandas as pd

from broodline.draws import INTERVAL, Draws
from broodline.models.spawner_recruit.view import Broods, View


def brood_table(view: View) -> pd.DataFrame:
    stock = view.stock
    returns = np.pad(
        np.median(view.draws["N"], axis=0), ((0, stock.lags[-1]), (0, 0)), constant_values=np.nan
    )
    by_age = {
        f"age_{age}": returns[lag : lag + stock.n_broods, a]
        for a, (age, lag) in enumerate(zip(stock.ages, stock.lags, strict=True))
    }
    return tabulate(view.broods, by_age)


def tabulate(broods: Broods, by_age: dict[str, Draws]) -> pd.DataFrame:
    def spread(name: str, values: Draws) -> dict[str, Draws]:
        names = [f"{name}_lower", name, f"{name}_upper"]
        return dict(zip(names, np.quantile(values, INTERVAL, axis=0), strict=True))

    return pd.DataFrame(
        {
            "brood_year": broods.years,
            **spread("spawners", broods.spawners),
            **by_age,
            **spread("recruits", broods.recruits),
            **spread("recruits_per_spawner", broods.recruits / broods.spawners),
            "complete": broods.complete,
        }
    )
