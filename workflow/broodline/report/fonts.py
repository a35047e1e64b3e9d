"""Drawing names in any script: fonts to fall back on, and what to install where there is none."""

import contextlib
import re
import unicodedata
import warnings
from collections.abc import Iterator

import matplotlib as mpl
from matplotlib import font_manager

from broodline.project.text import listing

USUAL = "DejaVu Sans"
NOTO = {
    "CJK": "CJK",
    "HIRAGANA": "CJK",
    "KATAKANA": "CJK",
    "HANGUL": "CJK",
    "CANADIAN": "Canadian Aboriginal",
}


def _letters(path: str) -> set[int]:
    return set(font_manager.get_font(path).get_charmap())


def cover(text: str) -> None:
    """Have figures fall back on installed fonts for any letters of this text that the usual one lacks."""
    wanted = {ord(letter) for letter in text if not letter.isascii()}
    wanted -= _letters(font_manager.findfont(USUAL)) if wanted else set()
    families = [USUAL]
    # Matplotlib's own list would miss a font that was installed since it first ran.
    for path in sorted(font_manager.findSystemFonts(), key=_plain_first) if wanted else []:
        with contextlib.suppress(
            RuntimeError, OSError, NotImplementedError
        ):  # a bitmap font, or a damaged one
            if wanted and (found := wanted & _letters(path)):
                font_manager.fontManager.addfont(path)
                families.append(font_manager.get_font(path).family_name)
                wanted -= found
    mpl.rcParams["font.family"] = families


def _plain_first(path: str) -> tuple[bool, bool, str]:
    return bool(re.search("bold|italic|oblique|mono", path, re.IGNORECASE)), "sans" not in path.lower(), path


@contextlib.contextmanager
def noting_missing(missing: set[str]) -> Iterator[None]:
    """Add to `missing` each letter that Matplotlib finds in no font as it draws."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    for warning in caught:
        if match := re.match(r"Glyph (\d+) ", str(warning.message)):
            missing.update(filter(str.isprintable, chr(int(match[1]))))
        else:
            warnings.warn(warning.message, stacklevel=1)


def advice(missing: set[str]) -> str:
    words = {
        unicodedata.name(letter, "").split(" ")[0] if letter.isalpha() else "SYMBOLS" for letter in missing
    }
    fonts = sorted({f"Noto Sans {NOTO.get(word, word.title())}" for word in words})
    return (
        f"Some names show as boxes in the figures, because no font here has {listing(sorted(missing), 4)}."
        f" Install the font {listing(fonts)}, and then run `broodline run --forcerun present`."
    )
