"""The one model of spawner-recruit pairs that a report shows in detail."""

from dataclasses import dataclass

import numpy as np

from broodline.assessment.truth import true_values
from broodline.draws import Posterior
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_of
from broodline.models.spawner_recruit.view import Broods, Shown
from broodline.outputs.analysis import Analysis
from broodline.project.files import Json
from broodline.tables.stock.assumptions import Assumed, assumed


@dataclass
class PairsView(Shown):
    model: str
    definition: Definition
    pairs: Pairs
    draws: Posterior
    truth: Json
    assumed: list[Assumed]

    @classmethod
    def featured(cls, analysis: Analysis) -> "PairsView":
        model = analysis.verdict["featured"]
        definition = analysis.definition(model)
        pairs = pairs_of(definition)
        lacking = [*assumed(analysis.data["fish"]), *pairs.assumed]
        return cls(model, definition, pairs, analysis.posterior(model), true_values(analysis), lacking)

    @property
    def brood_years(self) -> range:
        return self.pairs.brood_years

    @property
    def broods(self) -> Broods:
        spawners, years = self.draws["S"], self.pairs.years
        recruits = np.broadcast_to(self.pairs.recruits, spawners.shape)
        return Broods(years, spawners, recruits, np.ones(len(years), bool))
