"""A folder of CmdStan's compiled programs that projects share: the setting `program_cache`."""

import contextlib
import logging
import os
import platform
import re
import shutil
import sqlite3
import subprocess
from collections.abc import Iterator
from pathlib import Path

from broodline.engines import compiling
from broodline.engines.installation import find_cmdstan, loading_environment
from broodline.errors import InputError
from broodline.project import files

# The variables that CmdStan's makefiles and the compilers read.
READ_BY_MAKE = re.compile(r"(CXX|CPPFLAGS|LDFLAGS|LDLIBS|STAN|TBB_|CPATH|CPLUS_|LIBRARY_PATH|MACOSX_).*|O")
log = logging.getLogger(__name__)


def build(source: str, target: Path, folder: Path) -> None:
    """Copy the program from the folder, or else compile it and leave a copy there.

    The project keeps its own copy, so the folder may be emptied at any time.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"config: program_cache is {folder}, which cannot be made a folder ({error.strerror})."
            " Name another, or remove the setting."
        ) from error
    kept = folder / f"{target.stem}-{key(source)}{target.suffix}"
    with _alone(kept.with_suffix(".lock")):
        if _take(kept, target):
            log.info("The program was copied from %s.", kept)
            return
        compiling.build(source, target)
        try:
            with files.unrecorded():
                files.write(kept, content := target.read_bytes())
                files.write(kept.with_suffix(".sha256"), files.checksum(content))
        except OSError as error:  # the folder may be full, or another user's
            log.warning("The program could not be kept in %s (%s).", folder, error.strerror)


def key(source: str) -> str:
    """A checksum of all that decides the executable, and the machines on which it loads."""
    cmdstan = find_cmdstan()
    assert cmdstan, "the engine has been chosen by now"
    makefiles = [cmdstan.folder / "make/local", Path.home() / ".config/stan/make.local"]
    options = [path.read_text(errors="replace") for path in makefiles if path.is_file()]
    options += [
        f"{name}={value}" for name, value in sorted(os.environ.items()) if READ_BY_MAKE.fullmatch(name)
    ]
    named = re.findall(r"^\s*CXX\s*[:?]?=\s*(.+)", "\n".join(options), re.MULTILINE)
    compilers = {"g++", "clang++", *" ".join(named).split()}
    recipe = Path(compiling.__file__)
    parts = {
        "source": source,
        "recipe": [
            files.checksum(path.read_bytes()) for path in (recipe, *sorted(recipe.parent.glob("*.hpp")))
        ],
        "cmdstan": [cmdstan.version, str(cmdstan.folder.resolve())],  # the program loads libraries from there
        "options": options,
        "compilers": [_version_of(name) for name in sorted(compilers) if shutil.which(name)],
        "system": [platform.system(), platform.machine(), platform.libc_ver(), platform.mac_ver()[0]],
        "processor": platform.node() if "=native" in " ".join(options) else "",  # as in -march=native
    }
    return files.checksum(files.to_json(parts))[:16]


def _version_of(compiler: str) -> str:
    return subprocess.run([compiler, "--version"], capture_output=True, text=True, errors="replace").stdout


def _take(kept: Path, target: Path) -> bool:
    """Whether the folder had the program, whole, and its copy runs here."""
    try:
        content = kept.read_bytes()
        if files.checksum(content).encode() != kept.with_suffix(".sha256").read_bytes():
            return False
        files.write(target, content)
        target.chmod(0o755)
        subprocess.run(
            [target.absolute(), "info"], env=loading_environment(), capture_output=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        target.unlink(missing_ok=True)
        return False
    return True


@contextlib.contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """Wait while another project compiles this program.

    SQLite's lock works on every system, and ends with a process that is killed. Where a folder cannot be
    locked, both projects compile. That only wastes time, as each file is replaced in one step.
    """
    with contextlib.ExitStack() as held:
        with contextlib.suppress(sqlite3.Error):
            database = sqlite3.connect(lock, timeout=1, isolation_level=None)
            held.callback(database.close)
            while not _locked(database):  # a second at a time, so that Ctrl-C is heard
                pass
        yield


def _locked(database: sqlite3.Connection) -> bool:
    try:
        database.execute("BEGIN EXCLUSIVE")
    except sqlite3.OperationalError as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return False
        raise
    return True
