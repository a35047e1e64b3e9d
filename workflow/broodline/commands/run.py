"""broodline run"""

import argparse
import os
import re
import sys
from pathlib import Path

from broodline.errors import InputError
from broodline.pipeline.locks import clear_stale
from broodline.project.layout import WORKFLOW
from broodline.project.settings import CONFIG


def main(arguments: list[str]) -> None:
    """Become Snakemake, on the installed workflow and all cores unless told otherwise."""
    pointed = any(re.match(r"--config|--directory|-[Cd]|--help|-h", word) for word in arguments)
    if not CONFIG.is_file() and not pointed:
        raise InputError(
            f"There is no {CONFIG} here. Go to a project folder, or start one: broodline init DIR"
        )
    peek = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    peek.add_argument("-d", "--directory", type=Path, default=Path())
    peek.add_argument(
        "-n",
        "-h",
        "--dry-run",
        "--dryrun",
        "--help",
        "--unlock",
        "--nolock",
        dest="lockless",
        action="store_true",
    )
    given, _ = peek.parse_known_args([word for word in arguments if not re.match(r"-[nh]\w", word)])
    if not given.lockless and (said := clear_stale(given.directory)):
        print(said, file=sys.stderr, flush=True)
    words = [
        _bundled(word) if before == "--profile" else word
        for before, word in zip(["", *arguments], arguments, strict=False)
    ]
    if not any(re.match(r"--cores|--jobs|--profile|-[cj](\d*|all)$", word) for word in words):
        words += ["--cores", "all"]
    os.execv(
        sys.executable,
        [sys.executable, "-m", "snakemake", *words, "--snakefile", str(WORKFLOW / "Snakefile")],
    )


def _bundled(profile: str) -> str:
    """`slurm` and `workflow/profiles/slurm` name the installed profile, unless the project has its own."""
    shipped = WORKFLOW / "workflow" / "profiles" / profile.removeprefix("workflow/profiles/")
    return str(shipped) if shipped.is_dir() and not Path(profile).exists() else profile
