"""The one model that a report shows in detail."""

from dataclasses import dataclass, field

from broodline.files import Json
from broodline.models.assumptions import assumed, clause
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
    assumed: list[str] = field(default_factory=list)  # for want of data

    @classmethod
    def featured(cls, results: Results) -> "View":
        model = results.verdict["featured"]
        definition = results.definition(model)
        stock, draws = stock_of(definition), results.posterior(model)
        return cls(model, definition, stock, draws, true_values(results), assumed(results.data["fish"]))

    @property
    def assuming(self) -> str:
        """The end of each sentence that gives an estimate."""
        return clause({"": self.assumed})

    @property
    def curve(self) -> str:
        return self.definition["recruitment"]
