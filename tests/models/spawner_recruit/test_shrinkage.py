import numpy as np
from scipy import stats
from scipy.special import softmax

from broodline.densities.priors import Prior
from broodline.models.spawner_recruit.pooled.shrinkage import unpooled


def test_the_regression_on_a_populations_own_broods_matches_weighted_draws_from_its_priors():
    rng, size = np.random.default_rng(1), 200_000
    spawners = rng.uniform(200, 3000, 8)
    excess = np.log(4) - spawners / 1500 + rng.normal(0, 0.6, 8)
    stated = {"alpha": (3, 1.0), "inverse_beta": (2000, 1.0), "sigma_process": (0.5, 0.6)}
    priors = {name: Prior("lognormal", median=m, sd_log=s) for name, (m, s) in stated.items()}
    found = unpooled("ricker", spawners[None], np.ones(8), excess[None], priors, rng)

    alpha, inverse_beta, sd = (rng.lognormal(np.log(m), s, (size, 1)) for m, s in stated.values())
    weights = softmax(stats.norm.logpdf(excess, np.log(alpha) - spawners / inverse_beta, sd).sum(axis=1))
    kept = rng.choice(size, 20_000, p=weights)
    for ours, theirs in ((found["alpha"], alpha[kept]), (1 / found["beta"], inverse_beta[kept])):
        np.testing.assert_allclose(
            *(np.quantile(np.log(x), [0.1, 0.5, 0.9]) for x in (ours, theirs)), atol=0.1
        )
