"""Runs of the workflow that share their imports, which would otherwise be a third of the tests' time.

Each is still a Snakemake process of its own, with a process for each job. The tests of the command, the
tutorials and the clusters start cold, as users do.
"""

import contextlib
import multiprocessing
import os
import sys
import tempfile
from functools import cache
from pathlib import Path

from broodline.pipeline import serving

IS_POSSIBLE = sys.platform == "linux"


@cache
def _job_server():
    with contextlib.chdir(tempfile.gettempdir()):  # in a project, it would be taken for a job at work there
        serving.start()
    return os.environ.pop(serving.SERVER)


def _snakemake(words, folder, environment, log):
    from snakemake import cli

    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    with open(log, "w") as stream:
        for descriptor in (1, 2):
            os.dup2(stream.fileno(), descriptor)
    serving.start = lambda: None
    sys.argv = ["snakemake", *words]
    cli.main(words)


def snakemake(words, folder):
    """The exit status, and all that was printed."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["snakemake.cli"])
    environment = {**os.environ, serving.SERVER: _job_server()}
    with tempfile.NamedTemporaryFile() as log:
        process = context.Process(target=_snakemake, args=(words, folder, environment, log.name))
        process.start()
        process.join()
        return process.exitcode, Path(log.name).read_text()
