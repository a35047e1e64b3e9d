"""Writing files whole or not at all, and naming content by checksum."""

import contextlib
import hashlib
import json
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from broodline.errors import InputError

Json = dict[str, Any]
PARTIAL = ".*.partial"  # the files that a kill in the middle of `write` leaves
PATIENCE = 3.0 if sys.platform == "win32" else 0.0  # seconds to wait for a file that is in use
_records: list[set[Path]] = []


@contextlib.contextmanager
def recording() -> Iterator[set[Path]]:
    """Gather each path that is given to `write` or `update` in the block."""
    _records.append(written := set[Path]())
    try:
        yield written
    finally:
        _records.pop()


@contextlib.contextmanager
def unrecorded() -> Iterator[None]:
    """Hide what the block writes from the recordings around it."""
    outer = _records.copy()
    _records.clear()
    try:
        yield
    finally:
        _records.extend(outer)


def _record(path: Path) -> None:
    for written in _records:
        written.add(path)


def write(path: Path, content: bytes | memoryview | str) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves no half of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        with partial.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        replace(partial, path)
    finally:
        partial.unlink(missing_ok=True)
    _record(path)


def replace(source: Path, target: Path) -> None:
    """Move a file over any other. On Windows a reader, such as a virus scanner, holds either for a moment."""
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        with contextlib.suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(0.05)
    source.replace(target)


def update(path: Path, content: str | bytes) -> None:
    """Write a file only if it would change: jobs that read it rerun on its time stamp."""
    data = content.encode() if isinstance(content, str) else content
    if not path.is_file() or path.read_bytes() != data:
        write(path, data)
    _record(path)


def to_json(value: Any) -> str:
    """JSON text of plain and NumPy values."""
    return json.dumps(value, default=lambda array: array.tolist())


def read_json(path: Path | str) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except ValueError as error:
        raise InputError(f"{path} is damaged. Delete it and run again to make it anew.") from error


def checksum(content: bytes | str) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def seed_for(*parts: object) -> int:
    """A seed that depends on these values alone, not on what else is run or in what order."""
    return int(checksum(to_json(parts))[:7], 16)
