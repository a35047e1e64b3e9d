"""The one model that a report shows in detail."""

from dataclasses import dataclass

from broodline.files import Json
from broodline.models.family import Posterior
from broodline.models.spawner_recruit.stock import Stock, stock_of
from broodline.report.truth import true_values
from broodline.results import Results


@dataclass
class View:
    model: str
    definition: Json
    stock: Stock
    draws: Posterior
    truth: Json

    @classmethod
    def featured(cls, results: Results) -> "View":
        model = results.verdict["featured"]
        definition = results.definition(model)
        return cls(model, definition, stock_of(definition), results.posterior(model), true_values(results))

    @property
    def curve(self) -> str:
        return self.definition["recruitment"]
