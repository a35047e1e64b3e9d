"""The tables in an R file (.rds, .rda or .RData). Its other objects are parsed, but never converted."""

import bz2
import gzip
import io
import lzma
import re
from collections.abc import Callable
from datetime import datetime
from functools import partial
from itertools import zip_longest
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from rdata import conversion, parser

from broodline.tables.files.cells import Cell
from broodline.tables.files.limits import check_size, check_unpacked
from broodline.tables.files.sheet import Contents, Sheet, as_cell

PACKINGS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
# Numbers are quick to parse, but text is not, so its length is checked first. A vector of text is saved as
# its type (16), its length, and then the flags of its first string: ASCII, Latin-1, UTF-8 or NA.
TEXTS = re.compile(rb"(?s)\x10(?<=\0\0[\0-\x03]\x10)(....)\0(?:\x04\0\x09|\0[\x40\x80]\x09|\0\0\x09\xff{4})")
Convert = Callable[[Any], Any]  # from an object as rdata parses it to its Python value


def sheets(raw: bytes, name: str, most_bytes: int) -> list[Sheet]:
    unpack = next((opener for magic, opener in PACKINGS.items() if raw.startswith(magic)), None)
    data = unpack(io.BytesIO(raw)).read(most_bytes + 1) if unpack else raw
    check_unpacked(len(data), most_bytes)
    check_size(max(map(int.from_bytes, TEXTS.findall(data)), default=0), 1)
    sequences = dict.fromkeys([b"compact_intseq", b"compact_realseq"], _sequence)
    parsed = parser.parse_data(data, altrep_constructor_dict={**parser.DEFAULT_ALTREP_MAP, **sequences})
    classes = {**conversion.DEFAULT_CLASS_MAP, "Date": _dates, "POSIXct": _times}
    convert = conversion.SimpleConverter(classes, default_encoding=parsed.extra.encoding or "utf-8").convert
    top = parsed.object
    objects = _named(top, convert) or {name: top}
    if top.info.type.name == "VEC" and not _is_table(top, convert):  # a list, perhaps of data frames
        names = _named(top.attributes, convert).get("names")
        objects = dict(zip(convert(names), top.value, strict=True)) if names else {}
    tables = {str(title): one for title, one in objects.items() if _is_table(one, convert)}
    return [Sheet(title, False, partial(_contents, one, convert)) for title, one in tables.items()]


def _sequence(state: Any) -> Any:
    """R saves 1:1e9 as three numbers, of which the first is its length."""
    check_size(int(state.value[0]), 1)
    return parser.DEFAULT_ALTREP_MAP[b"compact_realseq"](state)


def _dates(days: Any, _: Any) -> Any:
    return np.ma.filled(days.astype(float), np.nan).astype("datetime64[D]")


def _times(seconds: Any, attributes: Any) -> Any:
    """As R shows them: in their own time zone or, if they have none, in this machine's."""
    zone = ZoneInfo(name) if (name := attributes.get("tzone", [""])[0]) else None
    return [None if pd.isna(x) else datetime.fromtimestamp(x, zone) for x in np.ravel(seconds).tolist()]


def _named(pairs: Any, convert: Convert) -> dict[str, Any]:
    """The objects of a workspace, or the attributes of an object."""
    found = {}
    while pairs and pairs.info.type.name == "LIST":
        found[convert(pairs.tag)], pairs = pairs.value
    return found


def _is_table(one: Any, convert: Convert) -> bool:
    attributes = _named(one.attributes, convert)
    if names := attributes.get("dimnames"):  # a matrix needs names for its columns
        return len(names.value) == 2 and bool(names.value[1].value)
    return "class" in attributes and "data.frame" in convert(attributes["class"])


def _contents(table: Any, convert: Convert) -> Contents:
    attributes = _named(table.attributes, convert)
    if "dimnames" in attributes:
        height, width = map(int, attributes["dim"].value)
        check_size(height, width)
        cells, row_names, names = (_cells(x, convert) for x in (table, *attributes["dimnames"].value))
        columns = [["", *row_names]] if row_names else []
        columns += [[name, *cells[i * height : (i + 1) * height]] for i, name in enumerate(names)]
    else:
        check_size(max((len(x.value) for x in table.value), default=0), len(table.value))
        names = _cells(attributes["names"], convert)
        columns = [[name, *_cells(x, convert)] for name, x in zip(names, table.value, strict=True)]
    return Contents(list(enumerate(map(list, zip_longest(*columns, fillvalue="(a list)")), 1)))


def _cells(vector: Any, convert: Convert) -> list[Cell]:
    values = [] if vector.info.type.name in ("VEC", "NILVALUE") else convert(vector)
    return ["" if pd.isna(x) else as_cell(x) for x in np.ravel(values, order="F").tolist()]
