"""Scenarios, the risk of quasi-extinction and objectives, where the study file asks for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from broodline.advice.decisions.risk import PopulationRisk
from broodline.advice.standing import label_of
from broodline.assessment import future, hatchery, levers, recovery, saving, status, viability
from broodline.assessment.average import average_of, basis
from broodline.assessment.record import Assessment
from broodline.assessment.scenarios import Changes, compare
from broodline.assessment.viability import Projected, ViabilityEvidence
from broodline.futures.cohorts import Sample
from broodline.futures.extinction import Criteria
from broodline.futures.hatchery import RECENT, Today
from broodline.futures.productivity import period_of
from broodline.futures.scenarios import BASELINE, Scenario, scenarios_in
from broodline.futures.sharing import Share, share_out
from broodline.models.spawner_smolt.history import History, hatchery_record
from broodline.models.spawner_smolt.samples import has_hatchery, histories_of, sample_of
from broodline.outputs.analysis import Analysis

YEARS = 20  # by which a gain in one stage has had some generations to show
FUTURES = 4000


@dataclass
class FuturesEvidence:
    changes: Changes | None = None  # of all the populations together
    hatchery: pd.DataFrame | None = None  # if a scenario changes it
    viability: ViabilityEvidence | None = None


@dataclass
class _Populations:
    """Each population's draws, under the name that it has in tables."""

    analysis: Analysis
    fits: dict[str, dict[str, History]]  # by model and population
    labels: dict[str, str]  # the population that each name stands for

    def sample(self, label: str, share: Share, failure: float = 0.0) -> Sample:
        if share.model not in self.fits:
            self.fits[share.model] = histories_of(self.analysis, share.model)
        history, study = self.fits[share.model][self.labels[label]], self.analysis.study
        sample = sample_of(history, self.analysis.covariates, period_of(study), failure)
        return sample.picked(share.rows(sample.size))

    def each(self, weights: Mapping[str, float], total: int, failure: float = 0.0) -> dict[str, list[Sample]]:
        shares = share_out(weights, total)
        return {label: [self.sample(label, share, failure) for share in shares] for label in self.labels}

    def together(self, weights: Mapping[str, float]) -> list[dict[str, Sample]]:
        return [{x: self.sample(x, share) for x in self.labels} for share in share_out(weights, FUTURES)]


def assess(
    assessment: Assessment, analysis: Analysis, fits: dict[str, dict[str, History]]
) -> FuturesEvidence:
    """`fits` has the populations of each model that has weight. Call it once they have a status."""
    first, stated = next(iter(fits.values())), analysis.study.get("scenarios", {})
    labels = {label_of(name): name for name in first}
    populations, found = _Populations(analysis, dict(fits), labels), FuturesEvidence()
    if average_of(analysis).converged:
        pasts = {label: first[name] for label, name in labels.items()}
        scenarios, basin = {BASELINE: Scenario(), **scenarios_in(stated)}, next(iter(first.values())).basin
        future.state(assessment, period_of(analysis.study), any(map(has_hatchery, pasts.values())))
        levers.state(assessment, scenarios, basin.years[-1])
        _state(assessment, analysis, scenarios)
        found = FuturesEvidence(
            compare(assessment, analysis, scenarios, populations.together, YEARS, int(basin.ages[-1])),
            _hatchery(assessment, populations, pasts, scenarios),
            _risks(assessment, populations, pasts, scenarios) if "viability" in analysis.study else None,
        )
    parts = saving.load_populations(analysis.folder, analysis.populations)
    each = {
        label: recovery.Population(analysis, parts.get(name, assessment), partial(populations.sample, label))
        for label, name in labels.items()
    }
    recovery.assess(assessment, analysis, each, stated)
    return found


def _state(assessment: Assessment, analysis: Analysis, scenarios: Mapping[str, Scenario]) -> None:
    if "moved" in analysis.data:
        assessment.assume("In the futures no fish are moved to another site: they spawn where they return.")
    if "fecundity" in analysis.data and any(x.productivity != 1 for x in scenarios.values()):
        assessment.assume(
            "No more than all the eggs can become smolts, so where most already do, a gain in productivity is"
            " cut short."
        )
    if any(x.productivity != 1 or x.capacity != 1 or x.marine_survival != 1 for x in scenarios.values()):
        assessment.assume(
            "A scenario's productivity and capacity are those of fresh water. Its marine survival multiplies"
            " the share of smolts that return, which does not depend on how many there are."
        )


def _hatchery(
    assessment: Assessment,
    populations: _Populations,
    pasts: dict[str, History],
    scenarios: dict[str, Scenario],
) -> pd.DataFrame | None:
    if len(pasts) == 1:
        (past,) = pasts.values()
        rate = float(np.median(past.harvest_rates[:, -RECENT:].mean(axis=1)))
        hatchery.describe(assessment, Today.of(hatchery_record(past.table), past.spawners, past.p_hos, rate))
    if not (changing := hatchery.changing(scenarios)):
        return None
    samples = populations.each(average_of(populations.analysis).weights, hatchery.FUTURES)
    return hatchery.assess(assessment, populations.analysis, samples, changing)


def _risks(
    assessment: Assessment,
    populations: _Populations,
    pasts: dict[str, History],
    scenarios: dict[str, Scenario],
) -> ViabilityEvidence:
    analysis, average = populations.analysis, average_of(populations.analysis)

    def projected(weights: dict[str, float], criteria: Criteria) -> dict[str, Projected]:
        samples = populations.each(weights, criteria.draws, criteria.reproductive_failure)
        return {
            label: Projected(samples[label], x.years, np.median(x.spawners, axis=0), has_hatchery(x))
            for label, x in pasts.items()
        }

    evidence = viability.assess(
        assessment,
        analysis,
        projected(average.weights, viability.criteria_of(analysis)),
        scenarios,
        basis(average),
        lambda model, criteria: projected({model: 1.0}, criteria),
    )
    if len(pasts) == 1 and isinstance(risk := assessment.risk, PopulationRisk):
        status.add_risk(assessment, risk.chance, risk.years)
    return evidence
