"""Whether results are of a study as it now stands."""

import json
from pathlib import Path

from broodline.errors import InputError
from broodline.project import drawing, files, wording
from broodline.project.layout import RESOURCES, Folder
from broodline.project.settings import Settings, known_studies
from broodline.project.study import load_study
from broodline.project.text import slug

EARLIER = (
    "This result is from an earlier run. The study or its data have changed since, and no run with them has"
    " finished. Run it again."
)


def is_earlier(folder: Folder, assessed: str) -> bool:
    """Snakemake removes what a failed job should have written, and `assessed` is a checksum of inputs."""
    if not assessed:  # of a calibration, or of a release that kept no such record
        return False
    study = folder if folder.root.parent.name != "populations" or folder.plan.is_file() else folder.study
    prepared = all(path.is_file() for path in (study.sources, study.plan, folder.inputs))
    return not prepared or files.checksum(folder.inputs.read_bytes()) != assessed


def has_changed(folder: Folder) -> bool:
    """Whether a study's file, its own tables or its downloads differ from those that its last run read."""
    if not ((path := _study_file(folder)) and folder.inputs.is_file()):
        return False  # there is no record to go by
    try:
        study, used = load_study(path), files.read_json(folder.inputs)
        stated = json.loads(files.to_json(study.values))
        if ("family",) not in study.document.lines:
            del stated["family"]
        if worded := wording.saved(folder):
            if worded != wording.of(study):
                return True
            stated = wording.left_out_of(stated)
        settled = {key: used["study"][key] for key in ("family", "pooling") if key in used["study"]}
        return (
            drawing.left_out_of(used["study"]) != drawing.left_out_of(settled | stated)
            or any(is_older(folder.season, counts) for counts in study.own_counts())
            or any(_is_edited(folder, x, used["sources"][x.as_posix()]["sha256"]) for x in study.own_files())
            or any(
                _is_refreshed(folder, name, x["sha256"]) for name, x in used["sources"].items() if "url" in x
            )
        )
    except (InputError, OSError, KeyError):
        return True


def _is_edited(folder: Folder, table: Path, checksum: str) -> bool:
    try:
        return files.checksum(table.read_bytes()) != checksum
    except PermissionError:  # as while Excel has it open
        return is_older(folder.sources, table)


def _is_refreshed(folder: Folder, source: str, checksum: str) -> bool:
    """An older download may differ too, if the run passed it over for a mirror's copy."""
    download = RESOURCES / source
    return is_older(folder.sources, download) and files.checksum(download.read_bytes()) != checksum


def has_present_report(folder: Folder) -> bool:
    """Whether there is a report of the latest assessment and wording. A run for tables alone leaves none."""
    return folder.report.is_file() and not any(
        is_older(folder.report, x) for x in (folder.assessment, folder.season, folder.wording)
    )


def is_older(path: Path, other: Path) -> bool:
    return path.is_file() and other.is_file() and path.stat().st_mtime_ns < other.stat().st_mtime_ns


def orphaned(results: Path) -> list[str]:
    """The folders that hold a report of a study whose file is gone, as when it was renamed."""
    folders = [Folder(report.parent) for report in sorted(results.glob("[!_]*/report.html"))]
    return [folder.root.name for folder in folders if not ((path := _study_file(folder)) and path.is_file())]


def _study_file(folder: Folder) -> Path | None:
    if folder.study_path.is_file():
        return Path(folder.study_path.read_text("utf-8", "replace"))
    # Earlier releases kept no record of the path.
    listed = [Path(entry) for entry in Settings.of_project().studies if Path(entry).is_file()]
    return {slug(path.stem): path for path in (*known_studies().values(), *listed)}.get(folder.root.name)
