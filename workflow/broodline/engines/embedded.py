"""Stan's own compiler, maths and NUTS through stanli, with no C++ toolchain."""

from pathlib import Path
from typing import Any

import numpy as np
import stanli
import xarray as xr

from broodline.engines.base import INIT_RADIUS, STATISTICS, Sampler, Start, to_datatree
from broodline.engines.unconstraining import last_positions, parameter_names
from broodline.project import files

WARM_WARMUP = 75  # under 150 the metric is kept, and only the step size adapts


def build(source: str, target: Path) -> None:
    files.write(target, stanli.stan_to_mir(source))


def sample(
    built: Path,
    data: files.Json,
    sampler: Sampler,
    seed: int,
    threads: int = 1,
    start: Start | None = None,
    most_values: int | None = None,
) -> xr.DataTree:
    """The chains warm up apart, and then all sample with the mean of their metrics and step sizes.

    A short warm-up leaves each chain's own estimates rough, and the mean is better than any of them.
    """
    model = stanli.Model(mir=built.read_text(), data=files.to_json(data))
    names = parameter_names(model)

    def run(start: Start | None, warmup: int, draws: int, seed: int) -> tuple[Any, Start | None]:
        fit = model.sample(
            chains=sampler.chains,
            seed=seed,
            warmup=warmup,
            adapt_engaged=warmup > 0,
            inits=np.resize(start.positions, (sampler.chains, len(names))) if start else None,
            inv_metric=start.inverse_metric if start else None,
            step_size=start.step_size if start else None,
            samples=draws * sampler.thin,
            thin=sampler.thin,
            delta=sampler.adapt_delta,
            max_depth=sampler.max_treedepth,
            init_radius=INIT_RADIUS,
            parallel_chains=threads,
            refresh=max(1, (warmup + draws * sampler.thin) // 4),
        )
        ends = last_positions(model, fit)
        metric, step = np.mean(fit.inv_metric, axis=0), float(np.mean(fit.step_size))
        return fit, Start(metric, step, ends, True, names) if np.isfinite(ends).all() else None

    start = start.carried_to(names) if start else None
    warmup = 0 if start and start.resume else min(sampler.warmup, WARM_WARMUP) if start else sampler.warmup
    if warmup and (learnt := run(start, warmup, 1, files.seed_for(seed, "warm-up"))[1]):
        start, warmup = learnt, 0
    room = most_values // (sampler.chains * len(model.constrained_names)) if most_values else sampler.draws
    fit, learnt = run(start, warmup, min(sampler.draws, max(room, 1)), seed)
    statistics = {column: fit[column].reshape(sampler.chains, -1) for column in STATISTICS.values()}
    return to_datatree({name: fit.draws(name) for name in fit.variables}, statistics, learnt)
