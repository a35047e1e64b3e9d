"""A study's title and description. They are kept apart from its inputs, so that new ones assess nothing."""

from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import Folder
from broodline.project.study import Study

KEYS = ("title", "description")


def of(study: Study, population: str = "") -> dict[str, str]:
    title = str(study.get("title", study.path.stem))
    return {
        "title": f"{title}: {population}" if population else title,
        "description": study.get("description", ""),
    }


def left_out_of(study: Json) -> Json:
    return {key: value for key, value in study.items() if key not in KEYS}


def save(folder: Folder, wording: dict[str, str]) -> None:
    files.update(folder.wording, files.to_json(wording))


def saved(folder: Folder) -> dict[str, str]:
    """It is empty for a calibration, and for the results of releases that kept the wording in the page."""
    return files.read_json(folder.wording) if folder.wording.is_file() else {}
