"""What can be claimed of slopes that differ among populations: their signs, and which groups differ."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import ndtr

from broodline.compare.ranking import claim_level
from broodline.draws import Draws

SLOPES = "slopes"  # the study key, and the column of the comparison that says which way a model takes them
SHARED, BY_POPULATION = "shared", "by_population"
# The chance allowed of claiming any difference between groups where there is none. It is half of 5%, since
# the slopes come from the best of several models, and real groups are not all equally in step.
FALSE_DIFFERENCES = 0.025


@dataclass
class Signs:
    """Those whose slope is clear of zero."""

    raised: list[str]
    lowered: list[str]


@dataclass
class Pattern:
    """Of one covariate's slopes."""

    populations: Signs
    groups: Signs
    differences: list[tuple[str, str]]  # groups that clearly differ, the greater slope first
    has_groups: bool

    @property
    def changes_sign(self) -> bool:
        """Between groups, that is a difference too, and must be as clear as any other."""
        if not self.has_groups:
            return bool(self.populations.raised and self.populations.lowered)
        return any(a in self.groups.raised and b in self.groups.lowered for a, b in self.differences)


def varying_twin(model: str) -> str:
    """The name of the same model with slopes by population."""
    return f"{model}-{BY_POPULATION}"


def overtaken(comparison: pd.DataFrame) -> list[str]:
    """The models with shared slopes whose twins predict better. No claim is to rest on their one slope."""
    if SLOPES not in comparison:
        return []
    looic = comparison[comparison["converged"]].set_index("model")["looic"]
    shared = comparison["model"][comparison[SLOPES] == SHARED]
    return [name for name in shared if looic.get(varying_twin(name), np.inf) < looic.get(name, np.inf)]


def tail(draws: Draws) -> float:
    """Two-sided, about zero. A few thousand draws cannot resolve a far tail, so a normal's is the floor."""
    positive = float(np.mean(draws > 0))
    return 2 * max(min(positive, 1 - positive), float(ndtr(-abs(draws.mean()) / draws.std())))


def signs(slopes: Mapping[str, Draws], level: float) -> Signs:
    clear = {name: draws.mean() for name, draws in slopes.items() if tail(draws) < level}
    return Signs([name for name, x in clear.items() if x > 0], [name for name, x in clear.items() if x < 0])


def difference_level(n_groups: int, n_covariates: int) -> float:
    """The tail that a difference must be under, given all the pairs of groups for all the covariates."""
    return FALSE_DIFFERENCES / max(n_covariates * n_groups * (n_groups - 1) // 2, 1)


def pattern(groups: Mapping[str, Draws], populations: Mapping[str, Draws], n_covariates: int) -> Pattern:
    """From paired draws of the groups' means and of the populations' slopes.

    Pooling has already drawn each population toward the rest, so no allowance is made for their number.
    """
    level, ordered = (
        difference_level(len(groups), n_covariates),
        sorted(groups, key=lambda x: -groups[x].mean()),
    )
    return Pattern(
        signs(populations, claim_level(n_covariates)),
        signs(groups, claim_level(n_covariates * len(groups))),
        [(a, b) for a, b in combinations(ordered, 2) if tail(groups[a] - groups[b]) < level],
        len(groups) > 1,
    )
