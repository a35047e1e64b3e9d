"""From a spreadsheet (.xlsx, .xls or .ods) or an R data file to each sheet's rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache, partial
from pathlib import Path

from broodline.errors import InputError, Place
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.files import ods, xlsx
from broodline.tables.files.cells import shown
from broodline.tables.files.limits import TooLarge, check_unpacked
from broodline.tables.files.sheet import Contents, Sheet

ZIPPED, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
R_FILES = (".rds", ".rda", ".rdata")
TABLE_IN_TAGS = re.compile(rb"[\s\x80-\xff]*(<|MIME-Version).*<(\w+:)?table\b", re.IGNORECASE | re.DOTALL)


def is_workbook(path: Path, raw: bytes) -> bool:
    """Refuses the web pages and XML that some sites and old programs save under the name .xls."""
    if TABLE_IN_TAGS.match(raw[:1_000_000].replace(b"\0", b"")):  # UTF-16 too
        cause = "is a web page or XML. Open it in a spreadsheet, and save it as a workbook (.xlsx) or as CSV."
        raise InputError(Place.of_file(path).problem_that(cause))
    return raw.startswith((ZIPPED, OLD_EXCEL)) or path.suffix.lower() in R_FILES


@lru_cache(maxsize=1)  # the search for a header, and the trial of each answer, open a file many times
def sheets(path: Path, raw: bytes, most_bytes: int) -> list[Sheet]:
    """None is laid out until it is asked for. Each data frame or matrix of an R file is a sheet."""
    with _guarded(Place.of_file(path)):
        if path.suffix.lower() in R_FILES:
            from broodline.tables.files import r_data

            found = r_data.sheets(raw, path.stem, most_bytes)
        elif raw.startswith(OLD_EXCEL):
            from broodline.tables.files import xls

            found = xls.sheets(raw)
        else:
            archive = zipfile.ZipFile(io.BytesIO(raw))
            check_unpacked(sum(part.file_size for part in archive.infolist()), most_bytes)
            found = ods.sheets(archive) if ods.CONTENT in archive.namelist() else xlsx.sheets(raw, archive)
    if not found:
        cause = "holds no sheet or data frame. In R, save one with saveRDS or write.csv."
        raise InputError(Place.of_file(path).problem_that(cause))
    return [Sheet(one.title, one.hidden, cache(partial(_read, path, one))) for one in found]


@contextmanager
def _guarded(place: Place) -> Iterator[None]:
    """The libraries' warnings are for programmers, and their errors for a damaged file are of any kind."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (ImportError, KeyboardInterrupt):
        raise
    except TooLarge as error:
        raise InputError(place.problem_that(str(error))) from error
    except BaseException as error:  # a panic in calamine is no Exception
        cause = "is not a readable workbook or R file. It may be damaged, or have a password."
        raise InputError(place.problem_that(f"{cause} Save it again as .xlsx or CSV.")) from error


def _read(path: Path, sheet: Sheet) -> Contents:
    place = Place(f'{path} (sheet "{sheet.title}")', str(path), sheet=sheet.title)
    with _guarded(place):
        contents = sheet.read()
    if rows := [n for span in contents.hidden_rows for n, cells in contents.rows[span] if set(cells) - {""}]:
        text = f"{place}, row {year_list(rows)}: hidden rows were read like any others."
        contents.notes.append(Note("hidden rows", text, place.file, rows=rows))
    filled = (
        [x for _, cells in contents.rows for x in cells[span] if x != ""] for span in contents.hidden_columns
    )
    if tops := listing(f'"{shown(cells[0])}"' for cells in filled if cells):
        text = f"{place}: hidden columns were read like any others. They begin with {tops}."
        contents.notes.append(Note("hidden columns", text, place.file))
    return contents
