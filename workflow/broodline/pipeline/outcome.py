"""The last lines of a run: where the reports are, their warnings, and what failed."""

import os
from pathlib import Path

from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import PROGRAMS, RESULTS, Folder

FAILURE = "FAILED: "  # in a job's log, what follows is for the user


def closing_message(studies: list[str], started: float, failed: bool) -> str:
    lines = [""]
    for study in studies:
        folder = Folder(RESULTS / study)
        failures = _failures(folder.root, started)
        for message, log in failures.items():
            lines.append(f"{study} failed (log: {log}).\n{message}\n")
        if not failures and folder.report.is_file() and folder.page.is_file():
            stale = failed and folder.report.stat().st_mtime < started
            lines.append(f"{'Earlier report' if stale else 'Report'}: {folder.report}")
            try:
                lines += [f"  Warning: {warning}" for warning in files.read_json(folder.page)["warnings"]]
            except InputError as error:
                lines.append(f"  Warning: {error}")
    for message, log in _failures(PROGRAMS, started).items():
        lines.append(f"Compiling failed (log: {log}).\n{message}\n")
    if failed:
        if _is_full():
            lines.append("The disk is full. Free some space.")
        lines.append("Not everything finished. Run the same command again to go on from here.")
    return "\n".join(lines)


def _failures(root: Path, started: float) -> dict[str, Path]:
    """Each distinct failure of this run, with one log that has it."""
    found: dict[str, Path] = {}
    for log in sorted(root.rglob("*.log")):
        if log.stat().st_mtime >= started - 1:
            _, failed, message = log.read_text(errors="replace").partition(FAILURE)
            if failed:
                found.setdefault(message.strip(), log)
    return found


def _is_full() -> bool:
    disk = os.statvfs(RESULTS if RESULTS.is_dir() else ".")
    return disk.f_bavail * disk.f_frsize < 20_000_000
