"""Paying for imports once: on one machine, each job is forked from a process that has already made them.

A job is still a command of Snakemake's and a process of its own. `launch.py` hands it over through a socket
in a private folder, or runs it itself where there is no server, as on a cluster.
"""

import contextlib
import gc
import marshal
import os
import selectors
import signal
import socket
import tempfile
import traceback
from importlib import import_module
from pathlib import Path

import psutil

from broodline import jobs
from broodline.project import decoding

# What steps import only as they run.
_FITS = ("h5netcdf.legacyapi", "xarray.backends.h5netcdf_", "broodline.models.spawner_recruit.pairs.family")
_SAMPLING = (*_FITS, "broodline.engines.embedded", "arviz_stats.base")
_DRAWING = (*_FITS, "matplotlib.backends.backend_pdf", "broodline.models.spawner_recruit.pairs.report")
LATE_IMPORTS = {
    **dict.fromkeys(("trial", "fit", "hindcast", "rescore", "score_fold", "simulate_and_fit"), _SAMPLING),
    "prepare": ("broodline.models.spawner_recruit.family",),
    "compare": _FITS,
    "assess": (
        *_FITS,
        "arviz_stats.base",
        "broodline.models.spawner_recruit.pairs.assess",  # and with it that of a stock with ages
        "broodline.tables.export",
        "statsmodels.tsa.statespace.kalman_filter",
    ),
    **dict.fromkeys(("present", "write_pdf"), _DRAWING),
}


def serve(descriptor: int) -> None:
    """Until the standard input closes, and the jobs in hand have ended."""
    jobs.use_one_thread()
    gc.disable()  # all that it makes are modules, which stay
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    decoding.decode(Path(), b"year", [])  # the first call loads every codec, which each job would repeat
    listener, events = socket.socket(fileno=descriptor), selectors.PollSelector()
    events.register(listener, selectors.EVENT_READ)
    events.register(0, selectors.EVENT_READ)
    while events.get_map():
        key = events.select()[0][0]
        if key.fd == 0:
            events.unregister(0)
            events.unregister(listener)
            listener.close()
        elif key.fileobj is listener:
            with contextlib.suppress(OSError, EOFError, ValueError):  # the client then runs the job itself
                _begin(listener.accept()[0], events)
        else:
            _end(key.fd, events, *key.data)


def _begin(client: socket.socket, events: selectors.BaseSelector) -> None:
    with client.makefile("rb") as stream:
        folder, environment, arguments = marshal.load(stream)
    for name in (f"broodline.steps.{arguments[1]}", *LATE_IMPORTS.get(arguments[1], ())):
        with contextlib.suppress(Exception):  # the job will say why, if it matters
            import_module(name)
    gc.freeze()
    client.sendall(b"begun\n")
    ended, held = os.pipe()  # closes when the job ends
    if not (pid := os.fork()):
        status = 1
        try:
            for other in (ended, client.fileno(), *(key.fd for key in events.get_map().values() if key.fd)):
                os.close(other)
            signal.signal(signal.SIGINT, signal.default_int_handler)
            gc.enable()
            os.chdir(folder)
            os.environ.update(environment)
            tempfile.tempdir = None  # Snakemake sets TMPDIR for each job
            status = jobs.main(*arguments)
        except Exception:
            traceback.print_exc()
        finally:
            os._exit(status)
    os.close(held)
    for watched in (ended, client):
        events.register(watched, selectors.EVENT_READ, (pid, ended, client))


def _end(ready: int, events: selectors.BaseSelector, pid: int, ended: int, client: socket.socket) -> None:
    if ready != ended:  # the command was stopped, so its job must stop
        with contextlib.suppress(psutil.Error):
            for process in (*psutil.Process(pid).children(recursive=True), psutil.Process(pid)):
                process.kill()
    status = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
    events.unregister(ended)
    events.unregister(client)
    os.close(ended)
    with client, contextlib.suppress(OSError):
        client.sendall(b"%d\n" % status)
