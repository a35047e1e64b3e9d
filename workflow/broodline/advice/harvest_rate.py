"""The harvest rate that is advised. docs/advice.md has the trial behind it."""

import numpy as np

from broodline.advice.decisions.harvest import Closure
from broodline.advice.stock_facts import StockFacts
from broodline.draws import Draws

CAUTION = 0.25  # the chance that the rate is over the best one
LEAST_RATE = 0.02  # no fishery can be held to less
MOST_IF_RED = 0.5  # of the rate that its productivity would allow


def advised_rate(best_rates: Draws, stock: StockFacts) -> tuple[float, Closure | None]:
    """The rate and, if it is zero, why. `best_rates` are draws of U_MSY at a cautious productivity.

    A red stock's rate is cut in proportion to how far it is from leaving red.
    """
    rate = float(np.quantile(best_rates, CAUTION))
    if rate < LEAST_RATE:
        return 0.0, "productivity"
    if stock.is_under_lower:
        return 0.0, "lower_benchmark"
    if stock.is_red:
        rate *= min(stock.level / stock.leaves_red_at, MOST_IF_RED) if stock.leaves_red_at else MOST_IF_RED
    if stock.level < stock.threshold:
        return 0.0, "too_few"
    return (rate, None) if rate >= LEAST_RATE else (0.0, "red")
