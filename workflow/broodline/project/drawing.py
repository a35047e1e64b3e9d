"""Which figures a study asks for. That is kept apart from its inputs, so that a change assesses nothing."""

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder

KEYS = ("pdf", "figures")


def left_out_of(study: Json) -> Json:
    return {key: value for key, value in study.items() if key not in KEYS}


def save(folder: Folder, study: Json) -> None:
    files.update(folder.drawing, files.to_json({key: study[key] for key in KEYS if key in study}))


def saved(folder: Folder) -> Json:
    """Those keys that the study states."""
    return files.read_json(folder.drawing) if folder.drawing.is_file() else {}
