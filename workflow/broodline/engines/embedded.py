"""Stan's own compiler, maths and NUTS through stanli, with no C++ toolchain."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import stanli
import xarray as xr

from broodline.engines.base import INIT_RADIUS, STATISTICS, Sampler, Start
from broodline.engines.chains import Stretch, sample_chains
from broodline.engines.unconstraining import last_positions, parameter_names
from broodline.project import files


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
    model = stanli.Model(mir=built.read_text(), data=files.to_json(data))
    return sample_chains(_Chains(model, sampler, threads), sampler, seed, start, most_values)


class _Chains:
    def __init__(self, model: stanli.Model, sampler: Sampler, threads: int) -> None:
        self.model, self.sampler, self.threads = model, sampler, threads
        self.names: Sequence[str] = parameter_names(model)
        self.constrained: Sequence[str] = ()
        self.values_per_draw = len(model.constrained_names)

    def run(self, start: Start | None, warmup: int, draws: int, seed: int) -> Stretch:
        sampler = self.sampler
        fit = self.model.sample(
            chains=sampler.chains,
            seed=seed,
            warmup=warmup,
            adapt_engaged=warmup > 0,
            inits=np.resize(start.positions, (sampler.chains, len(self.names))) if start else None,
            inv_metric=start.inverse_metric if start else None,
            step_size=start.step_size if start else None,
            samples=draws * sampler.thin,
            thin=sampler.thin,
            delta=sampler.adapt_delta,
            max_depth=sampler.max_treedepth,
            init_radius=INIT_RADIUS,
            parallel_chains=self.threads,
            refresh=max(1, (warmup + draws * sampler.thin) // 4),
        )
        ends = last_positions(self.model, fit)
        metric, step = np.mean(fit.inv_metric, axis=0), float(np.mean(fit.step_size))
        return Stretch(
            {name: fit.draws(name) for name in fit.variables},
            {column: fit[column].reshape(sampler.chains, -1) for column in STATISTICS.values()},
            Start(metric, step, ends, True, self.names) if np.isfinite(ends).all() else None,
        )
