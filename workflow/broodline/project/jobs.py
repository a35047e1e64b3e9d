"""Reading a model's job, with any changes that its study's trial fit called for."""

from pathlib import Path
from typing import Any

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder


def read_job(path: Path | str) -> Any:
    """A `Job` from work/models/."""
    job, folder = files.read_json(path), Folder(Path(path).parents[2])
    return {**job, "definition": _merged(job["definition"], trial_changes(folder, job["definition"]))}


def trial_changes(folder: Folder, definition: Any) -> Json:
    """A population of a pooled fit has its part of the study's."""
    if isinstance(definition, dict) and "pooled_as" in definition:
        return trial_changes(folder.study, None).get("populations", {}).get(definition["pooled_as"], {})
    return files.read_json(folder.changes) if folder.changes.is_file() else {}


def _merged(values: Any, changes: Json) -> Any:
    if not changes:
        return values
    return values | {
        key: _merged(values[key], change) if isinstance(change, dict) else change
        for key, change in changes.items()
    }
