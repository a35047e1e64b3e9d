"""The reference engine: CmdStan, through cmdstanpy 1.3 or 2."""

import tempfile
from pathlib import Path

import cmdstanpy
import numpy as np
import xarray as xr

from broodline import files
from broodline.engines.base import INIT_RADIUS, Sampler, to_datatree


def build(source: str, target: Path) -> None:
    """Compile a private copy: cmdstanpy builds beside the source, and misjudges what is stale."""
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as folder:
        program = Path(folder, "model.stan").resolve()
        program.write_text(source)
        Path(cmdstanpy.compile_stan_file(program, force=True)).replace(target)


def sample(built: Path, data: files.Json, sampler: Sampler, seed: int, threads: int = 1) -> xr.DataTree:
    with tempfile.TemporaryDirectory(prefix="broodline-") as folder:  # this process alone reads it
        data_file = Path(folder, "data.json")
        data_file.write_text(files.to_json(data))
        fit = cmdstanpy.CmdStanModel(exe_file=built).sample(
            data=str(data_file),
            chains=sampler.chains,
            parallel_chains=threads,
            seed=seed,
            inits=INIT_RADIUS,
            iter_warmup=sampler.warmup,
            iter_sampling=sampler.draws * sampler.thin,
            thin=sampler.thin,
            adapt_delta=sampler.adapt_delta,
            max_treedepth=sampler.max_treedepth,
            sig_figs=17,
            output_dir=folder,
            show_progress=False,
        )
        variables = {
            name: np.reshape(values, (sampler.chains, sampler.draws, *np.shape(values)[1:]))
            for name, values in fit.stan_variables().items()
        }
        return to_datatree(variables, {name: values.T for name, values in fit.method_variables().items()})
