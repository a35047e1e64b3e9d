"""Harvest rules that act on the summed run of several stocks."""

from dataclasses import dataclass

import pandas as pd

from broodline.advice.harvest_rules import catches
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.futures.scenarios import scenarios_in
from broodline.models.spawner_recruit.assess.rules import YEARS, RulesTried, fishing, rules_in
from broodline.models.spawner_recruit.mixture import Mixture
from broodline.project.text import listing
from broodline.words.names import fish


@dataclass
class SummedRules(RulesTried):
    synchrony: float | None  # of populations that were fitted alone


def assess(assessment: Assessment, mixture: Mixture) -> SummedRules | None:
    study = mixture.study.study
    scenarios = fishing(scenarios_in(study.get("scenarios", {})))
    if len(scenarios) == 1:
        return None
    if lacking := [name for name in mixture.parts if name not in mixture.aged] + mixture.unconverged:
        assessment.warn(
            f"The harvest rules were not tried, because the summed run would lack {listing(lacking)}. A"
            " population can be projected only if it has ages and its fit converged.",
            topic="the harvest rules were not tried",
        )
        return None
    years = study.get("rule_years", YEARS)
    table = pd.DataFrame(
        {"scenario": name, **catches(catch), **{zone: float(n.mean()) for zone, n in zones.items()}}
        for name, (catch, zones) in mixture.futures(scenarios, years).items()
    )
    assessment.add_table("harvest_rules", table.assign(years=years))
    most = table.loc[table["median_catch"].idxmax()]
    assessment.add_finding(
        f'Over {years} years, "{most.scenario}" gives the most catch: {fish(most.median_catch)} fish a year'
        f" in the median future. It is expected to leave {most.red:.1f} of the {len(mixture.aged)} stocks"
        " under their lower benchmark.",
        Rank.IMPORTANT,
    )
    return SummedRules(table, years, rules_in(scenarios), None if mixture.study.models else mixture.synchrony)
