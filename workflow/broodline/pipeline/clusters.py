"""Paths with spaces, which Snakemake puts unquoted into the commands that it gives a cluster."""

import sys
from typing import Any

from snakemake.exceptions import WorkflowError

from broodline.pipeline.snakemake_internals import quote_status_command


def check_paths(workflow: Any) -> None:
    """Before any job is submitted, quote the path that can be quoted, and refuse the one that cannot."""
    if set(sys.executable) & set(" '\""):
        raise WorkflowError(
            f"Snakemake cannot start cluster jobs with the Python at {sys.executable}, because that path has"
            " a space or a quote in it. Nothing was submitted. Install Broodline in a folder that has none;"
            " the project can stay where it is."
        )
    quote_status_command(workflow)
