"""Which engine to use, and the identity of what it builds. Light enough for the Snakefile."""

import re
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from broodline.engines.installation import executable_suffix, find_cmdstan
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
        suffix = executable_suffix() if self.name == "cmdstan" else ""
        return f"{program}-{self.name}-{checksum(program_source(program) + self.version)[:12]}{suffix}"


def program_and_engine(build: str) -> tuple[str, str]:
    """What a `build_name` was made from."""
    program, _, rest = build.partition("-")
    return program, rest.partition("-")[0]


def program_source(program: str) -> str:
    """A Stan program with its includes in place."""

    def expand(path: Path) -> str:
        include = re.compile(r"^[ \t]*#include +(\S+)$", re.MULTILINE)
        return include.sub(lambda match: expand(STAN / "include" / match[1]), path.read_text())

    return expand(STAN / f"{program}.stan")


def choose_engine(setting: str) -> Choice:
    """`auto` prefers the embedded engine, which gives the same answers without minutes of compiling."""
    stanli, install = _installed("stanli"), "pip install stanli; it needs glibc 2.28"
    reason = "it is the default" if stanli else "stanli is not installed"
    if setting != "auto":
        reason = "set in the configuration"
    if stanli and setting != "cmdstan":
        return Choice("embedded", f"stanli {stanli}", reason)
    if setting == "embedded":
        raise InputError(f"engine is embedded, but stanli is not installed ({install}). Or use CmdStan.")
    try:
        return Choice("cmdstan", f"CmdStan {'.'.join(map(str, _usable_cmdstan()))}", reason)
    except InputError as error:
        if setting == "cmdstan":
            raise InputError(f"engine is cmdstan, but {error}. Or set `engine: embedded`.") from error
        raise InputError(
            f"There is no engine to sample with: stanli is not installed ({install}), and {error}."
        ) from error


def left_to_conda(setting: str) -> Choice:
    """Jobs in a conda environment choose there, from what it has and not from what is out here."""
    recipe = checksum((WORKFLOW / "environment.yml").read_bytes())[:12]
    return Choice(setting, f"the engine of conda environment {recipe}", f"`engine` is {setting}")


def _installed(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def _usable_cmdstan() -> tuple[int, ...]:
    """The version of the CmdStan that cmdstanpy would compile with."""
    if not (cmdstan := find_cmdstan()):
        raise InputError("no CmdStan was found in CMDSTAN or ~/.cmdstan (environment.yml installs one)")
    found = cmdstan.version
    if found < OLDEST_CMDSTAN:
        raise InputError(f"CmdStan {found[0]}.{found[1]} is too old: install 2.33 or later")
    if found < OLDEST_FOR_CMDSTANPY_2 and not version("cmdstanpy").startswith("1."):
        raise InputError(f"CmdStan {found[0]}.{found[1]} needs cmdstanpy 1.3: pip install 'cmdstanpy<2'")
    return found
