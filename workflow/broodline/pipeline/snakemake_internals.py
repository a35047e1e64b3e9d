"""The parts of Snakemake that we change, for want of a public way to.

tests/pipeline/test_snakemake_internals.py fails if a new Snakemake moves any.
"""

import io
import os
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import Any

import snakemake.io

from broodline.project.open_files import is_open_elsewhere


def lift_local_rate_limit(workflow: Any) -> None:
    """Snakemake's limit on submissions starts one more endless timer for each job that ends.

    Its default cannot bind on one machine, where the timers would take a fifth of a core. No setting turns
    it off.
    """
    limit = workflow.scheduling_settings.max_jobs_per_timespan
    if limit and workflow.local_exec and limit.max_jobs >= 100 * limit.timespan:
        workflow.scheduler.job_rate_limiter = None


def force(workflow: Any, output: str) -> None:
    """Run the job that makes this file, if the targets lead to it. `--forcerun` would make it a target."""
    workflow.dag.forcefiles.add(output)


def explain_open_outputs(refusal: Callable[[list[Path]], Exception]) -> None:
    """Snakemake removes a job's outputs before the job, and ends in a traceback if Excel has one open."""
    remove = snakemake.io.remove

    async def explained(file: Any, *arguments: Any, **options: Any) -> None:
        try:
            await remove(file, *arguments, **options)
        except PermissionError:
            if is_open_elsewhere(file):
                raise refusal([Path(file)]) from None
            raise

    snakemake.io.remove = explained


def log_in_utf8(workflow: Any) -> None:
    """Snakemake writes its log in the system's code page, and prints a traceback for a letter outside it."""
    for handler in workflow.logger_manager.logfile_handlers:
        if isinstance(stream := getattr(handler, "stream", None), io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def quote_status_command(workflow: Any) -> None:
    """A profile's status script is given to a shell by its full path, which may hold a space."""
    command = getattr(workflow.executor_settings, "status_cmd", None)
    if command and os.path.isfile(command):
        workflow.executor_settings.status_cmd = shlex.quote(command)
