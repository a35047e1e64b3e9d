"""Renaming a study, removing it and bringing it back. Files are moved, and never deleted."""

import contextlib
import time
from pathlib import Path

from broodline.api.project import folder, running
from broodline.api.project.study_file import StudyFile
from broodline.api.project.table import memory
from broodline.errors import InputError
from broodline.project import files
from broodline.project.layout import RESULTS, Folder
from broodline.project.settings import find_study

REMOVED = Path("removed")
LONGEST_TITLE = 200


def rename(name: str, title: str) -> str:
    """Its file and its folder of results take a plain form of the title, which is returned."""
    if not (title := " ".join(title.split())) or len(title) > LONGEST_TITLE:
        raise InputError(f"Give the study a name of 1 to {LONGEST_TITLE} characters.")
    running.require_idle()
    old, others = folder.studies()[name], {key: x for key, x in folder.studies().items() if key != name}
    if title.casefold() in (str(x.values.get("title", key)).casefold() for key, x in others.items()):
        raise InputError(f'Another study is called "{title}". Choose another name.')
    with old.editing():  # which refuses a file that may not be changed
        new = StudyFile(folder.unused_study(title, but_for=name))
    if new.path.stem != name:
        entries = [new.path.stem if find_study(entry) == old.path else entry for entry in folder.listed()]
        _move(_parts(old, name), _parts(new, new.path.stem))
        folder.set_listed(entries)
        _point_results_to(new)
    (new if new.path.stem != name else old).change({("title",): title})
    return new.path.stem


def remove(name: str) -> None:
    """Its file and its results move to removed/. Its tables stay, since another study may read them."""
    running.require_idle()
    file = folder.studies()[name]
    entries = [entry for entry in folder.listed() if find_study(entry) != file.path]
    shelf = folder.unused(REMOVED / f"{time.strftime('%Y-%m-%d')} {name}")
    if file.path.resolve().is_relative_to(Path.cwd().resolve()):
        _move(_parts(file, name), _on_shelf(shelf))
    else:  # such as one that ships with Broodline
        _move(_parts(file, name)[:-1], _on_shelf(shelf))
        files.write(shelf / "study.yaml", file.path.read_bytes())
    folder.set_listed(entries)


def removed() -> dict[str, StudyFile]:
    """By the names of their folders, latest first."""
    return {path.parent.name: StudyFile(path) for path in sorted(REMOVED.glob("*/study.yaml"), reverse=True)}


def restore(shelf: str) -> str:
    if shelf not in removed():
        raise InputError("That study is no longer among the removed ones.")
    running.require_idle()
    file = StudyFile(folder.unused_study(shelf.partition(" ")[2]))
    _move(_on_shelf(REMOVED / shelf), _parts(file, file.path.stem))
    folder.set_listed([*folder.listed(), file.path.stem])
    _point_results_to(file)
    with contextlib.suppress(OSError):  # the user has put something else there
        (REMOVED / shelf).rmdir()
    return file.path.stem


def _parts(file: StudyFile, name: str) -> list[Path]:
    return [RESULTS / name, memory.path_of(file), file.path]


def _on_shelf(shelf: Path) -> list[Path]:
    return [shelf / "results", shelf / "pages.json", shelf / "study.yaml"]


def _move(sources: list[Path], targets: list[Path]) -> None:
    """All of them or none. On Windows, a report that is open in Word holds its folder."""
    with contextlib.ExitStack() as undoing:
        for source, target in zip(sources, targets, strict=False):
            if source.exists():
                target.parent.mkdir(parents=True, exist_ok=True)
                try:
                    source.replace(target)
                except OSError as error:
                    raise InputError(
                        f"{source} could not be moved, and nothing was changed. Close any of its files that"
                        " are open, and try again."
                    ) from error
                undoing.callback(target.replace, source)
        undoing.pop_all()


def _point_results_to(file: StudyFile) -> None:
    if (record := Folder(RESULTS / file.path.stem).study_path).is_file():
        files.write(record, str(file.path))
