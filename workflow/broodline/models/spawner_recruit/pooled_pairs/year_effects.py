"""A brood's year effects as the other populations show them, which leave-one-out needs.

Where a year or a group has few populations, a draw of its effect has learnt much from the very brood that is
left out. Given the other years and the curves, that year's effects are normal, and are integrated out.
"""

from collections.abc import Iterator

import numpy as np

from broodline.draws import Draws, Posterior
from broodline.models.spawner_recruit.pooled.hierarchy import group_names
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool


def given_neighbours(series: Draws, rho: Draws, sigma: Draws) -> tuple[Draws, Draws]:
    """The mean and variance of each value of an AR(1) series (draw, step), given all its others."""
    padded, is_inner = np.pad(series, ((0, 0), (1, 1))), np.pad(np.ones(series.shape[1] - 2), 1)
    weight = 1 + rho[:, None] ** 2 * is_inner
    return rho[:, None] * (padded[:, :-2] + padded[:, 2:]) / weight, sigma[:, None] ** 2 / weight


def without_each(pool: PairsPool, posterior: Posterior) -> Iterator[tuple[str, Posterior]]:
    """For each population, the mean and variance of its year effect in each of its brood years."""
    rho, common, names = posterior["rho_year"], posterior["year_effect"], group_names(pool)
    own = posterior.get("group_year_effect", np.zeros((len(rho), 1, common.shape[1]))).swapaxes(0, 1)
    sigma_own, owners = posterior.get("sigma_group_year", 0 * rho), pool.owners()["brood_year"]

    def evidence(k: int) -> tuple[Draws, Draws]:
        """The precision with which each brood shows its year effect, and that times what it shows."""
        errors, rows = posterior["process_error"][:, owners == k], pool.rows_of(pool.names[k])
        mean, variance = given_neighbours(
            errors, posterior.get("phi", 0 * rho), posterior["sigma_process"][:, k]
        )
        precision = np.isin(np.arange(len(rows)), pool.stocks[k].rows) / variance
        return precision, precision * ((common + own[names.index(pool.groups[k])])[:, rows] + errors - mean)

    precisions, sums = np.zeros((2, *own.shape))  # (group, draw, year)
    for k, name in enumerate(pool.names):
        for total, part in zip((precisions, sums), evidence(k), strict=True):
            total[names.index(pool.groups[k])][:, pool.rows_of(name)] += part
    common_mean, common_variance = given_neighbours(common, rho, posterior["sigma_year"])
    own_mean, own_variance = np.array([given_neighbours(x, rho, sigma_own) for x in own]).swapaxes(0, 1)
    # What the other groups say of the common effect, and so of each group's sum of the two
    blur = 1 + precisions * own_variance
    weights, pulls = precisions / blur, (sums - precisions * own_mean) / blur
    weight = 1 / common_variance + weights.sum(axis=0) - weights
    prior_mean = own_mean + (common_mean / common_variance + pulls.sum(axis=0) - pulls) / weight
    prior_precision = 1 / (1 / weight + own_variance)
    precisions, sums = precisions + prior_precision, sums + prior_precision * prior_mean
    for k, name in enumerate(pool.names):
        group, rows, (precision, shown) = names.index(pool.groups[k]), pool.rows_of(name), evidence(k)
        variance = 1 / (precisions[group][:, rows] - precision)
        yield name, {"year_effect": (sums[group][:, rows] - shown) * variance, "year_variance": variance}
