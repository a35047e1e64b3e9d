"""The three parts of Snakemake that we change, for want of a public way to.

tests/pipeline/test_snakemake_internals.py fails if a new Snakemake moves any.
"""

import os
import shlex
from typing import Any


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


def quote_status_command(workflow: Any) -> None:
    """A profile's status script is given to a shell by its full path, which may hold a space."""
    command = getattr(workflow.executor_settings, "status_cmd", None)
    if command and os.path.isfile(command):
        workflow.executor_settings.status_cmd = shlex.quote(command)
