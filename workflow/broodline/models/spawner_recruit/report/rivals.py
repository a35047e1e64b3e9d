"""The curves of the models that cannot be told apart, on which every reference point in a report rests."""

from dataclasses import dataclass

from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import reference_points
from broodline.outputs.results import Results
from broodline.report import tied


@dataclass
class Rivals:
    curves: dict[str, str]
    draws: dict[str, Posterior]  # alpha, beta and the reference points
    converged: bool = True

    @classmethod
    def of(cls, results: Results) -> "Rivals":
        """Where no candidate converged the first stands in, and the report's first warning says so."""
        names = tied.models(results)
        curves = {
            name: results.models[name]["about"]["recruitment"]
            for name in names or results.table("comparison")["model"][:1]
        }
        fits = {name: results.posterior(name, ["alpha", "beta"]) for name in curves}
        draws = {name: fit | reference_points(curves[name], **fit) for name, fit in fits.items()}
        return cls(curves, draws, bool(names))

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
