"""Stan's own compiler, maths and NUTS through stanli, with no C++ toolchain."""

from pathlib import Path

import stanli
import xarray as xr

from broodline.engines.base import INIT_RADIUS, STATISTICS, Sampler, to_datatree
from broodline.project import files


def build(source: str, target: Path) -> None:
    files.write(target, stanli.stan_to_mir(source))


def sample(built: Path, data: files.Json, sampler: Sampler, seed: int, threads: int = 1) -> xr.DataTree:
    model = stanli.Model(mir=built.read_text(), data=files.to_json(data))
    fit = model.sample(
        chains=sampler.chains,
        seed=seed,
        warmup=sampler.warmup,
        samples=sampler.draws * sampler.thin,
        thin=sampler.thin,
        delta=sampler.adapt_delta,
        max_depth=sampler.max_treedepth,
        init_radius=INIT_RADIUS,
        parallel_chains=threads,
        refresh=max(1, (sampler.warmup + sampler.draws * sampler.thin) // 4),
    )
    statistics = {column: fit[column].reshape(sampler.chains, -1) for column in STATISTICS.values()}
    return to_datatree({name: fit.draws(name) for name in fit.variables}, statistics)
