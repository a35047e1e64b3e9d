"""Files that another program has open. Windows then refuses to replace them, and at times to read them."""

import os
from pathlib import Path

SHARING_VIOLATION = 32  # Windows' error number


def is_open_elsewhere(path: Path | str) -> bool:
    """Renaming a file to its own name changes nothing, but needs the same right as replacing it."""
    try:
        os.rename(path, path)
    except OSError as error:
        return getattr(error, "winerror", None) == SHARING_VIOLATION
    return False


def why_unreadable(path: Path, error: OSError) -> str:
    """The words that follow the file's name."""
    if isinstance(error, PermissionError) and is_open_elsewhere(path):
        return "is open in another program, such as Excel, and cannot be read. Close it there, and try again."
    return f"cannot be read: {error.strerror}."


def must_be_closed(path: Path | str) -> str:
    return (
        f"{Path(path).as_posix()} is open in another program, such as Excel or Word, so it was left as it is."
        " Close it there, and try again."
    )


def read_as_saved(path: Path) -> str:
    return (
        f"{path.as_posix()} is open in another program, such as Excel. It is read as it was last saved, so"
        " save any changes first."
    )


def explanation(error: Exception) -> str:
    """Empty unless an open file caused this error, of which Windows says only that access is denied."""
    if isinstance(error, PermissionError):
        for path in (error.filename2, error.filename):
            if path and is_open_elsewhere(path):
                return must_be_closed(path)
    return ""
