"""Who holds Snakemake's lock on a project, so that one left by a killed run can be told from a live one."""

import atexit
import contextlib
import os
import socket
from pathlib import Path
from typing import TypedDict

import psutil

from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import LAUNCH

LOCKS = Path(".snakemake/locks")
HOLDERS = Path(".snakemake/broodline")


class Holder(TypedDict):
    host: str
    pid: int
    born: float
    local: bool  # or else its jobs may live on in a queue
    locks: list[str] | None  # None while it is starting, and may lock at any moment


def _locks(project: Path) -> list[str]:
    return [f"{path.name} {path.stat().st_mtime_ns}" for path in sorted((project / LOCKS).glob("*.lock"))]


def _record() -> Path:
    return HOLDERS / f"{socket.gethostname()}.{os.getpid()}.json"


def announce() -> None:
    """Snakemake locks the project some time before `claim` can be called, and may be killed in between."""
    _save(local=True, locks=None)
    atexit.register(_record().absolute().unlink, missing_ok=True)


def claim(local: bool) -> None:
    _save(local, _locks(Path()))


def _save(local: bool, locks: list[str] | None) -> None:
    me = psutil.Process()
    holder = Holder(host=socket.gethostname(), pid=me.pid, born=me.create_time(), local=local, locks=locks)
    files.write(_record(), files.to_json(holder))


def release() -> None:
    _record().unlink(missing_ok=True)


def is_alive(holder: Holder | files.Json) -> bool:
    with contextlib.suppress(psutil.NoSuchProcess):
        process = psutil.Process(holder["pid"])
        return abs(process.create_time() - holder["born"]) < 60 and process.status() != psutil.STATUS_ZOMBIE
    return False


def _orphans(project: Path) -> list[int]:
    """Jobs that have outlived their Snakemake."""
    return [
        process.pid
        for process in psutil.process_iter(["cwd", "cmdline"])
        if process.info["cwd"] in (str(project.resolve()), os.path.abspath(project))  # or on a mapped drive
        and process.pid != os.getpid()
        and any(Path(word).parts[-3:] == LAUNCH.parts[-3:] for word in process.info["cmdline"] or [])
    ]


def _holders(project: Path) -> dict[Path, Holder]:
    found = {}
    for path in (project / HOLDERS).glob("*.json"):
        with contextlib.suppress(OSError, InputError):  # its run has just ended, or it is damaged
            found[path] = files.read_json(path)
    return found


def is_in_use(project: Path) -> bool:
    """Whether a run on this machine has locked it, and is still alive."""
    host = socket.gethostname()
    return any(x["locks"] and x["host"] == host and is_alive(x) for x in _holders(project).values())


def clear_stale(project: Path) -> str:
    """Remove a lock whose holder is provably gone. Returns what to tell the user, if anything."""
    locks, host = set(_locks(project)), socket.gethostname()
    records = _holders(project)
    if not locks:
        for path, holder in records.items():
            if holder["host"] == host and not is_alive(holder):
                path.unlink(missing_ok=True)
        return ""
    claimed = {lock for holder in records.values() for lock in holder["locks"] or []}
    held = {
        path: locks - claimed if holder["locks"] is None else locks & set(holder["locks"])
        for path, holder in records.items()
    }
    holders = {path: holder for path, holder in records.items() if held[path]}
    if alive := [holder["pid"] for holder in holders.values() if holder["host"] == host and is_alive(holder)]:
        return f"Another run is at work in this folder (process {alive[0]}): do not unlock it."
    doubts = [f"a run on {holder['host']} holds it" for holder in holders.values() if holder["host"] != host]
    doubts += [
        "the last run's jobs may still be in the queue" for holder in holders.values() if not holder["local"]
    ]
    doubts += [f"a job of the last run is still at work (process {pid})" for pid in _orphans(project)]
    if locks.difference(*held.values()):
        doubts.append("there is no record of the run that locked it")
    if doubts:
        raise InputError(
            f"This folder is locked, and {doubts[0]}. Once nothing is running in it, type:\n"
            "  broodline run --unlock"
        )
    for path in [*(project / LOCKS).glob("*.lock"), *holders]:
        path.unlink()
    return "The last run was killed. Its lock is cleared, and this run goes on from there."
