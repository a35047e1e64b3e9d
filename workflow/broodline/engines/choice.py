"""Which engine to use, and the identity of what it builds. Light enough for the Snakefile."""

import os
import re
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from broodline.errors import InputError
from broodline.project.files import checksum
from broodline.project.layout import STAN, WORKFLOW

OLDEST_CMDSTAN = (2, 33)
OLDEST_FOR_CMDSTANPY_2 = (2, 37)


@dataclass(frozen=True)
class Choice:
    name: str
    version: str
    reason: str

    def build_name(self, program: str) -> str:
        """A name that changes when the program, one of its includes or the engine does."""
        return f"{program}-{self.name}-{checksum(program_source(program) + self.version)[:12]}"


def program_source(program: str) -> str:
    """A Stan program with its includes in place."""

    def expand(path: Path) -> str:
        include = re.compile(r"^[ \t]*#include +(\S+)$", re.MULTILINE)
        return include.sub(lambda match: expand(STAN / "include" / match[1]), path.read_text())

    return expand(STAN / f"{program}.stan")


def choose_engine(setting: str) -> Choice:
    reason = "set in the configuration"
    if setting != "embedded":
        try:
            found = ".".join(map(str, _usable_cmdstan()))
            return Choice(
                "cmdstan", f"CmdStan {found}", reason if setting == "cmdstan" else "it is installed"
            )
        except InputError as error:
            if setting == "cmdstan":
                raise InputError(f"engine is cmdstan, but {error}. Or set `engine: embedded`.") from error
            reason = str(error)
    try:
        return Choice("embedded", f"stanli {version('stanli')}", reason)
    except PackageNotFoundError:
        raise InputError(
            f"The embedded engine is needed ({reason}), but stanli is not installed. Install it (pip install"
            " stanli; it needs glibc 2.28), or use CmdStan."
        ) from None


def left_to_conda(setting: str) -> Choice:
    """Jobs in a conda environment choose there, from what it has and not from what is out here."""
    recipe = checksum((WORKFLOW / "environment.yml").read_bytes())[:12]
    return Choice(setting, f"the engine of conda environment {recipe}", f"`engine` is {setting}")


def _usable_cmdstan() -> tuple[int, ...]:
    """The version of the CmdStan that cmdstanpy would use, found without importing it."""
    named = os.environ.get("CMDSTAN")
    folders = [Path(named)] if named else list(Path.home().glob(".cmdstan/cmdstan-*"))
    versions = []
    for folder in folders:
        if (folder / "makefile").is_file() and any(folder.glob("bin/stanc*")):
            match = re.search(r"CMDSTAN_VERSION := (\d+)\.(\d+)\.(\d+)", (folder / "makefile").read_text())
            versions += [tuple(map(int, match.groups()))] if match else []
    if not versions:
        raise InputError("no CmdStan was found in CMDSTAN or ~/.cmdstan (environment.yml installs one)")
    found = max(versions)
    if found < OLDEST_CMDSTAN:
        raise InputError(f"CmdStan {found[0]}.{found[1]} is too old: install 2.33 or later")
    if found < OLDEST_FOR_CMDSTANPY_2 and not version("cmdstanpy").startswith("1."):
        raise InputError(f"CmdStan {found[0]}.{found[1]} needs cmdstanpy 1.3: pip install 'cmdstanpy<2'")
    return found
