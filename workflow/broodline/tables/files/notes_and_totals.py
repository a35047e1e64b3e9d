"""What people put round their data: comments, footnotes, units, totals and spreadsheets' error values."""

import re
from collections import defaultdict

from broodline.errors import Place
from broodline.notes import Note
from broodline.project.text import listing, year_list
from broodline.tables.files.cells import ERROR_VALUE, Cell, Row, is_figure, is_hashed, shown
from broodline.tables.files.numbers import is_missing

_TIME_NAME = re.compile(r"year|yr(?![a-z])|date|^год|年|연도|년", re.IGNORECASE)
_YEAR = re.compile(r"[12]\d{3}")
_WITH_YEAR = re.compile(r"\b[12]\d{3}(?:\d{4})?\b")
_SPAN = r"\d{2,4} ?(?:[-–]|to) ?\d{2,4}"
_QUALIFIER = rf"(?:{_SPAN}|\d+[- ]?(?:yr|year)s?|grand|overall|recent|all(?: years)?|long[- ]term|geometric)"
_SUMMARY = re.compile(
    f"(?:{_QUALIFIER}\\W+)*(?:(?:sub)?totals?|sum|(?:geo)?means?|averages?|avg|median|min(?:imum)?|max(?:imum)?|sd|st(?:d|d?\\.?"
    f" ?dev)|итого|всего|среднее|合計|平均|合计|总计|합계|평균)(?:\\W+{_QUALIFIER})*\\W*",
    re.IGNORECASE,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|\d*[sdn]|%|#|y{4}.*|units?:?|fish|thousands|millions|percent|cfs|cms|(?:ft|m)\^?[3³]/s"
    r"|(?:°|deg) ?[cf]|[ck]?m|mm|k?g|ha",
    re.IGNORECASE,
)


def names_units(cells: list[Cell]) -> bool:
    """Whether half or more of a row's cells are plainly units."""
    filled = [shown(cell) for cell in cells if cell != ""]
    return 0 < len(filled) <= 2 * sum(bool(_UNIT.fullmatch(cell)) for cell in filled)


def trim(
    place: Place, header: list[str], rows: list[Row], notes: list[Note]
) -> tuple[list[Row], list[Row], list[Cell]]:
    """The rows that may hold data, the others, and any units. `notes` says what was left out."""
    times = _time_columns(header, rows)
    skipped: dict[str, list[Row]] = defaultdict(list)
    kept: list[Row] = []
    for row in rows:
        kind = _kind(row[1], header, times)
        (skipped[kind] if kind else kept).append(row)
    if times and (first := _summary_block(kept, times[0])):
        skipped["a summary under the table"], kept = kept[first:], kept[:first]
    while len(kept) > 1 and len(skipped["units"]) < 2 and _is_units(kept[0][1], kept[1:50], times):
        skipped["units"].append(kept.pop(0))
    for kind, found in skipped.items():
        if found:
            sample = " ".join(shown(cell) for cell in found[0][1] if cell != "")
            sample = sample if len(sample) <= 60 else f"{sample[:60]}..."
            notes.append(
                Note(
                    f"skipped as {kind}",
                    f'{place}, row {year_list((n for n, _ in found))}: skipped as {kind} ("{sample}").',
                    place.file,
                    rows=[n for n, _ in found],
                )
            )
    if hashed := [number for number, cells in kept if is_hashed(cells[0])]:
        notes.append(
            Note(
                "rows that start with #",
                f"{place}, row {year_list(hashed)}: it starts with # but is a full row, and was read as data."
                " Remove it if it is a comment.",
                place.file,
                rows=hashed,
            )
        )
    _blank_errors(place, header, kept, notes)
    units = skipped["units"][0][1] if skipped["units"] else []
    return kept, [row for found in skipped.values() for row in found], units


def _summary_block(rows: list[Row], time: int) -> int:
    """Where the last rows begin, if they follow an empty one and have words such as "CV" for their years."""
    first = len(rows)
    while (
        first
        and time < len(rows[first - 1][1])
        and re.fullmatch(r"(?!.*\d{4}).*[^\W\d].*", shown(rows[first - 1][1][time]))
    ):
        first -= 1
    return first if 0 < first < len(rows) and rows[first][0] > rows[first - 1][0] + 1 else 0


def _time_columns(header: list[str], rows: list[Row]) -> list[int]:
    """The column that dates the rows, if any: the first of years or dates, by preference one so named."""
    sample = [cells for _, cells in rows[:50] if len(cells) >= len(header) and any(map(is_figure, cells))]
    named = [i for i, name in enumerate(header) if _TIME_NAME.search(name)]
    for columns, matches in ((named, _WITH_YEAR.search), (range(len(header)), _YEAR.fullmatch)):
        for i in columns:
            if 2 * sum(bool(matches(shown(cells[i]))) for cells in sample) > len(sample):
                return [i]
    return named[:1]


def _kind(cells: list[Cell], header: list[str], times: list[int]) -> str:
    """What a row is, if it cannot be data."""
    if is_hashed(cells[0]) and (
        len(cells) < len(header) or times == [0] or not any(map(is_figure, cells[1:]))
    ):
        return "a comment"
    when = [cells[i] for i in times if i < len(cells)]
    if when and all(is_figure(cell) and not re.fullmatch(_SPAN, shown(cell)) for cell in when):
        return ""
    filled = [shown(cell) for cell in cells if cell != ""]
    if filled == [name for name in header if name]:
        return "the header repeated"
    if len(filled) == 1 and _is_remark(filled[0], len(header)):
        return "a remark"
    labelled = any(_SUMMARY.fullmatch(shown(cell)) for cell in when) or (
        _SUMMARY.fullmatch(filled[0]) and all(is_missing(c) or re.fullmatch(_SPAN, shown(c)) for c in when)
    )
    return "a total or summary of other rows" if times and labelled else ""


def _is_remark(text: str, width: int) -> bool:
    """Whether a lone cell is words or a rule, rather than a row with another separator."""
    pieces = [piece for piece in re.split(r"[\s,;|]+", text) if piece]
    figures = sum(map(is_figure, pieces))
    return (
        width > 1
        and not (figures > 1 and 2 * figures >= len(pieces) and _WITH_YEAR.search(text))
        and bool(re.search(r"[^\W\d]{3}|^[-=_+|`~* ]{3,}$", text))
        and not re.match(r"\W*\d{4}\W*[,;\t]", text)
        and len(re.findall("[,;\t]", text)) < width - 1
    )


def _is_units(cells: list[Cell], below: list[Row], times: list[int]) -> bool:
    """Whether a first row has no number, no name that recurs below, and words over a column of numbers."""
    if any(is_figure(cell) or re.fullmatch(r"\d[\dOIl.,]+", str(cell)) for cell in cells):
        return False
    if all(re.fullmatch("[-=:]*", str(cell)) for cell in cells):
        return True
    columns = [
        (cell, [row[i] for _, row in below if i < len(row)])
        for i, cell in enumerate(cells)
        if not is_missing(cell)
    ]
    return (
        (bool(times) or names_units(cells))
        and not any(cell in others for cell, others in columns)
        and any(any(map(is_figure, others)) for _, others in columns)
    )


def _blank_errors(place: Place, header: list[str], rows: list[Row], notes: list[Note]) -> None:
    found: dict[int, dict[int, str]] = defaultdict(dict)
    for number, cells in rows:
        for i in [i for i, cell in enumerate(cells) if isinstance(cell, str) and "#" in cell]:
            if i < len(header) and ERROR_VALUE.fullmatch(str(cells[i])):
                found[i][number], cells[i] = str(cells[i]), ""
    for i, errors in found.items():
        notes.append(
            Note(
                "error values",
                f"{place}, row {year_list(errors)}: {listing(dict.fromkeys(errors.values()))} in"
                f" {header[i] or f'column {i + 1}'} was read as missing.",
                place.file,
                rows=list(errors),
                columns=[header[i]],
            )
        )
