"""Names and numbers as they appear in paths and sentences."""

import hashlib
import math
import re
import unicodedata
from collections.abc import Iterable

DEVICES = r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\.|$)"  # Windows keeps these names


def printable(text: str) -> str:
    """Without the control characters that a Word or Excel file cannot hold."""
    return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\N{REPLACEMENT CHARACTER}", text)


def slug(name: str) -> str:
    """A file name for any text: itself if it is plain, else a readable part and a hash."""
    if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_+-]{0,99}", name) and not re.match(DEVICES, name):
        return name
    letters = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    readable = re.sub(r"[^A-Za-z0-9]+", "_", letters).strip("_")[:60] or "x"
    return f"{readable}-{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def number(value: float, digits: int = 3, most_places: int | None = None) -> str:
    """A value to so many significant digits, with thousands separators."""
    if math.isnan(value):
        return ""
    if value == 0 or math.isinf(value):
        return f"{value + 0:g}"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    places = places if most_places is None else min(places, most_places)
    while 0 < value < 1 == round(value, places) and 2 <= places < 7:  # a chance is not rounded to certainty
        places += 1
    if places > 7 or places < -9:
        return f"{value:.{digits - 1}e}"
    return f"{round(value, places):,.{max(places, 0)}f}"


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items as running text: "a, b and c"."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most} more"
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(names: Iterable[str], most: int = 8) -> str:
    return listing((f'"{name}"' for name in names), most)


def runs(steps: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive integers."""
    found: list[tuple[int, int]] = []
    for step in sorted({int(step) for step in steps}):
        if found and step == found[-1][1] + 1:
            found[-1] = (found[-1][0], step)
        else:
            found.append((step, step))
    return found


def year_list(years: Iterable[int]) -> str:
    """Years as running text: "1996-1997 and 2004"."""
    return listing(str(first) if first == last else f"{first}-{last}" for first, last in runs(years))


def count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def merged(notes: dict[str, list[str]]) -> list[str]:
    """Each population's notes under its name, with those that several share given once."""
    names: dict[str, list[str]] = {}
    for name, own in notes.items():
        for note in dict.fromkeys(own):
            names.setdefault(note, []).append(name)
    return [f"{listing(some)}: {note}" if any(some) else note for note, some in names.items()]


def percent(chance: float) -> str:
    """A chance, which is never given as certain or as impossible."""
    return "under 1%" if chance < 0.01 else "over 99%" if chance > 0.99 else f"{chance:.0%}"


def risk(chance: float) -> str:
    """As `percent`, but finer where it is small."""
    return "under 0.1%" if chance < 0.001 else f"{chance:.1%}" if chance < 0.0995 else percent(chance)


def sentence(text: str) -> str:
    """With a capital first, and the rest as it is."""
    return text[:1].upper() + text[1:]
