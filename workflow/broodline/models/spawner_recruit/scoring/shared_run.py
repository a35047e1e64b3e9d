"""One year's fish in a fishery whose catch is known only as the sum of several populations'."""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit, logit

from broodline.densities.likelihood import normal_likelihood
from broodline.draws import Draws
from broodline.models.spawner_recruit.posterior import Seen, point_likelihood
from broodline.models.spawner_recruit.scoring.annual_run import AnnualRun
from broodline.models.spawner_recruit.scoring.conditional import Conditional


class SharedRun(AnnualRun):
    """At a given rate, the catch would all but fix the spawners of a population that makes up much of it.

    So the fishery's rate moves with them as it does in the sampler. The other populations keep their
    spawners, and their runs follow the rate.
    """

    def __init__(self, model: Conditional, row: int, others: Sequence[Conditional]) -> None:
        super().__init__(model, row)
        assert model.stock.fishery
        self.fishery, self.others = model.stock.fishery, [AnnualRun(other, row) for other in others]
        self.slope = self.fishery.harvest.slope_and_scale()[0][row]
        self.of_others = sum(_vulnerability(other) * other.escaped() for other in self.others)
        self.fixed = logit(self.rate / self.fishery.vulnerability) - self.slope * self._log_escaped()

    def at(
        self, log_spawners: Draws | None = None, log_shares: Draws | None = None, repeat: Draws | None = None
    ) -> tuple[Draws, Seen]:
        harvest, row = self.fishery.harvest, self.row
        logit_rate = np.minimum(self.fixed + self.slope * self._log_escaped(log_spawners), 30)
        rate = expit(logit_rate)
        density, seen, caught = self.fished_at(_vulnerability(self) * rate, log_spawners, log_shares, repeat)
        for other in self.others:
            its_density, its_seen, its_catch = other.fished_at(_vulnerability(other) * rate)
            density, caught = density + its_density, caught + its_catch
            if other.stock.life.by_class:  # the rate then changes the ages of its run
                for point in other.model.observed(row):
                    density = density + point_likelihood(other.stock, other.model.posterior, point, its_seen)
        reported = normal_likelihood(np.log(self.fishery.catch[row]), np.log(caught), harvest.catch_sd[row])
        return density + reported + harvest.log_prior(row, logit_rate), seen

    def _log_escaped(self, log_spawners: Draws | None = None) -> Draws:
        return np.log(self.of_others + _vulnerability(self) * self.escaped(log_spawners))


def _vulnerability(year: AnnualRun) -> float:
    assert year.stock.fishery
    return year.stock.fishery.vulnerability
