"""The reference engine: an executable that CmdStan has compiled, run as one process for each chain."""

import logging
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import xarray as xr

from broodline.engines import stan_csv
from broodline.engines.base import INIT_RADIUS, STATISTICS, Sampler, Start
from broodline.engines.chains import CannotStart, Stretch, sample_chains
from broodline.engines.compiling import build as build
from broodline.engines.installation import loading_environment
from broodline.errors import InputError
from broodline.project import files

DIGITS = 9  # more take longer to write and read; with fewer, Stan would refuse a simplex as a start
LEAST_ROOM = 1_000_000  # bytes
NOT_LOADED = (127, 0xC0000135, 0xC0000139)  # the exit statuses for a missing library, on Linux and Windows
START_REFUSED = ("Initialization failed", "Error transforming variable")  # in its console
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
    with tempfile.TemporaryDirectory(prefix="broodline-") as folder:
        chains = _Chains(built.absolute(), data, sampler, threads, Path(folder))
        return sample_chains(chains, sampler, seed, start, most_values)


class _Chains:
    """Each process works in `folder` and is given bare file names, as CmdStan misreads some paths."""

    def __init__(self, built: Path, data: files.Json, sampler: Sampler, threads: int, folder: Path) -> None:
        self.built, self.sampler, self.threads, self.folder = built, sampler, threads, folder
        self.environment = loading_environment()
        (folder / "data.json").write_text(files.to_json(data))
        # A run of no iterations writes only the headers, which give the variables' sizes for these data.
        self._execute(
            1,
            f"random seed=1 init={INIT_RADIUS} output file=names.csv diagnostic_file=coordinates.csv"
            " method=sample num_warmup=0 num_samples=0 adapt engaged=0",
        )
        columns, coordinates = (stan_csv.header(folder / name) for name in ("names.csv", "coordinates.csv"))
        if not set(STATISTICS.values()) <= set(columns) & set(coordinates):
            raise self._cut_short("they have no header")
        coordinates = coordinates[len(STATISTICS) :]  # then come positions, momenta and gradients
        self.names: Sequence[str] = [*map(stan_csv.variable_of, coordinates[: len(coordinates) // 3])]
        self.variables, self.values_per_draw = stan_csv.variables_in(columns), len(columns)
        self.is_parameter = np.isin([*map(stan_csv.variable_of, columns)], self.names)
        self.constrained: Sequence[str] = [
            stan_csv.variable_of(column) for column in np.array(columns)[self.is_parameter].tolist()
        ]

    def run(self, start: Start | None, warmup: int, draws: int, seed: int) -> Stretch:
        sampler = self.sampler
        method = (
            f"method=sample num_warmup={warmup} num_samples={draws * sampler.thin} thin={sampler.thin}"
            f" adapt engaged={int(warmup > 0)} delta={sampler.adapt_delta}"
            f" algorithm=hmc engine=nuts max_depth={sampler.max_treedepth}"
        )
        if start:
            (self.folder / "metric.json").write_text(files.to_json({"inv_metric": start.inverse_metric}))
            method += f" metric_file=metric.json stepsize={start.step_size}"
        table = np.empty((sampler.chains, draws, self.values_per_draw))

        def run_chain(chain: int) -> np.ndarray:
            """Fill the chain's part of the table, and return its metric."""
            output = self.folder / f"draws{chain}.csv"
            self._execute(
                chain,
                f"random seed={seed} init={self._init(start, chain)} output file={output.name}"
                f" sig_figs={DIGITS} refresh=0 {method}",
            )
            try:
                table[chain - 1] = stan_csv.rows(output, (draws, self.values_per_draw))
                return start.inverse_metric if start and not warmup else stan_csv.inverse_metric(output)
            except ValueError as error:
                raise self._cut_short(str(error)) from error
            finally:
                output.unlink()

        with ThreadPoolExecutor(self.threads) as pool:
            metric = np.mean([*pool.map(run_chain, range(1, sampler.chains + 1))], axis=0)
        variables = {name: variable.of(table) for name, variable in self.variables.items()}
        statistics = {column: variables.pop(column) for column in STATISTICS.values()}
        for column in ("treedepth__", "n_leapfrog__"):
            statistics[column] = statistics[column].astype(int)
        step, ends = float(statistics["stepsize__"].mean()), table[:, -1, self.is_parameter]
        return Stretch(variables, statistics, Start(metric, step, ends, True, self.names, self.constrained))

    def _init(self, start: Start | None, chain: int) -> str:
        """A file of starting values, or the radius within which to draw them."""
        if not start:
            return str(INIT_RADIUS)
        row = np.full(self.values_per_draw, np.nan)
        row[self.is_parameter] = start.positions[(chain - 1) % len(start.positions)]
        values = {name: variable.of(row) for name, variable in self.variables.items()}
        known = {name: value for name, value in values.items() if np.isfinite(value).all()}
        (path := self.folder / f"init{chain}.json").write_text(files.to_json(known))
        return path.name

    def _execute(self, chain: int, arguments: str) -> None:
        try:
            done = subprocess.run(
                [self.built, f"id={chain}", "data", "file=data.json", *arguments.split()],
                cwd=self.folder,
                env=self.environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                errors="replace",
            )
        except OSError as error:
            raise InputError(self._not_loaded(error.strerror or str(error))) from error
        if done.returncode:
            log.warning("Console of chain %d:\n%s", chain, done.stdout)
            cause = self._cause(chain, done.returncode, done.stdout)
            kind = CannotStart if any(words in done.stdout for words in START_REFUSED) else InputError
            raise kind(f"{cause} Its console output is in this job's log.")

    def _cause(self, chain: int, status: int, console: str) -> str:
        """Why a chain failed. Its console also quotes each rejected proposal, which is seldom the cause."""
        stopped_by = {-number: number.name for number in signal.Signals}.get(status)  # Windows has few
        last_lines = " ".join(console.strip().splitlines()[-3:])
        full = shutil.disk_usage(self.folder).free < LEAST_ROOM
        if full or stopped_by == "SIGXFSZ" or "iostream error" in console:
            return (
                f"CmdStan has no room to write its draws in {self.folder.parent}."
                " Free some space, or set TMPDIR."
            )
        if stopped_by == "SIGKILL":
            return f"CmdStan's chain {chain} was killed (SIGKILL), most likely for want of memory or time."
        if status < 0:
            return f"CmdStan's chain {chain} was stopped by a signal: {signal.strsignal(-status)}."
        if status in NOT_LOADED:
            return self._not_loaded(last_lines or "a library is missing")
        return f"CmdStan's chain {chain} ended with status {status}: {last_lines}"

    def _not_loaded(self, why: str) -> str:
        return (
            f"The compiled program {self.built} cannot be run here ({why}). If it was compiled on another"
            " computer, or CmdStan has been moved, delete it and run again to compile it anew."
        )

    def _cut_short(self, how: str) -> InputError:
        return InputError(
            f"CmdStan's draws were cut short ({how}). Most likely it has no room to write them in"
            f" {self.folder.parent}. Free some space, or set TMPDIR."
        )
