"""The figures and tables that a web page carries inside itself, so that it is whole wherever it is sent."""

import base64
import io
import math
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from broodline.project.files import Json
from broodline.project.layout import Folder

LARGEST_PLAIN = 32_000  # bytes of a table; a larger one is zipped
BEST_ZIP = 6  # a table so many times the room that is left is not worth zipping
MARKUP = 600  # bytes, for the tags and links of an enclosure


@dataclass(frozen=True)
class Enclosure:
    suffix: str
    address: str  # a data: address, which holds the whole file

    @classmethod
    def of(cls, path: Path) -> "Enclosure":
        content, suffix = path.read_bytes(), path.suffix
        if suffix == ".csv" and len(content) > LARGEST_PLAIN:
            content, suffix = _zipped(path.name, content), ".zip"
        kind = {".png": "image/png", ".csv": "text/csv", ".zip": "application/zip"}[suffix]
        return cls(suffix, f"data:{kind};base64,{base64.b64encode(content).decode()}")

    @property
    def size(self) -> int:
        """The bytes that it adds to a page."""
        return len(self.address) + MARKUP


@dataclass
class Enclosures:
    """Each by its name. One that there was no room for is absent."""

    figures: dict[str, Enclosure] = field(default_factory=dict)
    tables: dict[str, Enclosure] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(one.size for one in (*self.figures.values(), *self.tables.values()))


def enclose(folder: Folder, page: Json, room: float = math.inf) -> Enclosures:
    """As many as fit in so many bytes, in the order in which a reader would miss them."""
    found = Enclosures()
    for path in _by_need(folder, page):
        if path.stat().st_size > room * (1 if path.suffix == ".png" else BEST_ZIP):
            continue
        if (enclosure := Enclosure.of(path)).size <= room:
            (found.figures if path.suffix == ".png" else found.tables)[path.stem] = enclosure
            room -= enclosure.size
    return found


def tables_of(folder: Folder) -> list[Path]:
    return sorted(folder.table("any").parent.glob("*.csv"))


def _by_need(folder: Folder, page: Json) -> Iterator[Path]:
    """The figures in the page's order, which has the open sections first, and then the smallest tables."""
    for section in page["sections"]:
        yield from (folder.figures / f"{x['name']}.png" for x in section["blocks"] if x["kind"] == "figure")
    yield from sorted(tables_of(folder), key=lambda path: path.stat().st_size)


def _zipped(name: str, content: bytes) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, compresslevel=3)
    return packed.getvalue()
