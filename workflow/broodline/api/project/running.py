"""A run that outlives the page that began it, and whether the report is of the study as it now stands."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from broodline.api.project.folder import PRIVATE
from broodline.api.project.study_file import StudyFile
from broodline.assessment import saving
from broodline.errors import InputError
from broodline.pipeline import access, locks, watching
from broodline.pipeline.outcome import failures_since
from broodline.project import files
from broodline.project.layout import LAUNCH, RESULTS, Folder
from broodline.project.outdated import has_present_report, is_earlier, is_older

RECORD, LOG, BULLETIN = PRIVATE / "run.json", PRIVATE / "run.log", PRIVATE / "bulletin.json"
PATIENCE = 5  # seconds for a cancelled run to tidy up


@dataclass
class RunState:
    state: str = "none"  # or running, cancelled, failed or finished
    study: str = ""
    line: str = ""  # the latest on its progress
    fits: tuple[int, int] | None = None  # done, and in all
    failures: list[str] = field(default_factory=list)


def start(study: str) -> None:
    """`broodline run`, as far as this study's report and its Word and Excel files."""
    if latest().state == "running":
        raise InputError("A run is at work already. Wait for it, or cancel it.")
    folder, started = Folder(RESULTS / study), time.time()
    launch = [sys.executable, "-P", str(LAUNCH), "--", "run"]
    access.require_writable(Path(), [study])
    PRIVATE.mkdir(parents=True, exist_ok=True)
    BULLETIN.unlink(missing_ok=True)
    with LOG.open("wb") as log:
        process = psutil.Popen(
            [*launch, folder.word.as_posix(), folder.excel.as_posix()],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, watching.WATCHED: str(BULLETIN.absolute()), "PYTHONUTF8": "1"},
            start_new_session=True,  # so that stopping the app does not stop it; Windows needs the flag
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    record = {"study": study, "pid": process.pid, "born": process.create_time(), "started": started}
    files.write(RECORD, files.to_json(record))


def cancel() -> None:
    """Finished fits are kept, so the next run goes on from them."""
    if latest().state != "running":
        return
    record = files.read_json(RECORD)
    files.write(RECORD, files.to_json({**record, "cancelled": True}))
    with contextlib.suppress(psutil.NoSuchProcess):
        run = psutil.Process(record["pid"])
        family = [run, *run.children(recursive=True)]
        if os.name == "posix":
            os.killpg(run.pid, signal.SIGINT)
            psutil.wait_procs([run], PATIENCE)
        with contextlib.suppress(psutil.NoSuchProcess):
            family += run.children(recursive=True)
        for process in family:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs([run], PATIENCE)
    with contextlib.suppress(InputError):  # the next run will say why
        locks.clear_stale(Path())


def latest() -> RunState:
    try:
        record = files.read_json(RECORD)
    except (OSError, InputError):
        return RunState()
    study, alive = record["study"], locks.is_alive(record)
    bulletin = watching.read(BULLETIN)  # only now, or the run could end in between and seem to have failed
    if alive:
        progress = bulletin.progress
        fits = (progress.fits_done, progress.fits) if progress.fits else None
        return RunState("running", study, progress.activity, fits)
    if record.get("cancelled"):
        return RunState("cancelled", study)
    if bulletin.succeeded:
        return RunState("finished", study)
    failures = list(failures_since(RESULTS / study, record["started"]))
    return RunState("failed", study, failures=failures or [_last_words()])


def _last_words() -> str:
    lines = LOG.read_text("utf-8", "replace").splitlines() if LOG.is_file() else []
    return "\n".join(lines[-12:]) or "The run stopped with no message."


def is_current(name: str, file: StudyFile) -> bool:
    """Whether the report was made from this study file and these tables."""
    folder = Folder(RESULTS / name)
    try:
        study, used = file.load(), files.read_json(folder.inputs)
        settled = {key: used["study"][key] for key in ("family", "pooling") if key in used["study"]}
        stated = {key: x for key, x in study.values.items() if key != "family" or key in file.values}
        return (
            used["study"] == settled | json.loads(files.to_json(stated))
            and has_present_report(folder)
            and not any(is_older(folder.season, counts) for counts in study.own_counts())
            and not is_earlier(folder, saving.load(folder).inputs)
            and all(
                used["sources"][str(x)]["sha256"] == files.checksum(x.read_bytes()) for x in study.own_files()
            )
        )
    except (InputError, OSError, KeyError):
        return False
