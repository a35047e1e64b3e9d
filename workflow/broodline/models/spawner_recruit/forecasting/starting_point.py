"""Where a stock's futures start."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from broodline.advice.forecasting.next_year import first_run
from broodline.assessment import saving
from broodline.assessment.record import Assessment
from broodline.futures.cohorts import Sample
from broodline.futures.productivity import period_of
from broodline.futures.sharing import Share, share_out
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.models.spawner_recruit.inputs.stock import stock_of
from broodline.outputs.analysis import Analysis


@dataclass
class StartingPoint:
    """A stock's fits, the productivity that its study asks for, and its forecast."""

    analysis: Analysis
    assessment: Assessment  # as far as next year's forecast, at least

    @classmethod
    def saved(cls, analysis: Analysis) -> "StartingPoint":
        """Of a population that has been assessed."""
        return cls(analysis, saving.load(analysis.folder))

    def sample(self, share: Share, failure: float = 0.0, name: str = "", synchrony: float = 0.0) -> Sample:
        analysis, study = self.analysis, self.analysis.study
        definition, draws = analysis.definition(share.model), share.of(analysis.posterior(share.model))
        sample = sample_of(definition, draws, analysis.covariates, failure, name, synchrony, period_of(study))
        if "next_year" not in self.assessment.tables:
            return sample
        ages, wanted = stock_of(definition).ages.tolist(), study.get("forecast_ages")
        return replace(sample, first_run=first_run(self.assessment.tables["next_year"], ages, wanted))

    def samples(self, weights: Mapping[str, float], total: int, failure: float = 0.0) -> Iterator[Sample]:
        """So many draws in all, shared among the models. One fit is open at a time."""
        return (self.sample(share, failure) for share in share_out(weights, total))
