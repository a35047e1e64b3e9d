"""What a population's own broods would say of its curve, with no help from the others."""

import numpy as np
from scipy.special import logsumexp, softmax

from broodline.densities.priors import Prior
from broodline.draws import Draws, Posterior
from broodline.dynamics.recruitment import log_crowding

DRAWS = 200


def unpooled(
    form: str, crowders: Draws, area: Draws, excess: Draws, priors: dict[str, Prior], rng: np.random.Generator
) -> Posterior:
    """A regression for each draw, of log recruits a spawner (`excess`) on spawners, both (draw, brood).

    Alpha and beta are drawn from a grid under a lone stock's priors, and the SD is integrated over another.
    """
    alphas, inverse_betas, sds = (
        np.geomspace(np.quantile(x, 0.001), np.quantile(x, 0.999), n)
        for name, n in (("alpha", 90), ("inverse_beta", 90), ("sigma_process", 16))
        for x in [priors[name].draw(4000, rng)]
    )
    on_logs = [
        priors[name].log_density(x) + np.log(x)
        for name, x in (("alpha", alphas), ("inverse_beta", inverse_betas), ("sigma_process", sds))
    ]
    picks, n = [], crowders.shape[1]
    sums = n * np.geomspace(1e-4, 1e4, 2000)  # of squared errors, which alone decide the integral over the SD
    by_sum = logsumexp(-0.5 * sums[:, None] / sds**2 - n * np.log(sds) + on_logs[2], axis=1)
    for row in np.linspace(0, len(crowders) - 1, DRAWS).astype(int):
        y = excess[row] + log_crowding(form, crowders[row] / area / inverse_betas[:, None])
        squares = n * (y.var(axis=1) + (y.mean(axis=1) - np.log(alphas)[:, None]) ** 2)
        log_p = np.interp(squares, sums, by_sum) + on_logs[1] + on_logs[0][:, None]
        picks.append(rng.choice(log_p.size, 10, p=softmax(log_p).ravel()))
    i, j = np.unravel_index(np.concatenate(picks), log_p.shape)
    return {"alpha": alphas[i], "beta": 1 / inverse_betas[j]}
