"""A run that outlives the page that began it, and how it ended."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from broodline.api.project import leaving_out
from broodline.api.project.folder import PRIVATE, studies
from broodline.api.project.study_file import StudyFile
from broodline.errors import InputError
from broodline.pipeline import access, failures, freshness, locks, receipts, watching
from broodline.pipeline.failures import Failure, Kind
from broodline.project import files
from broodline.project.layout import LAUNCH, PROGRAMS, REFRESH_LOG, RESULTS, Folder
from broodline.project.settings import CONFIG
from broodline.report import stamp

RECORD, LOG, BULLETIN = PRIVATE / "run.json", PRIVATE / "run.log", PRIVATE / "bulletin.json"
PATIENCE = 5  # seconds for a cancelled run to tidy up
LAST_LINES = 20  # of a log
if sys.platform == "win32":  # out of reach of Ctrl-C in the app's window, and of that window's closing
    APART = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
else:
    APART = 0


@dataclass
class RunState:
    state: str = "none"  # or running, cancelled, failed or finished
    study: str = ""
    line: str = ""  # the latest on its progress
    fits: tuple[int, int] | None = None  # done, and in all
    failures: list[Failure] = field(default_factory=list)
    removed: str = ""  # what was taken out of the study so that this run could go on


def start(study: str, removed: str = "") -> None:
    """`broodline run`, as far as this study's report, its memo and its Word and Excel files."""
    require_idle()
    folder, started = Folder(RESULTS / study), time.time()
    launch = [sys.executable, "-P", str(LAUNCH), "--", "run"]
    access.require_writable(Path(), [study])
    PRIVATE.mkdir(parents=True, exist_ok=True)
    BULLETIN.unlink(missing_ok=True)
    record = {"study": study, "started": started, "given": _given(study), "removed": removed}
    with LOG.open("wb") as log:
        process = psutil.Popen(
            [*launch, *(path.as_posix() for path in folder.documents)],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, watching.WATCHED: str(BULLETIN.absolute()), "PYTHONUTF8": "1"},
            start_new_session=True,  # so that stopping the app does not stop it
            creationflags=APART,
        )
    files.write(RECORD, files.to_json({**record, "pid": process.pid, "born": process.create_time()}))


def start_without(study: str, file: StudyFile, source: str) -> None:
    """Remove the covariates that are made from this outside file, and run what is left."""
    require_idle()
    names = leaving_out.covariates_from(file, source)
    start(study, leaving_out.remove_covariates(file, names) if names else "")


def require_idle() -> None:
    """Refuse if a run is at work, whoever began it. Jobs that have outlived a run of ours are ended."""
    if latest().state == "running":
        raise InputError("A run is at work already. Wait for it, or cancel it.")
    if locks.is_in_use(Path()):
        raise InputError(
            "Another run, not started from these pages, is at work in this project. Wait for it."
        )
    _end_processes()


def cancel() -> None:
    """Finished fits are kept, so the next run goes on from them."""
    if latest().state != "running":
        return
    record = files.read_json(RECORD)
    files.write(RECORD, files.to_json({**record, "cancelled": True}))
    if os.name == "posix":
        with contextlib.suppress(psutil.NoSuchProcess, ProcessLookupError):
            run = psutil.Process(record["pid"])
            os.killpg(run.pid, signal.SIGINT)
            psutil.wait_procs([run], PATIENCE)
    _end_processes()
    with contextlib.suppress(InputError):  # the next run will say why
        locks.clear_stale(Path())


def _end_processes() -> None:
    """Oldest first, or Snakemake would see its jobs fail. Any that one begins meanwhile is ended next."""
    deadline = time.monotonic() + PATIENCE
    while ours := _processes():
        for process in ours:
            with contextlib.suppress(psutil.Error):
                process.kill()
        psutil.wait_procs(ours, 1)
        if time.monotonic() > deadline:
            return


def _processes() -> list[psutil.Process]:
    """Those that `start` began in this project, which all have its bulletin in their environment."""
    mark, born = str(BULLETIN.absolute()), {}
    for process in psutil.process_iter():
        with contextlib.suppress(psutil.Error, OSError):
            if process.environ().get(watching.WATCHED) == mark and process.pid != os.getpid():
                born[process] = process.create_time()
    return sorted(born, key=born.__getitem__)


def latest() -> RunState:
    """A failure is forgotten once the study, its data or its downloads change, or its results are whole."""
    try:
        record = files.read_json(RECORD)
    except (OSError, InputError):
        return RunState()
    study, alive = record["study"], locks.is_alive(record)
    bulletin = watching.read(BULLETIN)  # only now, or the run could end in between and seem to have failed
    run = RunState("none", study, removed=record.get("removed", ""))
    if alive:
        progress = bulletin.progress
        run.state, run.line = "running", progress.activity
        run.fits = (progress.fits_done, progress.fits) if progress.fits else None
    elif record.get("given") != _given(study):
        run.removed = ""
    elif bulletin.succeeded or _is_finished_since(study, record["started"]):
        run.state = "finished"
    elif record.get("cancelled"):
        run.state = "cancelled"
    else:
        run.state = "failed"
        run.failures = failures.since(record["started"], RESULTS / study, PROGRAMS) or [_of_the_run(bulletin)]
    return run


def _of_the_run(bulletin: watching.Bulletin) -> Failure:
    """When no job has said why."""
    if bulletin.refusal:
        return Failure(Kind.MACHINE, bulletin.refusal)
    if not bulletin.ended:
        return failures.killed(bulletin.progress.stage)
    lines = LOG.read_text("utf-8", "replace").splitlines() if LOG.is_file() else []
    text = (
        "The run stopped for a reason that Broodline did not foresee. Try again. If it stops again,"
        " check that the disk has room, and send the details below to whoever helps you with it."
    )
    return Failure(Kind.FAULT, text, "\n".join(lines[-LAST_LINES:]))


def _given(study: str) -> str:
    """A checksum of all that the user can change to mend a run."""
    paths = [CONFIG, REFRESH_LOG]
    with contextlib.suppress(InputError, KeyError):
        file = studies()[study]
        paths.append(file.path)
        loaded = file.load()
        paths += [*loaded.own_files(), *loaded.own_counts()]
    return files.checksum("".join(freshness.checksum(path) for path in paths if path.is_file()))


def _is_finished_since(study: str, started: float) -> bool:
    """As by `broodline run`, after a run from here had stopped."""
    folder = Folder(RESULTS / study)
    is_written = all(
        path.is_file() and path.stat().st_mtime > started and not receipts.is_cut_off(path)
        for path in folder.documents
    )
    return is_written and not (failures.since(started, folder.root) or stamp.of_report(folder).is_out_of_date)
