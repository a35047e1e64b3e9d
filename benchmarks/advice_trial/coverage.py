"""Whether a stock's futures held what its next ten broods then did, at the spawners that those had."""

import numpy as np
import pandas as pd

from benchmarks.advice_trial.stock import Stock
from broodline.assessment.average import average_of
from broodline.draws import Draws, Posterior
from broodline.futures.productivity import Period
from broodline.futures.sharing import share_out
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.forecasting.breeding import Breeding, brood_years_of, spell_of, starting
from broodline.outputs.analysis import Analysis
from broodline.project.layout import Folder

FUTURES = 2000
PERIODS: dict[str, Period] = {"long run": "long_run", "recent": "recent"}


def _mean_growth(
    definition: Definition, draws: Posterior, period: Period, later: pd.DataFrame, seed: int
) -> Draws:
    """Each future's mean log recruits per spawner. The broods before and among those held back run too."""
    breeding = Breeding(definition, starting(definition, draws, spell_of(definition, draws, period)), seed)
    fitted, spawners = brood_years_of(definition), later.set_index("year")["spawners"]
    rng, growth = np.random.default_rng(seed), {}
    for year in range(fitted[-1] + fitted.step, int(spawners.index[-1]) + 1, fitted.step):
        parents = np.full(len(draws["alpha"]), spawners.get(year, spawners.median()))
        growth[year] = np.log(breeding.recruits(parents, year, rng.standard_normal(len(parents))) / parents)
    return np.mean([growth[year] for year in spawners.index], axis=0)


def covered(stock: Stock, folder: Folder) -> dict[str, float]:
    """By the productivity that the futures start from. A stock whose fit did not converge has no futures."""
    analysis = Analysis(folder)
    if not (average := average_of(analysis)).converged:
        return {}
    fits = [
        (analysis.definition(share.model), share.of(analysis.posterior(share.model)))
        for share in share_out(average.weights, FUTURES)
    ]
    scores: dict[str, float] = {}
    observed = np.log(stock.later["recruits"] / stock.later["spawners"]).mean()
    for name, period in PERIODS.items():
        means = [_mean_growth(*fit, period, stock.later, analysis.seed("coverage")) for fit in fits]
        lower, upper = np.quantile(np.concatenate(means), [0.05, 0.95])
        scores |= {f"{name}: inside": lower <= observed <= upper, f"{name}: below": observed < lower}
    return scores
