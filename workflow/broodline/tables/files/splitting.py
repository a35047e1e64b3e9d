"""From text to rows of cells, at a delimiter or at spaces."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

from broodline.errors import InputError, Place
from broodline.tables.files.cells import Cell, Row, is_figure, is_hashed

_QUOTED = r'"(?:[^"\\]|\\.|"")*"(?![^ \t])'
_WORD = re.compile(rf"{_QUOTED}|[^ \t]+")
_PHRASE = re.compile(rf"{_QUOTED}|[^ \t]+(?: [^ \t]+)*")
_END_COMMENT = re.compile(r'(?<=\S)[ \t]+# [^"]*$')


def delimited_rows(path: Path, lines: list[str], delimiter: str) -> Iterator[Row]:
    first = 1

    def fed() -> Iterator[str]:
        for number, line in enumerate(lines, 1):
            stray_quote = number == first and line.startswith("#") and not _closes_quotes(line, delimiter)
            yield (line.replace('"', "") if stray_quote else line) + "\n"

    reader = csv.reader(fed(), delimiter=delimiter, skipinitialspace=True)
    try:
        for cells in reader:
            # An unclosed quote swallows the rows below it, which would pass for missing years.
            if reader.line_num > first and any(
                cell.count(delimiter) > 1 and re.search(r"\n.*\d{4}", cell) for cell in cells[1:]
            ):
                raise csv.Error("a quote is not closed")
            yield first, [cell.strip() for cell in cells]
            first = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            Place.of_file(path).problem(
                f"{error}. Check the quotes in that row.", at=f"row {first}", rows=[first]
            )
        ) from error


def _closes_quotes(line: str, delimiter: str) -> bool:
    return len(list(csv.reader([line, ""], delimiter=delimiter, skipinitialspace=True))) == 2


def words(line: str) -> list[Cell]:
    """A line's cells, if any space outside quotes parts them."""
    return [_unquoted(word) for word in _WORD.findall(line)]


def phrases(line: str) -> list[Cell]:
    """A line's cells, if it takes two spaces to part them."""
    return [_unquoted(phrase) for phrase in _PHRASE.findall(line)]


def _unquoted(word: str) -> str:
    quoted = len(word) > 1 and word[0] == word[-1] == '"'
    return re.sub(r'["\\]"', '"', word[1:-1]).strip() if quoted else word


def spaced_rows(lines: list[str], header_row: int, header: list[str], commented: list[int]) -> list[Row]:
    """The rows under a header in space-separated text. `commented` gains those that end in a comment."""
    rows: dict[int, list[Cell]] = {}
    data = {}
    for number, whole in enumerate(lines[header_row:], header_row + 1):
        line = _END_COMMENT.sub("", whole) if "#" in whole else whole
        if not (cells := words(line)):
            continue
        if _is_prose(cells, len(header)):
            rows[number] = [whole.strip()]
        else:
            rows[number], data[number] = cells, line.expandtabs()
            if line != whole:
                commented.append(number)
    if any(len(rows[number]) != len(header) for number in data):
        top = re.sub("^ *#+", lambda hashes: hashes[0].replace("#", " "), lines[header_row - 1].expandtabs())
        spans = _aligned_spans(top, header, list(data.values()))
        for number, line in data.items():
            if spans:
                rows[number] = [_unquoted(line[a:b].strip()) for a, b in spans]
            elif len(rows[number]) > len(header) == len(wide := phrases(line)):
                rows[number] = wide
    return list(rows.items())


def _is_prose(cells: list[Cell], width: int) -> bool:
    if is_hashed(cells[0]):
        return True
    if is_figure(cells[0]):
        return False
    figures = sum(map(is_figure, cells))
    if str(cells[0]).endswith(":") and figures < 2:
        return True
    return len(cells) - figures > width + 2 > 2 * figures if figures else len(cells) != width


def _aligned_spans(top: str, header: list[str], lines: list[str]) -> list[tuple[int, int]]:
    """Where each column stands, if all lines keep to the same columns and each has its name above it."""
    inked: set[int] = set()
    for line in (top, *lines):
        inked.update(i for i, letter in enumerate(line) if letter != " ")
    mask = "".join("x" if i in inked else " " for i in range(max(inked) + 1))
    spans: list[tuple[int, int]] = []
    for a, b in (run.span() for run in re.finditer("x+", mask)):
        unfinished = (
            0 < len(spans) <= len(header)
            and _unquoted(top[slice(*spans[-1])].strip()) != header[len(spans) - 1]
        )
        more_words = (
            spans and not top[a:b].strip() and not any(is_figure(line[a:b].strip()) for line in lines)
        )
        if unfinished or more_words:
            spans[-1] = (spans[-1][0], b)
        else:
            spans.append((a, b))
    if [_unquoted(top[a:b].strip()) for a, b in spans] != header:
        return []
    # Two numbers under one name would pass for one with its thousands set off.
    doubled = (re.fullmatch(r"[\d.,]+ +[\d.,]+", line[a:b].strip()) for line in lines for a, b in spans)
    return [] if any(doubled) else spans
