"""Growth rates, and how removing dams would change them."""

from dataclasses import dataclass, replace

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.models.life_cycle.data import SMOLT_AGE, Network
from broodline.models.life_cycle.definition import Definition
from broodline.outputs.analysis import Analysis

DAMS = 8
NEEDED = ["b", "sigma_b", "b_unit", "delta", "phi_H", "phi_M", "phi_R", "sigma_M", "sar"]


@dataclass
class Growth:
    """Rates are redds a redd over a generation. Years are averaged geometrically, as growth compounds."""

    definition: Definition
    draws: Posterior
    dams: int
    first_brood: int | None = None  # of the averages

    def __post_init__(self) -> None:
        self.network = Network.of(self.definition)
        self.broods = np.array(self.network.surveys[:-SMOLT_AGE])  # surveyed, and gone to sea within the data
        self.broods = self.broods[self.broods >= (self.first_brood or 0)]

    def since(self, first_brood: int) -> "Growth":
        return replace(self, first_brood=first_brood)

    def survival(self, removed: int = 0) -> Draws:
        """Smolt to spawner (draw, brood), if all deaths in the corridor are shared equally among the dams."""
        smolt_years, kept = slice(-len(self.broods), None), 1 - removed / self.dams
        delta, in_river, at_sea = (self.draws[name][:, smolt_years] for name in ("delta", "phi_H", "phi_M"))
        to_sea = (1 - delta) * in_river**kept + delta * self.definition["barge_survival"]
        return to_sea * at_sea * self.draws["phi_R"][:, None] ** kept

    def mean_survival(self, removed: int = 0, broods: np.ndarray | slice = slice(None)) -> Draws:
        return np.exp(np.log(self.survival(removed)[:, broods]).mean(axis=1))

    def basin(self, removed: int = 0) -> Draws:
        """Of the median unit."""
        return self.draws["b"] * self.mean_survival(removed)

    def by_unit(self, removed: int = 0) -> Draws:
        return self.draws["b_unit"] * self.mean_survival(removed)[:, None]

    def growing(self, removed: int = 0) -> Draws:
        """How many units are above replacement."""
        return (self.by_unit(removed) > 1).sum(axis=1)

    def gain(self, removed: int, late_era: bool = False) -> Draws:
        """Percent; over all broods, or those of the later transport era."""
        broods = (self.network.passage["late_era"].to_numpy()[-len(self.broods) :] == 1) | (not late_era)
        return 100 * (self.mean_survival(removed, broods) / self.mean_survival(0, broods) - 1)


def growth_of(analysis: Analysis, model: str, whole: bool = False) -> Growth:
    """With the draws that growth rates need, or else the `whole` posterior."""
    return Growth(
        analysis.definition(model),
        analysis.posterior(model, None if whole else NEEDED),
        analysis.study.get("dams", DAMS),
    )
