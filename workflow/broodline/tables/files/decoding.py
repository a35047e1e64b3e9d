"""From a file's bytes to its text."""

import re
from pathlib import Path

from broodline.errors import InputError
from broodline.project.text import year_list

# Each code page with its name and, if a character takes two bytes, the bytes of its everyday ones.
CODE_PAGES = {
    "cp1251": ("Russian", None),
    "koi8_r": ("Russian", None),
    "cp866": ("Russian", None),
    "cp932": ("Japanese", rb"[\x81-\x83\x88-\x98]."),
    "cp949": ("Korean", rb"[\xa1-\xa3\xb0-\xc8][\xa1-\xfe]"),
    "gb18030": ("Chinese", rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]"),
    "euc_jp": ("Japanese", rb"[\xa1-\xa5\xb0-\xcf]."),
    "cp950": ("Chinese", rb"[\xa1-\xc6]."),
}
SAMPLE_CELLS = 500


def decode(path: Path, raw: bytes, notes: list[str], stated: str | None = None) -> str:
    """Unicode shows itself, so `stated` is the code page only of the files that are not in it."""
    try:
        text = raw.decode(wide) if (wide := _wide_encoding(raw[:400])) else _narrow(path, raw, notes, stated)
    except UnicodeDecodeError as error:
        raise InputError(f"{path} is cut short or is not text. Save it again as CSV UTF-8.") from error
    if "\0" in text:
        raise InputError(f"{path} is not a text table or a workbook. Save it as CSV or .xlsx.")
    return re.sub("[\ufeff\u200b\x1a]", "", text).replace("\r\n", "\n").replace("\r", "\n")


def _wide_encoding(start: bytes) -> str | None:
    if start.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return "utf-32"
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _narrow(path: Path, raw: bytes, notes: list[str], stated: str | None) -> str:
    escaped = stated and b"\x1b$" in raw  # ISO 2022 passes for ASCII
    if not escaped and (text := _attempt(raw, "utf-8-sig")) is not None:
        return text
    if stated:
        try:
            return raw.decode(stated)
        except UnicodeError as error:
            row = raw.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"{path}, row {row}: this is not {stated} text. Correct `encoding` in the study file, "
                "or save the table as CSV UTF-8."
            ) from error
    text = raw.decode("utf-8-sig", errors="replace")
    if sum(not letter.isascii() for letter in text) > 4 * text.count("\ufffd"):
        rows = year_list(n for n, line in enumerate(text.splitlines(), 1) if "\ufffd" in line)
        notes.append(f"{path}, row {rows}: a byte that is not UTF-8, as the rest is, was read as \ufffd.")
        return text
    way_out = "If they are wrong, name the code page with `encoding` in the study file."
    if page := _detect(raw):
        notes.append(
            f"{path} is not UTF-8 and was read as {page} ({CODE_PAGES[page][0]}): check its names. {way_out}"
        )
        return raw.decode(page)
    notes.append(f"{path} is not UTF-8 and was read as Windows-1252: check any accented names. {way_out}")
    return raw.decode("cp1252", errors="replace")


def _attempt(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return None


def _detect(raw: bytes) -> str | None:
    """The code page of a table that is not in a Latin alphabet.

    A table has few words, too few for the library alone, so it chooses among the code pages that
    make the most everyday words of them.
    """
    from charset_normalizer import from_bytes

    cells = dict.fromkeys(cell for cell in re.split(rb'[\r\n,;\t"]+', raw) if not cell.isascii())
    sample = b" ".join(list(cells)[:SAMPLE_CELLS])
    scores = {page: _everyday_share(sample, page) for page in CODE_PAGES if _attempt(raw, page)}
    least = max([0.6, *scores.values()]) - 0.1
    pages = [page for page, score in scores.items() if score > least]
    if len(pages) > 1:
        best = from_bytes(sample, cp_isolation=pages, preemptive_behaviour=False).best()
        if best and best.coherence and best.encoding in pages:
            return best.encoding
    return max(pages, key=scores.__getitem__, default=None)


def _everyday_share(sample: bytes, page: str) -> float:
    """The share of characters beyond ASCII that are in likely words, as a Latin word's accents are not."""
    text, everyday = sample.decode(page, errors="replace"), CODE_PAGES[page][1]
    if everyday:
        words = re.findall(r"[^\0-\x7f]{2,}", text)
        good = sum(
            bool(re.fullmatch(everyday, letter.encode(page, errors="replace"), re.DOTALL))
            for letter in "".join(words)
        )
    else:
        words = re.findall(r"\b(?:[А-ЯЁ]?[а-яё]+|[А-ЯЁ]+)\b", text.replace("_", " "))
        good = sum(len(word) for word in words if len(word) > 2 or len(words) > 3)
    return good / max(1, sum(not letter.isascii() for letter in text))
