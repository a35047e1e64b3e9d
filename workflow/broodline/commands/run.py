"""broodline run"""

import argparse
import atexit
import gc
import re
import signal
import sys
from pathlib import Path

from broodline.errors import InputError
from broodline.pipeline import access, watching
from broodline.pipeline.locks import clear_stale
from broodline.project.layout import SNAKEFILE, WORKFLOW
from broodline.project.settings import CONFIG


def parser() -> argparse.ArgumentParser:
    """Our few options. All but --verbose are Snakemake's too, and go on to it."""
    ours = argparse.ArgumentParser(
        prog="broodline run",
        usage="%(prog)s [TARGET ...] [options]",
        description="Fit the studies in config/config.yaml and write their reports.",
        epilog="A TARGET is check, tables, memo, word, excel, pdf, calibrate or a file of results. "
        "Any other option goes to Snakemake: `snakemake --help` lists them.",
        allow_abbrev=False,
    )
    ours.add_argument("--cores", nargs="?", metavar="N", help="how many to use; by default all")
    ours.add_argument(
        "--config", nargs="*", metavar="KEY=VALUE", help="for this run, as in studies=[skagit] seed=2"
    )
    ours.add_argument(
        "--profile", metavar="NAME", help="run on a cluster: slurm, cluster (PBS, SGE) or a folder"
    )
    ours.add_argument(
        "-d", "--directory", type=Path, default=Path(), metavar="DIR", help="the project folder"
    )
    ours.add_argument("-n", "--dry-run", "--dryrun", action="store_true", help="list the jobs, and run none")
    ours.add_argument("--unlock", action="store_true", help="remove the lock that a killed run left")
    ours.add_argument("--verbose", action="store_true", help="show Snakemake's own log")
    return ours


def main(arguments: list[str]) -> None:
    """Run, and tell any follower how that ended."""
    try:
        _run(arguments)
    except SystemExit as ending:
        watching.post(watching.Bulletin(succeeded=not ending.code, ended=True))
        raise
    except Exception as error:
        watching.post(
            watching.Bulletin(ended=True, refusal=str(error) if isinstance(error, InputError) else "")
        )
        raise


def _run(arguments: list[str]) -> None:
    """Become Snakemake, on the installed workflow and all cores unless told otherwise."""
    given, _ = parser().parse_known_args([re.sub(r"^-n\w+$", "-n", word) for word in arguments])
    pointed = any(re.match(r"--config|--directory|-[Cd]", word) for word in arguments)
    if not CONFIG.is_file() and not pointed:
        raise InputError(
            f"There is no {CONFIG} here. Go to a project folder, or start one: broodline init DIR"
        )
    access.require_writable(given.directory)
    access.place_caches(given.directory)
    if not (given.dry_run or given.unlock or "--nolock" in arguments) and (
        said := clear_stale(given.directory)
    ):
        print(said, file=sys.stderr, flush=True)
    words = [
        _bundled(word) if before == "--profile" else word
        for before, word in zip(["", *arguments], arguments, strict=False)
        if word != "--verbose"
    ]
    if not any(re.match(r"--cores|--jobs|--profile|-[cj](\d*|all)$", word) for word in words):
        words += ["--cores", "all"]
    words += ["--snakefile", str(SNAKEFILE)]
    gc.set_threshold(50_000)  # or a sixth of Snakemake's start goes on searching its modules for garbage
    atexit.register(gc.freeze)  # and its end on the same
    if given.verbose or any(
        re.match(r"--logger|--quiet|--debug|--printshellcmds|-[qp]$", word) for word in words
    ):
        from snakemake import cli

        cli.main(words)
    else:
        _with_console(words)


def _with_console(words: list[str]) -> None:
    from snakemake import cli
    from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

    from broodline.pipeline import console

    def interrupt(*_: object) -> None:
        console.interrupted.set()
        raise KeyboardInterrupt

    LoggerPluginRegistry().register_plugin("broodline", console)
    signal.signal(signal.SIGINT, interrupt)
    try:
        cli.main([*words, "--logger", "broodline"])
    finally:
        if console.interrupted.is_set():  # Snakemake would end as if a job had failed
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            raise KeyboardInterrupt


def _bundled(profile: str) -> str:
    """`slurm` and `workflow/profiles/slurm` name the installed profile, unless the project has its own."""
    shipped = WORKFLOW / "workflow" / "profiles" / profile.removeprefix("workflow/profiles/")
    return str(shipped) if shipped.is_dir() and not Path(profile).exists() else profile
