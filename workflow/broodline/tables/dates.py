"""Dates and months as people write them."""

import datetime
import re
from collections.abc import Sequence

from broodline.errors import InputError, Place, WayOut
from broodline.project.text import year_list
from broodline.tables.columns import Table

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = re.compile(r"[T ]\d{1,2}:\d{2}.*$|(?<=^\d{8}) \d{4}$")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4})")


def parse_month(text: str) -> int | None:
    if re.fullmatch(r"0?[1-9]|1[0-2]", text):
        return int(text)
    return MONTHS.index(text[:3].lower()) + 1 if text[:3].lower() in MONTHS and text.isalpha() else None


def date_order(place: Place, texts: list[str], stated: str | None, answers: Sequence[WayOut]) -> str:
    """Whether dates such as 03/04/2001 put the day or the month first, as some date must prove."""
    pairs = [(int(m[1]), int(m[2]), m[0]) for text in texts if (m := _YEAR_LAST.match(text))]
    if stated or not pairs:
        return stated or "dmy"
    day_first, month_first = sum(a > 12 for a, _, _ in pairs), sum(b > 12 for _, b, _ in pairs)
    if day_first == month_first:
        raise InputError(
            place.problem(
                f'nothing shows whether "{pairs[0][2]}" has the day or the month first. Add `date_order: dmy`'
                " or `date_order: mdy` to the study file.",
                answers=answers,
            )
        )
    return "dmy" if day_first > month_first else "mdy"


def parse_date(text: str, order: str = "dmy") -> datetime.date | None:
    """A date with a four-digit year; a year and month alone give the first of the month."""
    text = _TIME.sub("", text)
    parts = [text[:4], text[4:6], text[6:]] if re.fullmatch(r"\d{8}", text) else re.findall(r"[^\W_]+", text)
    if len(parts) == 2:
        parts = [*parts, "1"] if len(parts[0]) == 4 and parts[0].isdigit() else [parts[1], parts[0], "1"]
    if len(parts) != 3:
        return None
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[0].isalpha() or (order == "mdy" and parts[1].isdigit()):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        return datetime.date(int(year), parse_month(month) or 0, int(day)) if len(year) == 4 else None
    except ValueError:
        return None


def parse_dates(table: Table, order: str | None, answers: Sequence[WayOut] = ()) -> None:
    """Rewrite a table's `date` column as in 2009-03-31, refusing rows that are not dates or repeat one."""
    texts = table.frame["date"]
    order = date_order(table.place, list(texts), order, answers)
    dates = texts.map(lambda text: parse_date(text, order))
    if len(bad := texts[dates.isna()]):
        more = f" The same goes for row {year_list(bad.index[1:])}." if len(bad) > 1 else ""
        table.problems.append(
            table.place.problem(
                f'"{bad.iloc[0]}" is not a date. Write it as 2009-03-31.{more}',
                at=f"row {bad.index[0]}",
                rows=bad.index.tolist(),
                columns=table.headers("date"),
            )
        )
    table.frame = table.frame.assign(date=dates.astype(str))[dates.notna()]
    table.refuse_repeats(["date"])
