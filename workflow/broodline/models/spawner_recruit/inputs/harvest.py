"""Harvest that is not known exactly: catches and runs with a CV, and years with no figure at all."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import logit

from broodline.draws import Draws
from broodline.models.conventions import NEAREST, from_run, removals
from broodline.notes import RUN_FOR_COUNT, Note
from broodline.project.text import year_list
from broodline.tables.read.conversions import LEAST_CV

NEARLY_EXACT = 0.02  # the CV of a catch that has none, where the model cannot take it as exact
RATE_LIMITS = (0.005, 0.99)
LEAST_SPREAD = 0.5  # of an unknown year's harvest rate, on the logit scale


def _nothing() -> Draws:
    return np.zeros(0)


@dataclass
class Harvest:
    """Arrays are by year. An SD is of a log, and 0 where there is no such observation."""

    latent: NDArray[np.bool_] = field(default_factory=lambda: np.zeros(0, bool))  # the rate is estimated
    catch_sd: Draws = field(default_factory=_nothing)
    run: Draws = field(default_factory=_nothing)
    run_sd: Draws = field(default_factory=_nothing)
    rough: Draws = field(default_factory=_nothing)  # the logit rate: an unknown year's prior mean
    spread: float = 1.0  # and its SD

    @property
    def unknown(self) -> NDArray[np.bool_]:
        return self.latent & (self.catch_sd == 0) & (self.run_sd == 0)

    def slope_and_scale(self) -> tuple[Draws, Draws]:
        """Roughly how a year's logit rate moves with its log escapement, and its SD given that."""
        rate = 1 / (1 + np.exp(-self.rough))
        by_catch, by_run = (np.where(sd > 0, sd, np.inf) ** -2 for sd in (self.catch_sd, self.run_sd))
        precision = by_catch + rate**2 * by_run + np.where(self.unknown, self.spread**-2, 0.5)
        return -(by_catch + rate * by_run) / precision, precision**-0.5

    def log_prior(self, row: int, logit_rate: Draws) -> Draws:
        if self.unknown[row]:
            return -0.5 * ((logit_rate - self.rough[row]) / self.spread) ** 2
        return logit_rate - 2 * np.logaddexp(0, logit_rate)


def log_sd(cv: pd.Series) -> pd.Series:
    return np.sqrt(np.log1p(cv.clip(lower=LEAST_CV) ** 2))


def without_sums(fish: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A run that is the spawners plus the catch is no third observation. Its CV then tells the count's."""
    run, catch, hatchery = fish["run"], fish["catch"], _hatchery(fish)
    rest = run - fish["S_obs"] - fish["B_take_obs"].fillna(0)
    summed = ((rest - catch).abs() < 1e-3 * run) | ((rest * (1 - hatchery) - catch).abs() < 1e-3 * run)
    summed |= (run * fish["F_rate"] - rest).abs() < 1e-3 * run
    variance = (fish["cv_run"] * run) ** 2 - (fish["cv_catch"].fillna(0) * catch.fillna(0)) ** 2
    told = summed & fish["tau_S_obs"].isna() & (variance > 0) & (fish["S_obs"] > 0)
    if told.any():
        notes.append(
            Note(
                "CV of the run",
                f"The run in {year_list(fish['year'][told])} is the spawners plus the harvest, so its CV,"
                " less the harvest's part, was taken for the error of the spawners.",
            )
        )
    derived = log_sd(np.sqrt(variance.where(told)) / fish["S_obs"])
    return fish.assign(tau_S_obs=fish["tau_S_obs"].fillna(derived), cv_run=fish["cv_run"].mask(summed))


def _hatchery(fish: pd.DataFrame) -> pd.Series:
    return (fish["n_H_obs"] / (fish["n_H_obs"] + fish["n_W_obs"])).fillna(fish["p_HOS"]).fillna(0)


def with_guesses(fish: pd.DataFrame, notes: list[Note]) -> tuple[pd.DataFrame, NDArray[np.bool_]]:
    """The table with a first guess in each year whose harvest is to be estimated, and those years."""
    seen_run = (fish["run"] > 0) & fish["cv_run"].notna()
    blank = fish["catch"].isna() & fish["F_rate"].isna()
    if not ((fish["catch"] > 0).any() or seen_run.any() or (fish["run"] > fish["S_obs"]).any()):
        return from_run(fish, notes), np.zeros(len(fish), bool)
    said: list[Note] = []
    gap = (fish["run"] - fish["S_obs"]).clip(lower=0)
    guessed = from_run(fish.assign(catch=fish["catch"].mask(blank & seen_run, gap)), said)
    rate, catch, _ = removals(guessed, [])
    if (blank & ~seen_run).any():
        notes.append(
            Note(
                "blank catch",
                f"catch is blank in {year_list(fish['year'][blank & ~seen_run])}, so the harvest rate there"
                f" was estimated, from a prior centred on the {NEAREST} nearest years. Write 0 where there"
                " was none.",
            )
        )
    if not seen_run.any():
        notes += [note for note in said if note.topic == RUN_FOR_COUNT]
    return guessed.assign(
        catch=guessed["catch"].mask(blank, catch),
        F_rate=guessed["F_rate"].mask(blank, rate),
        S_obs=fish["S_obs"] if seen_run.any() else guessed["S_obs"],
    ), blank.to_numpy()


def harvest_of(
    fish: pd.DataFrame, blank: NDArray[np.bool_], rates: Draws, never_exact: bool, notes: list[Note]
) -> Harvest:
    """`rates` are those that the counts imply."""
    given = (fish["catch"] > 0) & ~blank
    cv = fish["cv_catch"].where(given)
    if cv.notna().any() and (lacking := given & cv.isna()).any():
        notes.append(
            Note(
                "some catches have no CV",
                f"The catch has no CV in {year_list(fish['year'][lacking])}, and was given the median one.",
            )
        )
        cv = cv.mask(lacking, cv.median())
    elif never_exact and given.any() and cv.isna().all():
        notes.append(
            Note(
                "no catch has a CV",
                f"The catch has no CV, and was given one of {NEARLY_EXACT}: this life history needs one.",
            )
        )
        cv = cv.mask(given, NEARLY_EXACT)
    run_sd = log_sd(fish["cv_run"].where(fish["run"] > 0)).fillna(0).to_numpy()
    harvest = Harvest(
        blank | cv.notna().to_numpy(),
        log_sd(cv).fillna(0).to_numpy(),
        fish["run"].to_numpy(),
        run_sd,
        logit(np.clip(rates, *RATE_LIMITS)),
    )
    harvest.rough = np.where(blank & (run_sd > 0), np.maximum(harvest.rough, logit(0.1)), harvest.rough)
    known = np.flatnonzero(~harvest.unknown)
    if harvest.unknown.any() and len(known) > 1:
        rows = np.arange(len(rates))
        distance = np.where(rows[:, None] == known, np.inf, np.abs(rows[:, None] - known))
        nearest = np.argsort(distance, kind="stable")[:, : min(NEAREST, len(known) - 1)]
        local = harvest.rough[known][nearest].mean(axis=1)
        harvest.spread = max(LEAST_SPREAD, float(np.sqrt(np.mean((harvest.rough - local)[known] ** 2))))
        harvest.rough = np.where(harvest.unknown, local, harvest.rough)
    return harvest
