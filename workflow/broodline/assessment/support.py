"""What the data can say of a scenario: which models feel its covariates, and whether it is in their range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from broodline.advice.averaging import REAL_WEIGHT
from broodline.advice.scenarios import Outside, furthest_year, is_far
from broodline.assessment.average import average_of
from broodline.covariates.build import Covariate
from broodline.draws import Draws
from broodline.futures.conditions import under
from broodline.futures.scenarios import Scenario
from broodline.outputs.analysis import Analysis
from broodline.project.text import number
from broodline.words import names
from broodline.words.summaries import whole_percent


@dataclass(frozen=True)
class Changed:
    """A covariate that a scenario changes."""

    covariate: str
    model: str  # the best that has it
    share: float | None  # the weight of all that have it; None if the weights are no evidence
    supported: bool  # as the report's section on covariates judges it
    shift: float  # how far it moves in a mean year, in SDs
    outside: Outside | None


@dataclass(frozen=True)
class Bearing:
    """Of the data on one scenario. It is empty for one that changes no covariate."""

    changed: list[Changed] = field(default_factory=list)  # the one to lead with is first
    weights: dict[str, float] = field(default_factory=dict)  # of the models that have any, summing to 1
    share: float = 0.0  # of those models in the average
    outside: Outside | None = None  # if so, the scenario is to have no headline
    unused: list[str] = field(default_factory=list)  # changed, but in no model that converged


class Support:
    """Of one population's models, or a pool's."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    def of(self, scenario: Scenario) -> Bearing:
        """It is outside the data if its leading covariate is, or others whose models have real weight are.

        A supported covariate leads, and then the one with most weight times shift: a flow may barely touch
        the covariate of the best model. The size of an effect has no say, since that would pick out luck.
        """
        if not (scenario.covariates or scenario.flow):
            return Bearing()
        moved = [
            name
            for name, covariate in self.analysis.covariates.items()
            if any(self._is_moved(part, scenario) for part in covariate.parts())
        ]
        unused = [name for name in moved if not self._having([name])]
        models = self._having(moved)
        if not models:
            return Bearing(unused=unused)
        changed = [self._changed(name, scenario) for name in moved if name not in unused]
        changed.sort(
            key=lambda x: (not x.supported, -self._share([x.covariate]) * x.shift, models.index(x.model))
        )
        share = self._share(moved)
        weights = average_of(self.analysis).among(models).weights if share else {models[0]: 1.0}
        far = [x for x in changed if x.outside]
        far_weight = sum(weights.get(model, 0) for model in self._having([x.covariate for x in far]))
        outside = far[0].outside if changed[0].outside or far_weight >= REAL_WEIGHT else None
        return Bearing(changed, weights, share, outside, unused)

    def of_each(self, scenarios: Mapping[str, Scenario]) -> dict[str, Bearing]:
        return {name: self.of(scenario) for name, scenario in scenarios.items()}

    def _is_moved(self, covariate: Covariate, scenario: Scenario) -> bool:
        years = list(covariate.values)
        if "centre" in scenario.covariates.get(covariate.name, {}):
            return True
        return not np.array_equal(under(covariate, scenario, years), covariate.at(np.array(years)))

    def _changed(self, name: str, scenario: Scenario) -> Changed:
        """One that differs within a pool is outside the data if it is so for any population."""
        outside, shifts = None, []
        for part in self.analysis.covariates[name].parts():
            years = [year for year in part.own_years or self._years if year in part.values]
            fitted, after = part.at(np.array(years)), under(part, scenario, years)
            outside = outside or _outside(part, fitted, after)
            shifts.append(np.abs(after - fitted).mean() / fitted.std(ddof=1))
        share = self._share([name]) if self._is_ranked else None
        supported = any(name == own for own, _ in self.analysis.verdict["effects"])
        return Changed(name, self._having([name])[0], share, supported, float(np.mean(shifts)), outside)

    def _having(self, covariates: Sequence[str]) -> list[str]:
        """The best first."""
        return [model for model, own in self._covariates.items() if not own.isdisjoint(covariates)]

    def _share(self, covariates: Sequence[str]) -> float:
        return float(sum(self._weights.get(model, 0) for model in self._having(covariates)))

    @cached_property
    def _weights(self) -> dict[str, float]:
        return average_of(self.analysis).weights

    @cached_property
    def _covariates(self) -> dict[str, set[str]]:
        ranked = self.analysis.table("comparison").query("converged")["model"]
        return {model: set(self.analysis.definition(model)["covariates"]) for model in ranked}

    @cached_property
    def _is_ranked(self) -> bool:
        """Models whose ranking is unreliable are weighed alike."""
        return not self._fitted.table("comparison").query("converged")["n_bad_k"].any()

    @cached_property
    def _fitted(self) -> Analysis:
        """A pooled population's slopes rest on all the years of its pool."""
        return Analysis(self.analysis.folder.study) if self.analysis.inputs.get("pooled") else self.analysis

    @property
    def _years(self) -> list[int]:
        return self._fitted.inputs["years"]


def _outside(covariate: Covariate, fitted: Draws, after: Draws) -> Outside | None:
    is_extreme = not is_far(fitted, after)
    if not is_extreme:
        value = float(after.mean())
    elif covariate.curved and (furthest := furthest_year(fitted, after)) is not None:
        value = furthest
    else:
        return None
    usual, lowest, highest = covariate.natural(np.array([value, fitted.min(), fitted.max()])).tolist()
    return Outside(covariate.name, usual, lowest, highest, covariate.units, is_extreme)


def outside_text(outside: Outside) -> str:
    """To follow a scenario's name."""
    usual = f"{number(outside.usual)} {outside.units}".strip()
    where = f"as far as {usual} in some years" if outside.is_extreme else f"at about {usual}"
    return (
        f"is far outside the data. It puts {as_clause(outside.covariate)} {where}, and the fitted"
        f" years span only {number(outside.lowest)} to {number(outside.highest)}"
    )


def support_text(changed: Changed) -> str:
    """A sentence, to follow one that says what would happen if the covariate matters."""
    verdict = "The data support that it does" if changed.supported else "The data do not show that it does"
    if changed.share is None:
        return f"{verdict}."
    return f"{verdict}; models with it have {whole_percent(changed.share)} of the weight."


def as_clause(covariate: str) -> str:
    """Its name for the middle of a sentence, with a closing comma if it has an opening one."""
    name = names.covariate(covariate)
    return f"{name}," if "," in name else name
