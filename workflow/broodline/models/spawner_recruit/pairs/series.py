"""One population's pairs as the arrays that the regression uses."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from broodline.draws import Draws
from broodline.errors import InputError
from broodline.models.conventions import filled
from broodline.models.spawner_recruit.definition import StockData
from broodline.notes import Note
from broodline.project.text import count, year_list
from broodline.tables.stock.assumptions import Assumed

USED = ("year", "S_obs", "recruits", "tau_S_obs", "A")
FEWEST_PAIRS = 6


@dataclass
class Pairs:
    """Arrays have an entry for each brood with both spawners and recruits above zero."""

    brood_years: range  # from the first pair to the last, with any gaps
    years: NDArray[np.int64]
    count: Draws
    recruits: Draws
    known_sd: Draws  # all 0 if the counts are taken as exact, else none is
    area: Draws  # relative to the last year's
    assumed: list[Assumed]  # what the estimates rest on
    notes: list[Note]

    @property
    def rows(self) -> NDArray[np.int64]:
        """Each pair's place among the brood years."""
        return (self.years - self.brood_years.start) // self.brood_years.step

    @property
    def noisy(self) -> bool:
        return bool(self.known_sd.any())

    @property
    def scale(self) -> float:
        """A typical count: the unit of abundance in Stan, and the centre of the default priors."""
        return float(np.exp(np.log(self.count).mean()))


def pairs_definition(fish: pd.DataFrame) -> StockData:
    """The part of a model's definition that `pairs_of` reads."""
    return {"fish": {name: fish[name].tolist() for name in USED if name in fish}}


def pairs_of(definition: StockData) -> Pairs:
    fish = pd.DataFrame(definition["fish"]).reindex(columns=USED).astype(float)
    whole = (fish["S_obs"] > 0) & (fish["recruits"] > 0)
    years = fish["year"][whole].to_numpy(int)
    if len(years) < FEWEST_PAIRS:
        raise InputError(
            f"the series is too short: it has {count(len(years), 'brood')} with both spawners and recruits"
            f" above zero, and needs {FEWEST_PAIRS}."
        )
    if fish["S_obs"][whole].nunique() == 1:
        raise InputError("spawners are the same in every brood year, so no curve can be fitted to them.")
    notes, assumed = _left_out(fish)
    step = int(np.gcd.reduce(np.diff(years)))
    if step > 1:
        notes.append(
            Note("one line", f"There is a pair only once every {step} years, so only that line is modelled.")
        )
    line = fish[(fish["year"] - years[0]) % step == 0]
    area = filled(line, "A", 1, notes)
    known_sd = _known_sd(fish[whole], notes)
    return Pairs(
        brood_years=range(years[0], years[-1] + step, step),
        years=years,
        count=fish["S_obs"][whole].to_numpy(),
        recruits=fish["recruits"][whole].to_numpy(),
        known_sd=known_sd,
        area=area[whole[line.index]] / area[-1],
        assumed=assumed if known_sd.any() else [Assumed.EXACT_COUNTS, *assumed],
        notes=notes,
    )


def _left_out(fish: pd.DataFrame) -> tuple[list[Note], list[Assumed]]:
    """Notes on the broods that have a number but make no pair, and what leaving them out assumes."""
    spawners, recruits = fish["S_obs"], fish["recruits"]
    failed = (spawners > 0) & (recruits == 0)
    cases = (
        ((spawners > 0) & recruits.isna(), "spawners but no recruits", ""),
        (spawners.isna() & recruits.notna(), "recruits but no spawners", ""),
        (spawners == 0, "zero spawners", " The curve gives no recruits from none."),
        (
            failed,
            "zero recruits",
            " The model is of log recruits. If a brood did fail, leaving it out overstates productivity:"
            " enter the fewest fish that could have been detected. If it has yet to return, leave it blank.",
        ),
    )
    notes = [
        Note(
            f"broods with {cause}",
            f"Left out of the fit for having {cause}: brood year {year_list(fish['year'][rows])}.{advice}",
        )
        for rows, cause, advice in cases
        if rows.any()
    ]
    return notes, [Assumed.NO_BROOD_FAILURE] if failed.any() else []


def _known_sd(pairs: pd.DataFrame, notes: list[Note]) -> Draws:
    given = pairs["tau_S_obs"]
    if given.isna().all():
        notes.append(
            Note(
                "exact counts",
                "The pairs have no CV of spawners, so the counts are taken as exact. Errors in them would"
                " bias the curve, most often toward a higher alpha: give their CV if it is known.",
            )
        )
        return np.zeros(len(pairs))
    if given.isna().any():
        notes.append(
            Note(
                "blank errors of counts",
                f"The error of the spawner count is blank in {year_list(pairs['year'][given.isna()])}, and"
                f" was taken as the median of the other broods' (an SD of {given.median():.2g} on the log"
                " scale).",
            )
        )
    return given.fillna(given.median()).to_numpy()
