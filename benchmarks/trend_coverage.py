"""How often the 90% interval of the 15-year slope holds the truth, on counts with gaps and zeros."""

import numpy as np
import pandas as pd

from broodline.advice import rapid_status, trends

YEARS, SERIES = 35, 1000
LEVELS = {"large": 2000, "small, with zeros": 6}


def covered(seed: int, level: float) -> tuple[float, bool]:
    """Whether the truth is covered (NaN if no slope is given), and whether any count is zero.

    The true numbers wander, with a pull to their trend that the fitted model does not have.
    """
    rng, logs = np.random.default_rng(seed), np.zeros(YEARS)
    pull, sd = rng.uniform(0.7, 1), rng.uniform(0.05, 0.4)
    for t in range(1, YEARS):
        logs[t] = pull * logs[t - 1] + rng.normal(0, sd)
    logs += rng.normal(0, 0.04) * np.arange(YEARS)
    logs += np.log(level) - logs[-15:].mean()
    counts = rng.poisson(np.exp(logs + rng.normal(0, rng.uniform(0.1, 0.5), YEARS))).astype(float)
    counts[:-1][rng.uniform(size=YEARS - 1) < 0.15] = np.nan
    series = rapid_status.one_line(pd.Series(counts))
    slope = trends.measures(series, series, 4, YEARS - 1, rng).query("quantity == 'slope'")
    true = np.polyfit(np.arange(15), logs[-15:], 1)[0]
    return ((slope["lower_90"] < true) & (true < slope["upper_90"])).mean(), bool((counts == 0).any())


def main() -> None:
    for name, level in LEVELS.items():
        table = pd.DataFrame([covered(seed, level) for seed in range(SERIES)]).dropna()
        print(f"{name}: {table[0].mean():.1%} of {len(table)} covered; {table[1].mean():.0%} have a zero")


if __name__ == "__main__":
    main()
