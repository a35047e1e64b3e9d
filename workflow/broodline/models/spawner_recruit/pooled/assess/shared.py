"""What pooled populations share: their good and bad years, and what each learns from the others."""

from dataclasses import replace

import numpy as np
import pandas as pd

from broodline.advice.equilibrium import Curve
from broodline.advice.productivity import shared_part
from broodline.assessment.average import average_of
from broodline.assessment.notes import Rank
from broodline.assessment.record import Assessment
from broodline.draws import spread_over
from broodline.models.spawner_recruit.curves import curve_of
from broodline.models.spawner_recruit.data import recruitment_priors
from broodline.models.spawner_recruit.pooled.broods import NEEDED, FittedBroods
from broodline.models.spawner_recruit.pooled.hierarchy import Members
from broodline.models.spawner_recruit.pooled.productivities import pooled_twin
from broodline.models.spawner_recruit.pooled.shrinkage import unpooled
from broodline.outputs.analysis import Analysis
from broodline.words.summaries import in_words, interval

SHARED = ("year_effect", "rho_year", "sigma_year", "gamma", "sigma_process")


def assess_year_effect(assessment: Assessment, analysis: Analysis, pool: Members) -> None:
    average = average_of(analysis)
    share = average.mix(
        {
            name: 100 * shared_part(analysis.some(name, [*SHARED, "sigma_group_year", "phi"]))
            for name in average.models
        }
    )
    among = ", with all or within their group," if len(set(pool.groups)) > 1 else ""
    assessment.add_finding(
        f"Good and bad years that the populations share{among} make up {in_words(share, 2)} percent of the"
        " unexplained variance of recruitment.",
        Rank.IMPORTANT,
    )
    effect = analysis.posterior(analysis.verdict["featured"], ["year_effect"])["year_effect"]
    rows = ({"brood_year": year, **interval(x)} for year, x in zip(pool.brood_years, effect.T, strict=True))
    assessment.add_table("year_effect", pd.DataFrame(rows))


def pooling_table(analysis: Analysis, pool: Members) -> pd.DataFrame:
    """Each population's productivity and S_MSY, as pooled and from its own broods."""
    model = pooled_twin(analysis, analysis.verdict["featured"])
    parts = [Analysis(analysis.folder.population(name)) for name in pool.names]
    rng, rows = np.random.default_rng(parts[0].seed("shrinkage")), []
    for population, part in zip(pool.names, parts, strict=True):
        for fit, curve in _curves(part, model, rng).items():
            for quantity, draws in (("alpha", curve.alpha), ("S_MSY", curve.points()["S_MSY"])):
                rows.append({"pop": population, "fit": fit, "quantity": quantity, **interval(draws)})
    return pd.DataFrame(rows)


def _curves(part: Analysis, model: str, rng: np.random.Generator) -> dict[str, Curve]:
    definition, draws = part.definition(model), part.some(model, NEEDED)
    broods = FittedBroods.of(definition, draws)
    excess, priors = np.log(broods.recruits / broods.parents), recruitment_priors(broods.scale)
    if "gamma" in draws:
        excess -= (draws["gamma"][:, None] * broods.covariates).sum(axis=-1)
    alone = unpooled(definition["recruitment"], broods.crowders, broods.area, excess, priors, rng)
    pooled = curve_of(definition, draws)
    matched = pooled.picked(spread_over(len(pooled.alpha), len(alone["alpha"])))
    return {"pooled": pooled, "own broods": replace(matched, alpha=alone["alpha"], beta=alone["beta"])}
