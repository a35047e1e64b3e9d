"""Trends in spawners, with intervals that allow for errors of counting and for gaps.

True log spawners follow a random walk with drift, and are counted with a normal error. Whole paths are drawn
from that model, and each trend is measured on every path.
"""

import numpy as np
import pandas as pd
from scipy.special import softmax

from broodline.advice.rapid_status import logs_of, step_of
from broodline.draws import Draws

DRAWS = 2000
FEWEST_COUNTS = 6
SHARES = (np.arange(10) + 0.5) / 10  # of the variance that is real change and not error; equally likely
VAGUE = 1e6  # the prior variance of the first level and of the drift
SLOPE_YEARS, PERIOD = 15, 5
DECLINES = (30, 50)  # percent
LEVELS = {"lower": 0.025, "median": 0.5, "upper": 0.975, "lower_90": 0.05, "upper_90": 0.95}


def _filtered(logs: Draws, share: float) -> tuple[float, float, Draws, Draws]:
    """The log likelihood, the sum of squares, and (level, drift) after each count, for a variance of 1."""
    from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

    model = KalmanFilter(1, 2, 1, design=[[1.0, 0]], transition=[[1.0, 1], [0, 1]], selection=[[1.0], [0]])
    model["obs_cov"], model["state_cov"] = [[1 - share]], [[share]]
    model.bind(np.ascontiguousarray(logs[:, None]))
    model.initialize_approximate_diffuse(VAGUE)
    found, counted = model.filter(), np.isfinite(logs)
    errors, variances = found.forecasts_error[0, counted], found.forecasts_error_cov[0, 0, counted]
    squares = max(float((errors**2 / variances)[2:].sum()), 1e-9)  # two counts go to the level and the drift
    likelihood = -0.5 * (np.log(variances[2:]).sum() + (len(errors) - 2) * np.log(squares))
    return likelihood, squares, found.filtered_state, found.filtered_state_cov


def paths(counts: Draws, rng: np.random.Generator) -> Draws:
    """Draws (draw, year) of true log spawners, which average over both unknown variances."""
    logs = logs_of(counts)
    centre = np.nanmean(logs)
    parts = zip(*(_filtered(logs - centre, share) for share in SHARES), strict=True)
    likelihood, squares, means, covariances = map(np.array, parts)
    k = rng.choice(len(SHARES), DRAWS, p=softmax(likelihood))
    sd = np.sqrt(squares[k] / rng.chisquare(np.isfinite(logs).sum() - 2, DRAWS))
    drift = rng.normal(means[k, 1, -1], sd * np.sqrt(covariances[k, 1, 1, -1]))
    pull = covariances[:, 0, 1] / covariances[:, 1, 1]  # of the drift on each year's level
    given_drift = np.maximum(covariances[:, 0, 0] - pull * covariances[:, 0, 1], 0)
    levels = np.empty((len(logs), DRAWS))
    for t in reversed(range(len(logs))):  # each year given the counts up to it, and the year after
        mean, variance = means[k, 0, t] + pull[k, t] * (drift - means[k, 1, t]), given_drift[k, t]
        if t + 1 < len(logs):
            gain = variance / (variance + SHARES[k])
            mean, variance = mean + gain * (levels[t + 1] - drift - mean), variance * (1 - gain)
        levels[t] = rng.normal(mean, sd * np.sqrt(variance))
    return levels.T + centre


def _row(quantity: str, first: int, last: int, values: Draws | float) -> dict[str, object]:
    """A single number has no interval."""
    ends = np.quantile(values, list(LEVELS.values())) if np.ndim(values) else None
    figures = {"median": values} if ends is None else dict(zip(LEVELS, ends, strict=True))
    return {"quantity": quantity, "first_year": first, "last_year": last, **figures}


def _slope(spawners: pd.Series, logs: Draws, span: int) -> tuple[int, Draws] | None:
    """The first of the last so many years, and their yearly slope. Two thirds of them must have counts."""
    years, step = spawners.index.to_numpy(), step_of(spawners)
    recent = years > years[-1] - span
    if (counted := spawners[recent].count()) < 3 or counted * step < 2 * span / 3:
        return None
    time = years[recent] - years[recent].mean()
    return int(years[recent][0]), logs[:, recent] @ time / (time @ time)


def _means(name: str, spawners: pd.Series, logs: Draws | None, end: int) -> list[dict[str, object]]:
    """Five-year geometric means back from `end`, where there are two counts; and the last change in them."""
    years, rows, smoothed = spawners.index.to_numpy(), [], {}
    for last in reversed(range(end, years[0] - 1, -PERIOD)):
        inside, period = (years > last - PERIOD) & (years <= last), (last - PERIOD + 1, last)
        if spawners[inside].count() >= 2:
            seen = spawners[inside & (spawners > 0)]  # NOAA leaves zeros out
            mean = np.exp(np.log(seen).mean()) if len(seen) else 0
            rows.append(_row(f"raw_mean_{name}", *period, float(mean)))
            if logs is not None:
                smoothed[last] = np.exp(logs[:, inside].mean(axis=1))
                rows.append(_row(f"mean_{name}", *period, smoothed[last]))
    if smoothed and (last := max(smoothed)) - PERIOD in smoothed:
        change = 100 * (smoothed[last] / smoothed[last - PERIOD] - 1)
        rows.append(_row(f"change_{name}", last - 2 * PERIOD + 1, last, change))
    return rows


def measures(
    total: pd.Series, wild: pd.Series, generation: int | None, end: int, rng: np.random.Generator
) -> pd.DataFrame:
    """The rows of trends.csv. The five-year periods end in `end`. Changes are in percent."""
    if wild.notna().any():  # its origin may be known for only some of the years
        wild = wild.loc[wild.first_valid_index() : wild.last_valid_index()]
    enough = (wild > 0).sum() >= FEWEST_COUNTS
    logs = paths(wild.to_numpy(float), rng) if enough else None
    of_total = paths(total.to_numpy(float), rng) if enough and not total.equals(wild) else logs
    rows, last = [*_means("total", total, of_total, end), *_means("wild", wild, logs, end)], wild.index[-1]
    if logs is not None and (found := _slope(wild, logs, SLOPE_YEARS)):
        rows.append(_row("slope", found[0], last, found[1]))
    if logs is not None and generation and (found := _slope(wild, logs, 3 * generation + 1)):
        change = 100 * np.expm1(found[1] * 3 * generation)
        rows.append(_row("change_in_three_generations", found[0], last, change))
        rows += [_row(f"chance_of_decline_{x}", found[0], last, (change < -x).mean()) for x in DECLINES]
    return pd.DataFrame(rows, columns=["quantity", "first_year", "last_year", *LEVELS])
