"""The curves of the models that cannot be told apart, on which every reference point in a report rests."""

from dataclasses import dataclass, field

from broodline.advice.equilibrium import Curve
from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.curves import NEEDED, curve_of
from broodline.outputs.results import Results
from broodline.report import tied


@dataclass
class Rivals:
    curves: dict[str, str]
    draws: dict[str, Posterior]  # alpha, beta and the reference points
    converged: bool = True
    equilibria: dict[str, Curve] = field(default_factory=dict)

    @classmethod
    def of(cls, results: Results, mean: bool = False, recent: bool = False) -> "Rivals":
        """Where no candidate converged the first stands in, and the report's first warning says so."""
        names = tied.models(results)
        found = {
            name: curve_of(results.definition(name), results.some(name, NEEDED), mean, recent)
            for name in names or results.table("comparison")["model"][:1]
        }
        draws = {name: {"alpha": c.alpha, "beta": c.beta, **c.points()} for name, c in found.items()}
        return cls({name: curve.form for name, curve in found.items()}, draws, bool(names), found)

    @property
    def basis(self) -> str:
        return tied.basis(list(self.curves))

    def each(self, quantity: str) -> dict[str, Draws]:
        return {name: draws[quantity] for name, draws in self.draws.items()}

    def in_words(self, quantity: str, digits: int = 3) -> str:
        return tied.estimate(self.each(quantity), digits)

    def disagreement(self, labels: dict[str, str]) -> str:
        """A clause that ends a sentence, on those of the quantities where the models are far apart."""
        gaps = [
            f"{label} ({gap})"
            for quantity, label in labels.items()
            if (gap := tied.disagreement(self.each(quantity)))
        ]
        return f", but the models disagree on {' and on '.join(gaps)}" if gaps else ""
