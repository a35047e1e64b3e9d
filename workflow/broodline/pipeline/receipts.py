"""What each job wrote, so that a later run can tell whether all of it is still there and whole.

Snakemake knows only a job's declared outputs, takes any that exists for sound, and does not make a missing
one again while its consumers are up to date. So each job leaves a receipt, named after its first output, with
the checksum of every file that it wrote. Receipts lie in the study's own folder, and move with it.
"""

import contextlib
import hashlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import cache
from pathlib import Path

from broodline.errors import InputError
from broodline.project import files

RECEIPTS = ".receipts"


@dataclass(frozen=True)
class Stamp:
    """A file as its job left it."""

    size: int
    modified: int  # nanoseconds
    sha256: str

    @classmethod
    def of(cls, path: Path) -> "Stamp":
        found = path.stat()
        return cls(
            found.st_size, found.st_mtime_ns, _checksum(path.absolute(), found.st_size, found.st_mtime_ns)
        )

    def fits(self, path: Path) -> bool:
        """The file is read only if its date has changed, as when a project is copied."""
        try:
            found = path.stat()
            return found.st_size == self.size and (
                found.st_mtime_ns == self.modified or Stamp.of(path).sha256 == self.sha256
            )
        except OSError:
            return False


@contextlib.contextmanager
def keeping(output: Path) -> Iterator[set[Path]]:
    """Make the receipt of the work in the block, and give the files written so far.

    Until the block has ended well the receipt is empty, which marks the job as cut off.
    """
    home, receipt = _home(output), _receipt(output)
    _save(receipt, home, {})
    with files.recording() as written:
        yield written
    own = sorted(path for path in {*written, output} if path.is_relative_to(home) and path.is_file())
    _save(receipt, home, {path: Stamp.of(path) for path in own})


def is_whole(output: Path) -> bool:
    """Whether the job that makes this output finished, and all that it wrote is as it left it."""
    stamps = _load(_receipt(output), _home(output)) or {}
    return bool(stamps) and all(stamp.fits(path) for path, stamp in stamps.items())


def is_cut_off(output: Path) -> bool:
    """Whether the job that makes this output began, and did not end well."""
    return _load(_receipt(output), _home(output)) == {}


def is_whole_sample(output: Path) -> bool:
    """Sampling can take hours, so what was sampled before there were receipts is kept if it opens."""
    if _load(_receipt(output), _home(output)) is not None:
        return is_whole(output)
    try:
        if output.suffix == ".nc":
            import h5py

            h5py.File(output).close()
        else:
            files.read_json(output)
    except (OSError, InputError):
        return False
    return True


def altered(home: Path) -> list[Path]:
    """The files that are not as any job left them: damaged, or edited by the user."""
    sound: dict[Path, bool] = {}
    for receipt in _receipts_in(home):
        for path, stamp in (_load(receipt, home) or {}).items():
            sound[path] = sound.get(path, False) or stamp.fits(path)
    return [path for path, fits in sound.items() if not fits and path.is_file()]


def renew_dates(home: Path) -> None:
    """Snakemake dates each output anew when its job ends. Note that, or every later run would read it."""
    for receipt in _receipts_in(home):
        stamps = _load(receipt, home) or {}
        renewed = {
            path: Stamp(stamp.size, path.stat().st_mtime_ns, stamp.sha256) if stamp.fits(path) else stamp
            for path, stamp in stamps.items()
        }
        if renewed != stamps:
            _save(receipt, home, renewed)


def _home(output: Path) -> Path:
    """results/<study>, or results/ for the index."""
    return Path(*output.parent.parts[:2])


def _receipt(output: Path) -> Path:
    home = _home(output)
    return home / RECEIPTS / f"{output.relative_to(home)}.receipt"


def _receipts_in(home: Path) -> list[Path]:
    return sorted((home / RECEIPTS).rglob("*.receipt"))


def _save(receipt: Path, home: Path, stamps: dict[Path, Stamp]) -> None:
    plain = {path.relative_to(home).as_posix(): asdict(stamp) for path, stamp in stamps.items()}
    files.write(receipt, files.to_json(plain))


def _load(receipt: Path, home: Path) -> dict[Path, Stamp] | None:
    """None if there is no receipt that can be read."""
    try:
        return {home / name: Stamp(**stamp) for name, stamp in files.read_json(receipt).items()}
    except (OSError, InputError, AttributeError, TypeError):
        return None


@cache
def _checksum(path: Path, size: int, modified: int) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
