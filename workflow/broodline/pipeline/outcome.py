"""The last lines of a run: where the reports are, their warnings, and what failed.

Every job and every reading of the Snakefile imports this, so it loads no NumPy until there is an assessment.
"""

import shutil
from pathlib import Path
from typing import TYPE_CHECKING

from broodline.errors import InputError
from broodline.project.layout import PROGRAMS, RESULTS, Folder
from broodline.project.outdated import has_present_report, is_earlier
from broodline.project.text import listing

if TYPE_CHECKING:
    from broodline.assessment.record import Assessment

FAILURE = "FAILED: "  # in a job's log, what follows is for the user
MOST_FINDINGS, MOST_CAUTIONS = 3, 6  # on the console


def closing_message(studies: list[str], started: float, failed: bool) -> str:
    lines = [""]
    for study in studies:
        folder = Folder(RESULTS / study)
        failures = failures_since(folder.root, started)
        for message, log in failures.items():
            lines.append(f"{study} failed (log: {log}).\n{message}\n")
        if not failures:
            assessment, places = _results(folder, started, failed)
            lines += places
            if assessment:
                lines += [f"  Warning: {warning}" for warning in assessment.warnings]
    for message, log in failures_since(PROGRAMS, started).items():
        lines.append(f"Compiling failed (log: {log}).\n{message}\n")
    return "\n".join([*lines, *_way_on(failed)])


def summary(studies: list[str], started: float, failed: bool) -> str:
    """For a console that has shown each failure already: the summary, the cautions and the report."""
    lines, calibrated = [], _is_new(RESULTS / "_calibration" / "report.html", started)
    for study in ["_calibration"] if calibrated else studies:
        folder = Folder(RESULTS / study)
        if failures := failures_since(folder.root, started):
            lines += ["", f"{study} failed: see above, or {next(iter(failures.values()))}"]
            continue
        assessment, places = _results(folder, started, failed)
        if places:
            lines += ["", *(_first_lines(assessment) if assessment else []), *places]
    return "\n".join([*lines, *_way_on(failed)])


def _results(folder: Folder, started: float, failed: bool) -> tuple["Assessment | None", list[str]]:
    """A study's assessment if it is a present one, and the lines that say where its results are."""
    earlier = [f"Earlier report: {folder.report}"] if folder.report.is_file() else []
    if not (folder.assessment.is_file() or folder.page.is_file()):  # earlier releases saved only the page
        return None, earlier
    from broodline.assessment import saving

    try:
        assessment = saving.load(folder)
    except (OSError, InputError):  # this run did not get as far
        return None, earlier
    renewed = _is_new(folder.assessment, started) or _is_new(folder.report, started)
    if is_earlier(folder, assessment.inputs) or (failed and not renewed):
        return None, earlier
    if has_present_report(folder):
        return assessment, [f"Report: {folder.report}"]
    return assessment, [f"Tables: {folder.root / 'tables'}", *earlier]


def _first_lines(assessment: "Assessment") -> list[str]:
    cautions = [f"  Caution: {text}" for text in assessment.warnings]
    if len(cautions) > MOST_CAUTIONS:
        cautions[MOST_CAUTIONS - 1 :] = [
            f"  The report has {len(cautions) - MOST_CAUTIONS + 1} more cautions."
        ]
    answers = assessment.leading if assessment.answers else assessment.leading[:MOST_FINDINGS]
    title = f"{assessment.title} (simulated)" if assessment.simulated else assessment.title
    lines = [title, *(f"  - {text}" for text in answers)]
    if assumed := [assumption.brief for assumption in assessment.assumptions if assumption.brief]:
        lines.append(f"  Assumed: {listing(assumed)}.")
    return [*lines, *cautions]


def _is_new(path: Path, since: float) -> bool:
    return path.is_file() and path.stat().st_mtime > since


def _way_on(failed: bool) -> list[str]:
    if not failed:
        return []
    full = ["The disk is full. Free some space."] if _is_full() else []
    return [*full, "Not everything finished. Run the same command again to go on from here."]


def failures_since(root: Path, started: float) -> dict[str, Path]:
    """Each distinct failure of this run, with one log that has it."""
    found: dict[str, Path] = {}
    for log in sorted(root.rglob("*.log")):
        if log.stat().st_mtime >= started - 1 and (cause := cause_in(log)):
            found.setdefault(cause, log)
    return found


def cause_in(log: Path | str) -> str:
    """Why a job failed, if its log says so."""
    try:
        return Path(log).read_text(encoding="utf-8", errors="replace").partition(FAILURE)[2].strip()
    except OSError:
        return ""


def _is_full() -> bool:
    return shutil.disk_usage(RESULTS if RESULTS.is_dir() else ".").free < 20_000_000
