"""A run that outlives the page that began it, and whether the report is of the study as it now stands."""

import contextlib
import json
import os
import re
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
from broodline.pipeline import locks
from broodline.pipeline.outcome import failures_since
from broodline.project import files
from broodline.project.currency import is_earlier
from broodline.project.layout import LAUNCH, RESULTS, Folder

RECORD, LOG = PRIVATE / "run.json", PRIVATE / "run.log"
PATIENCE = 5  # seconds for a cancelled run to tidy up


@dataclass
class Run:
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
    PRIVATE.mkdir(parents=True, exist_ok=True)
    with LOG.open("wb") as log:
        process = psutil.Popen(
            [*launch, folder.word.as_posix(), folder.excel.as_posix()],
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, "BROODLINE_PAUSE": "0", "PYTHONUTF8": "1"},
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


def latest() -> Run:
    if not RECORD.is_file():
        return Run()
    record, lines = files.read_json(RECORD), LOG.read_text("utf-8", "replace").splitlines()
    study, folder = record["study"], Folder(RESULTS / record["study"])
    if locks.is_alive(record):
        line = next((x for x in reversed(lines) if re.match(rf"{re.escape(study)}\S*: [a-z]+ing", x)), "")
        fits = re.search(r"(\d+) of (\d+) fits done", line)
        return Run("running", study, line.partition(": ")[2], (int(fits[1]), int(fits[2])) if fits else None)
    if record.get("cancelled"):
        return Run("cancelled", study)
    failures = list(failures_since(folder.root, record["started"]))
    reported = any(line.startswith("Report: ") for line in lines)
    if reported and not failures and folder.word.is_file() and folder.excel.is_file():
        return Run("finished", study)
    return Run(
        "failed", study, failures=failures or ["\n".join(lines[-12:]) or "The run stopped with no message."]
    )


def is_current(name: str, file: StudyFile) -> bool:
    """Whether the report was made from this study file and these tables."""
    folder = Folder(RESULTS / name)
    try:
        study, used = file.load(), files.read_json(folder.inputs)
        settled = {key: used["study"][key] for key in ("family", "pooling") if key in used["study"]}
        stated = {key: x for key, x in study.values.items() if key != "family" or key in file.values}
        return (
            used["study"] == settled | json.loads(files.to_json(stated))
            and not is_earlier(folder, saving.load(folder).inputs)
            and all(
                used["sources"][str(x)]["sha256"] == files.checksum(x.read_bytes()) for x in study.own_files()
            )
        )
    except (InputError, OSError, KeyError):
        return False
