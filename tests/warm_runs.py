"""Runs of the workflow that share their imports, which would otherwise be a third of the tests' time.

Each is still a Snakemake process of its own, with a process for each job. The tests of the command, the
tutorials and the clusters start cold, as users do.
"""

import contextlib
import gc
import multiprocessing
import os
import sys
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

import job_server
from broodline.pipeline import serving

IS_POSSIBLE = sys.platform == "linux"
PRELOADED = [
    "broodline.assessment.saving",
    "broodline.pipeline.wiring",
    "broodline.server",
    "pytest",  # each process imports the main module again
    "snakemake.cli",
    "unittest.mock",
]


@cache
def _job_server():
    with (
        contextlib.chdir(tempfile.gettempdir()),  # in a project, it would be taken for a job at work there
        mock.patch.object(serving, "LAUNCH", job_server.__file__),
    ):
        serving.start()
    return os.environ.pop(serving.SERVER)


def _snakemake(words, folder, environment, log):
    from snakemake import cli

    os.setsid()  # so that a test can kill it with all its commands
    gc.freeze()  # to look through the shared modules would copy them
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    with open(log, "w") as stream:
        for descriptor in (1, 2):
            os.dup2(stream.fileno(), descriptor)
    serving.start = lambda: None
    sys.argv = ["snakemake", *words]
    cli.main(words)


@contextlib.contextmanager
def started(words, folder, true_figures):
    """The running process and the path of its output. If it is killed, the server kills its jobs."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(PRELOADED)
    environment = {**os.environ, serving.SERVER: _job_server()}
    environment[job_server.ROUGH_FIGURES] = "" if true_figures else "1"
    with tempfile.NamedTemporaryFile() as log:
        process = context.Process(target=_snakemake, args=(words, folder, environment, log.name))
        process.start()
        yield process, Path(log.name)
        process.join()


def snakemake(words, folder, true_figures):
    """The exit status, and all that was printed."""
    with started(words, folder, true_figures) as (process, log):
        process.join()
        return process.exitcode, log.read_text()
