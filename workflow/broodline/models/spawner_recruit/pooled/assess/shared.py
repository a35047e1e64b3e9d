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
from broodline.models.candidates import design_matrix
from broodline.models.spawner_recruit import lags
from broodline.models.spawner_recruit.curves import NEEDED, curve_of
from broodline.models.spawner_recruit.data import default_priors
from broodline.models.spawner_recruit.inputs.stock import Stock
from broodline.models.spawner_recruit.pooled.pool import Pool
from broodline.models.spawner_recruit.pooled.productivities import pooled_twin
from broodline.models.spawner_recruit.pooled.shrinkage import unpooled
from broodline.models.spawner_recruit.posterior import parents_of
from broodline.outputs.analysis import Analysis
from broodline.words.summaries import in_words, interval

SHARED = ("year_effect", "rho_year", "sigma_year", "gamma", "sigma_process")


def assess_year_effect(assessment: Assessment, analysis: Analysis, pool: Pool) -> None:
    average = average_of(analysis)
    share = average.mix(
        {name: 100 * shared_part(analysis.some(name, [*SHARED, "phi"])) for name in average.models}
    )
    assessment.add_finding(
        f"Good and bad years that the populations share make up {in_words(share, 2)} percent of the"
        " unexplained variance of recruitment.",
        Rank.IMPORTANT,
    )
    effect = analysis.posterior(analysis.verdict["featured"], ["year_effect"])["year_effect"]
    rows = ({"brood_year": year, **interval(x)} for year, x in zip(pool.brood_years, effect.T, strict=True))
    assessment.add_table("year_effect", pd.DataFrame(rows))


def pooling_table(analysis: Analysis, pool: Pool) -> pd.DataFrame:
    """Each population's productivity and S_MSY, as pooled and from its own broods."""
    model = pooled_twin(analysis, analysis.verdict["featured"])
    parts = [Analysis(analysis.folder.population(name)) for name in pool.names]
    rng, rows = np.random.default_rng(parts[0].seed("shrinkage")), []
    for population, part, stock in zip(pool.names, parts, pool.stocks, strict=True):
        for fit, curve in _curves(part, model, stock, rng).items():
            for quantity, draws in (("alpha", curve.alpha), ("S_MSY", curve.points()["S_MSY"])):
                rows.append({"pop": population, "fit": fit, "quantity": quantity, **interval(draws)})
    return pd.DataFrame(rows)


def _curves(part: Analysis, model: str, stock: Stock, rng: np.random.Generator) -> dict[str, Curve]:
    definition = part.definition(model)
    draws = part.some(model, [*NEEDED, "S", "R", "S_outside", "p_HOS", "gamma"])
    parents = parents_of(stock, draws)[:, : stock.n_broods]
    excess = np.log(draws["R"] / parents)
    if "gamma" in draws:
        excess -= draws["gamma"] @ design_matrix(definition, stock.n_broods).T
    crowders, area = lags.crowders(parents, draws), stock.area[: stock.n_broods]
    alone = unpooled(definition["recruitment"], crowders, area, excess, default_priors(stock), rng)
    pooled = curve_of(definition, draws)
    matched = pooled.picked(spread_over(len(pooled.alpha), len(alone["alpha"])))
    return {"pooled": pooled, "own broods": replace(matched, alpha=alone["alpha"], beta=alone["beta"])}
