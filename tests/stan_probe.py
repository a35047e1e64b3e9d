"""A Stan program as a black box, to set against a density written from the equations."""

import numpy as np
import stanli

from broodline.draws import flatten
from broodline.engines.base import STATISTICS, to_datatree
from broodline.engines.choice import program_source
from broodline.project import files
from stan_builds import mir_of


def stan_model(family, definition, held_out=()):
    data = files.to_json(family.stan_data(definition, held_out))
    return stanli.Model(mir=mir_of(program_source(family.program)), data=data)


def posterior_at(family, definition, model, starts):
    """A labelled draw at each of these unconstrained points."""
    still = {"warmup": 0, "samples": 1, "step_size": 1e-200, "max_depth": 1, "adapt_engaged": False}
    fit = model.sample(chains=len(starts), inits=starts, refresh=0, parallel_chains=1, **still)
    statistics = {column: fit[column][:, None] for column in STATISTICS.values()}
    raw = to_datatree({name: fit.draws(name) for name in fit.variables}, statistics)["posterior"].to_dataset()
    return flatten(family.label(definition, raw)["posterior"])


def density_gaps(family, definition, natural, log_density, held_out=(), points=4, spread=0.5):
    """Stan's log density less the reference's, at random points: a constant if the two agree.

    `natural` maps one labelled draw to the vector that `log_density` is a density of. The Jacobian
    between Stan's unconstrained parameters and that vector is taken by finite differences, so
    nothing here knows how the program is parameterised.
    """
    model = stan_model(family, definition, held_out)
    n, rng, h, gaps = model.n_unconstrained, np.random.default_rng(1), 1e-5, []
    for _ in range(points):
        q = rng.normal(0, spread, n)
        starts = np.vstack([q, q + h * np.eye(n), q - h * np.eye(n)])
        posterior = posterior_at(family, definition, model, starts)
        draws = [{name: values[i] for name, values in posterior.items()} for i in range(len(starts))]
        vectors = np.array([natural(draw) for draw in draws])
        assert vectors.shape[1] == n
        jacobian = np.linalg.slogdet((vectors[1 : n + 1] - vectors[n + 1 :]) / (2 * h))[1]
        gaps.append(model.log_prob_grad(q)[0] - log_density(draws[0]) - jacobian)
    return np.array(gaps)
