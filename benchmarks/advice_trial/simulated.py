"""Simulated stocks of seven kinds. The simulator shares no code with the product."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from benchmarks.advice_trial.stock import HELD_BACK, Ricker, Stock, Truth

KINDS = ("healthy", "overfished", "sliding", "stepped", "crashed", "cyclic", "poorly counted")
AGES = np.array([3, 4, 5])
SETTLING, FIRST_YEAR, GENERATION = 30, 1970, 4


@dataclass
class River:
    """A population that is advanced a year at a time, from its equilibrium at a harvest rate."""

    curve: Ricker
    rate: float
    sigma: float
    phi: float
    rng: np.random.Generator
    shares: np.ndarray = field(default_factory=lambda: np.array([0.2, 0.5, 0.3]))
    lag_shares: np.ndarray = field(
        default_factory=lambda: np.array([1.0, 0, 0, 0])
    )  # of beta, as in Larkin's

    def __post_init__(self) -> None:
        spawners = np.log(self.curve.alpha * (1 - self.rate)) / self.curve.beta
        self.at_sea = np.triu(np.tile(spawners / (1 - self.rate) * self.shares, (AGES[-1], 1)), -2)
        self.earlier, self.error, self.years = [spawners] * 3, 0.0, list[dict[str, float]]()

    @property
    def run(self) -> float:
        return float(self.at_sea[0].sum())

    def advance(self, rate: float, log_shift: float = 0) -> None:
        by_age, spawners = self.at_sea[0], self.run * (1 - rate)
        self.error = self.phi * self.error + self.rng.normal(0, self.sigma)
        log_alpha = np.log(self.curve.alpha) + log_shift
        crowding = self.curve.beta * self.lag_shares @ [spawners, *self.earlier]
        recruits = spawners * np.exp(log_alpha + self.error - crowding)
        self.years.append(
            {
                "spawners": spawners,
                "catch": self.run * rate,
                "recruits": recruits,
                "log_alpha": log_alpha,
                "error": self.error,
                **{f"n_age{age}_obs": share for age, share in zip(AGES, by_age / by_age.sum(), strict=True)},
            }
        )
        self.at_sea = np.vstack([self.at_sea[1:], np.zeros(len(AGES))])
        self.at_sea[AGES - 1, np.arange(len(AGES))] += recruits * self.rng.dirichlet(60 * self.shares + 0.5)
        self.earlier = [spawners, *self.earlier[:2]]

    def history(self) -> pd.DataFrame:
        """The years after it had settled."""
        years = pd.DataFrame(self.years[SETTLING:])
        return years.assign(year=FIRST_YEAR + years.index)


def _shifts(kind: str, alpha: float, n: int, rng: np.random.Generator) -> np.ndarray:
    """Of log productivity, by year since the table began. It has `n` years, and a change lasts after them."""
    years = np.arange(-SETTLING, n + HELD_BACK)
    if kind == "sliding":
        return np.log(rng.uniform(0.25, 0.5)) * np.clip((years - (n - 25)) / 25, 0, None)
    if kind == "stepped":
        return np.log(rng.uniform(0.2, 0.5)) * (years >= n - rng.integers(10, 21))
    if kind == "crashed":
        return np.log(rng.uniform(0.7, 1.2) / alpha) * (years >= n - rng.integers(10, 21))
    return np.zeros(len(years))


def _river(kind: str, rng: np.random.Generator) -> River:
    alpha = np.exp(rng.uniform(*np.log((2, 6) if kind == "overfished" else (3, 8))))
    curve = Ricker(alpha, Ricker(alpha, 1).u_msy / np.exp(rng.uniform(*np.log([30_000, 300_000]))))
    rate = curve.u_msy * rng.uniform(0.4, 1)
    if kind == "overfished" or (kind == "poorly counted" and rng.random() < 0.5):
        rate = curve.u_msy + (curve.u_max - curve.u_msy) * rng.uniform(0.3, 0.8)
    river = River(curve, rate, rng.uniform(0.3, 0.7), rng.uniform(0, 0.5), rng)
    if kind == "cyclic":
        river.shares, river.lag_shares = np.array([0.01, 0.96, 0.03]), np.array([0.25, 0.35, 0.25, 0.15])
        river.__post_init__()
        river.at_sea *= np.array([3, 0.3, 0.03, 0.03, 3])[:, None]
    return river


def _table(years: pd.DataFrame, rough: bool, rng: np.random.Generator) -> pd.DataFrame:
    ages = years.filter(like="n_age")
    error, sample = (0.4, 30) if rough else (0.1, 200)
    table = pd.DataFrame(rng.multinomial(sample, ages), years.index, ages.columns).assign(
        year=years["year"],
        S_obs=np.ceil(years["spawners"] * rng.lognormal(0, error, len(years))),
        catch=years["catch"].round(),
    )
    if rough:  # its error is not known, and a fifth of its counts are missing
        return table.assign(S_obs=table["S_obs"].mask((rng.random(len(years)) < 0.2) & (years.index > 0)))
    return table.assign(tau_S_obs=error)


def _pairs(table: pd.DataFrame) -> pd.DataFrame:
    """As an agency would make them: gaps are interpolated, and each year's run is shared among its ages."""
    spawners, ages = table["S_obs"].interpolate().round(), table.filter(like="n_age")
    by_age = ages.mul((spawners + table["catch"]) / ages.sum(axis=1), axis=0)
    recruits = sum(by_age[f"n_age{age}_obs"].shift(-age) for age in AGES)
    return pd.DataFrame({"year": table["year"], "S_obs": spawners, "recruits": np.ceil(recruits)})


def _truth(river: River, years: pd.DataFrame) -> Truth:
    """A cyclic stock is judged by its dominant year, on the curve that the three years before leave it."""
    curve = judging = Ricker(np.exp(years["log_alpha"].mean()), river.curve.beta)
    last = years["spawners"].tail(GENERATION)
    level = np.exp(np.log(last).mean())
    if river.lag_shares[0] < 1:
        level, before = last.max(), years["spawners"].loc[: last.idxmax() - 1].to_numpy()[::-1][:3]
        crowded = curve.alpha * np.exp(-curve.beta * river.lag_shares[1:] @ before)
        judging = Ricker(crowded, curve.beta * river.lag_shares[0])
    return Truth(curve, level < judging.s_gen, level >= max(0.8 * judging.s_msy, judging.s_gen))


def simulated(kind: str, number: int) -> Stock:
    """Every third has its counts, catches and ages. The others come as spawner-recruit pairs."""
    rng = np.random.default_rng([KINDS.index(kind), number])
    river, n = _river(kind, rng), int(rng.integers(30, 51))
    for shift in _shifts(kind, river.curve.alpha, n, rng):
        rate = river.rate / 2 if kind == "crashed" and shift else river.rate
        river.advance(rng.beta(25 * rate, 25 * (1 - rate)), shift)
    past, later = river.history()[:n], river.history()[n:]
    table = _table(past, kind == "poorly counted", rng)
    return Stock(
        f"{kind.replace(' ', '_')}_{number}",
        kind,
        _pairs(table) if number % 3 else table,
        later[["year", "spawners", "recruits"]],
        float(np.exp((later["log_alpha"] + later["error"]).mean())),
        _truth(river, past),
    )
