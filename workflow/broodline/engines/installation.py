"""Finding CmdStan as cmdstanpy would, without importing it. Light enough for the Snakefile."""

import os
import platform
import re
from pathlib import Path
from typing import NamedTuple


class Installation(NamedTuple):
    version: tuple[int, ...]
    folder: Path


def executable_suffix() -> str:
    """Windows runs a program only if its name has this ending."""
    return ".exe" if platform.system() == "Windows" else ""


def find_cmdstan() -> Installation | None:
    """The one that CMDSTAN names, or else the newest in ~/.cmdstan."""
    named = os.environ.get("CMDSTAN")
    found = []
    for folder in [Path(named)] if named else Path.home().glob(".cmdstan/cmdstan-*"):
        if (folder / "makefile").is_file() and (folder / f"bin/stanc{executable_suffix()}").is_file():
            makefile = (folder / "makefile").read_text(errors="replace")
            if match := re.search(r"CMDSTAN_VERSION := (\d+)\.(\d+)\.(\d+)", makefile):
                found.append(Installation(tuple(map(int, match.groups())), folder))
    return max(found, default=None)


def loading_environment() -> dict[str, str]:
    """The variables with which to run a compiled program. Windows finds its TBB library only through PATH."""
    variables = dict(os.environ)
    if platform.system() == "Windows" and (cmdstan := find_cmdstan()):
        library = variables.get("STAN_TBB") or str(cmdstan.folder / "stan/lib/stan_math/lib/tbb")
        variables["PATH"] = f"{library};{variables.get('PATH', '')}"
    return variables
