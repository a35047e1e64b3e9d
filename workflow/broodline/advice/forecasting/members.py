"""The cheap members of the ensemble: for one age class, its forecast of every row."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from broodline.advice.forecasting.method import Method
from broodline.draws import Draws
from broodline.tables.stock.ages import Age

REPEATS = -1  # the freshwater age that marks repeat spawners, whose "brood" is last year's spawners
UNAGED = -2  # and the one class of a table that has no ages
SIBLINGS, WITH_SPAWNERS, ALL_PREDICTORS = "siblings", "siblings and spawners", "all predictors"
PREDICTOR = "predictor "  # goes before its name, as a member
BROOD, OCEAN_ENTRY, RETURN = "brood", "ocean_entry", "return"


@dataclass
class Predictor:
    values: pd.Series  # by the year that it is tied to; logs, if it is an abundance
    tied_to: str
    known_after: int  # years from that one until it is known
    is_abundance: bool = False
    entry_age: int | None = None  # years from the brood year to the sea, for a class that does not show it

    def lead(self, age: Age) -> int | None:
        """The years from the one that it is tied to until a class returns, if it is known by then."""
        if self.tied_to == RETURN:
            return 0 if self.known_after <= 0 else None
        entry = self.entry_age if age.freshwater is None else age.freshwater + 1
        if self.tied_to == OCEAN_ENTRY and (entry is None or age.freshwater == REPEATS):
            return None
        lead = age.total - (entry or 0) * (self.tied_to == OCEAN_ENTRY)
        return lead if self.known_after < lead else None


@dataclass
class History:
    """A row a run. The last row is the year to forecast, and is blank. NaN is unknown."""

    years: np.ndarray
    step: int
    totals: Draws
    by_class: dict[Age, Draws]
    spawners: Draws
    covariates: dict[str, tuple[Draws, int]] = field(default_factory=dict)  # by brood, and years until known
    predictors: dict[str, Predictor] = field(default_factory=dict)
    uncounted: dict[Age, Draws] = field(default_factory=dict)  # classes that predict, but are not in `totals`

    @property
    def every_class(self) -> dict[Age, Draws]:
        return self.by_class | self.uncounted

    def younger(self, age: Age) -> Age | None:
        """The class whose fish of last year are this one's siblings."""
        return found if (found := Age(age.total - self.step, age.freshwater)) in self.every_class else None

    def lag(self, age: Age) -> int:
        return age.total // self.step

    def floors(self, method: Method) -> Draws:
        """By row, from that row and those before."""
        logs = pd.Series(np.log(np.where(self.totals > 0, self.totals, np.nan)))
        return method.floor * np.exp(logs.expanding().mean().to_numpy())

    def seen(self, age: Age) -> np.ndarray:
        """Whether any fish of the class came before each row: a column of later fish must change nothing."""
        return shifted(np.nancumsum(self.every_class[age]), 1) > 0

    def cycle(self) -> np.ndarray:
        """For each row, the lag of the age that was commonest before it."""
        lags = np.array([self.lag(age) for age in self.by_class])
        with np.errstate(invalid="ignore", divide="ignore"):
            shares = np.nan_to_num(np.array(list(self.by_class.values())) / self.totals, posinf=0)
        seen = [
            np.nan_to_num(shifted(shares[lags == lag].sum(axis=0).cumsum(), 1)) for lag in np.unique(lags)
        ]
        return np.unique(lags)[np.argmax(seen, axis=0)]


def label(age: Age) -> str:
    """As forecast.csv names a class's part of the return."""
    return {REPEATS: "repeats", UNAGED: "return"}.get(age.freshwater or 0, f"age_{age.total}")


def class_name(age: Age) -> str:
    """As a biologist writes it: 4, or 1.2 where the freshwater age is known."""
    known = age.freshwater is not None and age.freshwater >= 0
    return f"{age.freshwater}.{age.total - (age.freshwater or 0) - 1}" if known else str(age.total)


def shifted(values: Draws, lag: int | np.ndarray) -> Draws:
    rows = np.arange(len(values)) - lag
    return np.where(rows >= 0, values[np.maximum(rows, 0)], np.nan)


def fading(n: int, memory: float) -> Draws:
    """(row, earlier row): each one's weight, which is 1 for the row just before."""
    gap = np.subtract.outer(np.arange(n), np.arange(n))
    return np.where(gap > 0, memory ** np.maximum(gap - 1.0, 0), 0)


def faded_mean(values: Draws, memory: float) -> Draws:
    weights = fading(len(values), memory) * np.isfinite(values)
    with np.errstate(invalid="ignore"):
        return weights @ np.nan_to_num(values) / weights.sum(axis=1)


def regression(y: Draws, x: Draws, usual: Draws, ridge: Draws, method: Method) -> Draws:
    """On x (row, predictor), with slopes that drift slowly and a level that drifts faster.

    `ridge` is by predictor, or by row and predictor.
    """
    known = np.isfinite(y + x.sum(axis=1))
    weights, both = fading(len(y), method.slope_memory) * known, np.nan_to_num(np.column_stack([x, y]))
    means = weights @ both / np.maximum(weights.sum(axis=1, keepdims=True), 1e-12)
    centred = both - means[:, None]
    sums = np.einsum("rt,rti,rtj->rij", weights, centred, centred)
    penalty = np.broadcast_to(ridge, x.shape)
    slopes = np.linalg.solve(
        sums[:, :-1, :-1] + penalty[..., None] * np.eye(x.shape[1]),
        (sums[:, :-1, -1] + penalty * usual)[..., None],
    )[..., 0]
    recent = fading(len(y), method.level_memory) * known
    levels = recent @ both / np.maximum(recent.sum(axis=1, keepdims=True), 1e-12)
    made = levels[:, -1] + (slopes * (x - levels[:, :-1])).sum(axis=1)
    return np.where((weights > 0).sum(axis=1) >= method.fewest, made, np.nan)


def forecasts(history: History, age: Age, method: Method) -> dict[str, Draws]:
    """Of the log of a class plus its floor. NaN where a member cannot be fitted."""
    floors, lag = history.floors(method), history.lag(age)
    y = np.log(history.by_class[age] + floors)
    parents = shifted(np.log(np.where(history.spawners > 0, history.spawners, np.nan)), lag)
    made = {
        "last year": shifted(y, 1),
        "one cycle ago": shifted(y, history.cycle()),
        "smoothing": faded_mean(y, method.smoothing_memory),
        "recent mean": faded_mean(y, method.level_memory),
    }
    predictors = {"spawners": [(parents, method.spawner_slope)]}
    if younger := history.younger(age):
        sibling = shifted(np.log(history.every_class[younger] + floors), 1)
        sibling = np.where(history.seen(younger), sibling, np.nan)
        predictors[SIBLINGS] = [(sibling, method.sibling_slope)]
        predictors[WITH_SPAWNERS] = [
            (sibling, 0.7 * method.sibling_slope),
            (parents, 0.5 * method.spawner_slope),
        ]
    for name, pairs in predictors.items():
        x, usual = np.column_stack([x for x, _ in pairs]), np.array([slope for _, slope in pairs])
        made[name] = regression(y, x, usual, np.array(method.ridge), method)
    in_time = [shifted(x, lag) for x, known_after in history.covariates.values() if known_after < age.total]
    if in_time:  # each is scaled by its spread so far, and many share the evidence that one would have
        spread = pd.DataFrame(np.column_stack(in_time)).expanding().var().fillna(0).to_numpy()
        ridge = np.column_stack(
            [
                np.full(len(y), method.ridge),
                method.covariate_ridge * len(in_time) * np.where(spread > 0, spread, 1),
            ]
        )
        usual = np.array([method.spawner_slope, *[0] * len(in_time)])
        made["covariates"] = regression(y, np.column_stack([parents, *in_time]), usual, ridge, method)
    return made | _by_predictors(history, age, y, predictors.get(SIBLINGS, []), method)


def _by_predictors(
    history: History, age: Age, y: Draws, siblings: list[tuple[Draws, float]], method: Method
) -> dict[str, Draws]:
    """A member for each predictor and one for them all. Each uses the class's siblings too."""
    terms: dict[str, list[tuple[Draws, float, Draws]]] = {}  # values, usual slope and ridge
    ridge = np.full(len(y), method.ridge)
    for name, one in history.predictors.items():
        if (lead := one.lead(age)) is not None:
            x = one.values.reindex(history.years - lead)
            scale = 1 if one.is_abundance else x.expanding().var().where(lambda v: v > 0, 1).to_numpy()
            slope = one.is_abundance / (
                1 + len(siblings)
            )  # returns are in proportion to a count of their young
            terms[PREDICTOR + name] = [(x.to_numpy(), slope, ridge * scale)]
    if len(terms) > 1:
        terms[ALL_PREDICTORS] = [
            (x, slope / len(terms), r * len(terms)) for ((x, slope, r),) in terms.values()
        ]
    made = {}
    for name, own in terms.items():
        x, usual, ridges = zip(*own, *((x, 0.7 * slope, ridge) for x, slope in siblings), strict=True)
        made[name] = regression(y, np.column_stack(x), np.array(usual), np.column_stack(ridges), method)
    return made
