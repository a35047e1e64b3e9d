"""From a file's bytes to its text."""

import re
from pathlib import Path

import chardet

from broodline.errors import InputError, Place
from broodline.notes import Note

CODE_PAGE = "cp1252"
# A table has too few words to tell code pages apart. Given the Russian and East Asian ones too, chardet
# misread 27 of 150 small Western files. These others show themselves by their bytes.
ENCODINGS = ("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "iso2022_jp_2")
INVISIBLE = re.compile("[\ufeff\u200b\x1a]|ï»¿")  # the last is a byte order mark, read as Windows-1252


def decode(path: Path, raw: bytes, notes: list[Note], stated: str | None = None) -> str:
    """`stated` is the code page of a file that is not in Unicode, if that is not Windows-1252."""
    padded = raw + raw[:4]  # chardet would take an accent in the last byte for UTF-8 that is cut short
    encoding = chardet.detect(
        padded, max_bytes=len(padded) + 1, include_encodings=(*ENCODINGS, CODE_PAGE), compat_names=False
    )["encoding"]
    if encoding == CODE_PAGE and stated:
        encoding = stated
    elif encoding == CODE_PAGE:
        notes.append(
            Note(
                "encoding",
                f"{path} is not UTF-8 and was read as Windows-1252: check any accented names. If they are"
                " wrong, name the code page with `encoding` in the study file.",
                str(path),
            )
        )
    try:
        text = raw.decode(encoding) if encoding else None
    except UnicodeError as error:
        line = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            Place.of_file(path).problem(
                f"this is not {encoding} text. Save the file as UTF-8. For a table, you can instead name its"
                " code page with `encoding` in the study file.",
                at=f"line {line}",
                rows=[line],
            )
        ) from error
    if text is None or "\0" in text:
        raise InputError(
            Place.of_file(path).problem_that(
                "is not text. Save it as UTF-8 text or, if it is a table, as .xlsx."
            )
        )
    return INVISIBLE.sub("", text).replace("\r\n", "\n").replace("\r", "\n")
