"""Results that are open in another program, which stop a run before it has changed anything."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from snakemake.exceptions import WorkflowError
from snakemake.logging import logger

from broodline.pipeline import failures
from broodline.pipeline.failures import Failure, Kind
from broodline.project import open_files
from broodline.project.layout import RESULTS, Folder

DOCUMENT_RULES = ("write_report", "write_index", "write_word", "write_memo", "write_excel")


def at_stake(jobs: Iterable[Any]) -> set[Path]:
    """What Snakemake's jobs may replace. Any but a document's may lead to all its study's results."""
    outputs, studies = set[Path](), set[Path]()
    for job in jobs:
        if job.rule.name in DOCUMENT_RULES:
            outputs.update(map(Path, job.output))
        else:
            studies.update(_study_of(Path(output)) for output in job.output)
    return outputs | {path for study in studies for path in _results_in(study)}


def require_closed(paths: Iterable[Path]) -> None:
    if held := sorted(filter(open_files.is_open_elsewhere, paths)):
        logger.error(str(refusal(held)))
        raise SystemExit(1)  # to an error that is raised in `onstart`, Snakemake adds lines of code


def refusal(held: Sequence[Path]) -> WorkflowError:
    """Each study also gets a record, from which the app says why."""
    for study in {_study_of(path) for path in held}:
        own = [Failure(Kind.MACHINE, open_files.must_be_closed(x)) for x in held if _study_of(x) == study]
        failures.save(study / "logs" / "open_files.log", own)
    return WorkflowError("\n".join(map(open_files.must_be_closed, held)))


def _study_of(path: Path) -> Path:
    return Path(*path.parent.parts[:2]) if path.is_relative_to(RESULTS) else RESULTS


def _results_in(study: Path) -> list[Path]:
    """Those in the places that the workflow writes, and so none that is retired or is a user's copy."""
    units = [Folder(root) for root in (study, *study.glob("populations/*"))]
    patterns = ("tables/*.csv", "figures/*.png", "figures/*.pdf", "fits/*.nc")
    listed = [path for unit in units for pattern in patterns for path in unit.root.glob(pattern)]
    return [*listed, *(path for unit in units for path in (*unit.documents, unit.futures))]
