"""The objectives of a stock, or of all a study's populations with their shared good and bad years."""

from dataclasses import replace
from functools import partial

from broodline.advice.standing import label_of, name_of
from broodline.assessment import recovery, saving
from broodline.assessment.record import Assessment
from broodline.assessment.recovery import Population
from broodline.assessment.recovery.asked import wants_futures
from broodline.futures.cohorts import Sample
from broodline.futures.sharing import Share
from broodline.models.spawner_recruit.forecasting.starting_point import StartingPoint
from broodline.models.spawner_recruit.inputs.fishery import fished_together, own_scenarios, vulnerability_of
from broodline.models.spawner_recruit.mixture import Mixture
from broodline.outputs.analysis import Analysis


def assess(assessment: Assessment, analysis: Analysis) -> None:
    study, name = analysis.study, label_of(name_of(analysis.data["fish"]))

    def sample(share: Share, failure: float) -> Sample:
        own = StartingPoint(analysis, assessment).sample(share, failure)
        return replace(own, vulnerability=vulnerability_of(study, name))

    population = Population(analysis, assessment, None if "recruits" in analysis.data["fish"] else sample)
    recovery.assess(assessment, analysis, {name: population}, own_scenarios(study), fished_together(study))


def assess_together(assessment: Assessment, analysis: Analysis) -> None:
    if not wants_futures(study := analysis.study):
        return
    mixture, populations = Mixture.of(analysis), {}
    for name, own in saving.load_populations(analysis.folder, analysis.populations).items():
        has_cohorts = name in mixture.aged or name in mixture.unconverged
        sample = partial(mixture.sample, name) if has_cohorts else None
        populations[name] = Population(Analysis(analysis.folder.population(name)), own, sample)
    recovery.assess(assessment, analysis, populations, study.get("scenarios", {}), fished_together(study))
