"""A study's documents as they are handed out: named for the study and the run, and marked if out of date."""

from dataclasses import dataclass
from pathlib import Path

from broodline.project.layout import RESULTS, Folder
from broodline.report import out_of_date, stamp
from broodline.report.stamp import Stamp


@dataclass(frozen=True)
class Document:
    label: str
    path: Path
    stamp: Stamp

    @property
    def name(self) -> str:
        """To download it under."""
        folder = Folder(self.path.parent)
        population = f"{folder.root.name}_" if folder.is_population else ""
        return self.stamp.file_name(population + self.path.name)

    @property
    def place(self) -> str:
        """Under results/."""
        return self.path.relative_to(RESULTS).as_posix()

    def content(self) -> bytes:
        return out_of_date.marked(self.path) if self.stamp.is_out_of_date else self.path.read_bytes()


def of_study(name: str) -> list[Document]:
    """Those that have been written, with the web page first. Without that, there are none."""
    folder = Folder(RESULTS / name)
    if not folder.report.is_file():
        return []
    found = stamp.of_report(folder)
    return [Document(label, path, found) for path, label in _labels(folder).items() if path.is_file()]


def missing(name: str) -> list[str]:
    return [label for path, label in _labels(Folder(RESULTS / name)).items() if not path.is_file()]


def at(place: str) -> Document | None:
    """The file at this place under results/, if it is a document of a study or of a population."""
    path = RESULTS / place
    folder = Folder(path.parent)
    if (label := _labels(folder).get(path)) and (folder.root.parent == RESULTS or folder.is_population):
        return Document(label, path, stamp.of_report(folder))
    return None


def _labels(folder: Folder) -> dict[Path, str]:
    return {folder.report: "Web page", folder.memo: "Memo", folder.word: "Word", folder.excel: "Excel"}
