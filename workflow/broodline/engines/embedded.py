"""Stan's own compiler, maths and NUTS through stanli, with no C++ toolchain."""

from pathlib import Path

import numpy as np
import stanli
import xarray as xr

from broodline.engines.base import INIT_RADIUS, STATISTICS, Sampler, Start, to_datatree
from broodline.engines.unconstraining import unconstrained
from broodline.project import files

WARM_WARMUP = 75  # under 150 the metric is kept, and only the step size adapts


def build(source: str, target: Path) -> None:
    files.write(target, stanli.stan_to_mir(source))


def sample(
    built: Path, data: files.Json, sampler: Sampler, seed: int, threads: int = 1, start: Start | None = None
) -> xr.DataTree:
    model = stanli.Model(mir=built.read_text(), data=files.to_json(data))
    warm = start if start and len(start.inverse_metric) == model.n_unconstrained else None
    resume = bool(warm and warm.resume)
    warmup = 0 if resume else min(sampler.warmup, WARM_WARMUP) if warm else sampler.warmup
    fit = model.sample(
        chains=sampler.chains,
        seed=seed,
        warmup=warmup,
        adapt_engaged=not resume,
        inits=np.resize(warm.positions, (sampler.chains, model.n_unconstrained)) if warm else None,
        inv_metric=warm.inverse_metric if warm else None,
        step_size=warm.step_size if warm else None,
        samples=sampler.draws * sampler.thin,
        thin=sampler.thin,
        delta=sampler.adapt_delta,
        max_depth=sampler.max_treedepth,
        init_radius=INIT_RADIUS,
        parallel_chains=threads,
        refresh=max(1, (sampler.warmup + sampler.draws * sampler.thin) // 4),
    )
    statistics = {column: fit[column].reshape(sampler.chains, -1) for column in STATISTICS.values()}
    variables = {name: fit.draws(name) for name in fit.variables}
    ends = [
        unconstrained(model, {name: x[chain, -1].tolist() for name, x in variables.items()})
        for chain in range(sampler.chains)
    ]
    learnt = Start(np.mean(fit.inv_metric, axis=0), float(np.mean(fit.step_size)), np.array(ends))
    return to_datatree(variables, statistics, learnt if np.isfinite(ends).all() else None)
