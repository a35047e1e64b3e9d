"""The reference engine: CmdStan, through cmdstanpy 1.3 or 2."""

import contextlib
import logging
import re
import shutil
import signal
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cmdstanpy
import numpy as np
import xarray as xr

from broodline.engines.base import INIT_RADIUS, Sampler, Start, to_datatree
from broodline.engines.compiling import build as build
from broodline.errors import InputError
from broodline.project import files

LEAST_ROOM = 1_000_000  # bytes
log = logging.getLogger(__name__)


def sample(
    built: Path,
    data: files.Json,
    sampler: Sampler,
    seed: int,
    threads: int = 1,
    start: Start | None = None,
    most_values: int | None = None,
) -> xr.DataTree:
    """It always begins afresh and runs to the end, so `start` and `most_values` are not used."""
    with tempfile.TemporaryDirectory(prefix="broodline-") as folder, _explained(Path(folder)):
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


@contextlib.contextmanager
def _explained(folder: Path) -> Iterator[None]:
    """Say why sampling failed. cmdstanpy quotes any rejected proposal, which is seldom the cause."""
    try:
        yield
    except (RuntimeError, ValueError, OSError) as error:
        consoles = [path.read_text(errors="replace") for path in sorted(folder.glob("*stdout*"))]
        for chain, text in enumerate(consoles, 1):
            log.warning("Console of chain %d:\n%s", chain, text)
        raise InputError(
            f"{_cause(error, folder, consoles)} Its console output is in this job's log."
        ) from error


def _cause(error: Exception, folder: Path, consoles: list[str]) -> str:
    listed = re.search(r"retcodes=\[(.*?)\]", str(error))
    codes = [int(code) for code in listed[1].split(",")] if listed else []
    names = {-number: number.name for number in signal.Signals}  # Windows has few of them
    unwritten = "SIGXFSZ" in map(names.get, codes) or any("iostream error" in text for text in consoles)
    if unwritten or shutil.disk_usage(folder).free < LEAST_ROOM:
        return f"CmdStan has no room to write its draws in {folder.parent}. Free some space, or set TMPDIR."
    for chain, code in enumerate(codes, 1):
        if names.get(code) == "SIGKILL":
            return f"CmdStan's chain {chain} was killed (SIGKILL), most likely for want of memory or time."
        if code < -1:  # -1 marks a chain that never started
            return f"CmdStan's chain {chain} was stopped by a signal: {signal.strsignal(-code)}."
        if code > 0:
            last = consoles[chain - 1].strip().splitlines()[-3:] if chain <= len(consoles) else []
            return f"CmdStan's chain {chain} ended with status {code}: {' '.join(last)}"
    if isinstance(error, ValueError):
        return f"CmdStan's draws were cut short ({error}). Is {folder.parent} full?"
    return f"CmdStan could not be run ({error})."
