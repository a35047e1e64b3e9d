"""The `broodline` command."""

import argparse
import io
import sys
from importlib import import_module
from pathlib import Path

from broodline import __version__
from broodline.errors import InputError
from broodline.project import open_files


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(prog="broodline", description="Salmon integrated population models.")
    top.add_argument("--version", action="version", version=f"broodline {__version__}")
    commands = top.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="start a project folder with a commented study")
    init.add_argument("folder", type=Path)
    init.add_argument(
        "--from", dest="sources", type=Path, nargs="+", metavar="TABLE", help="write it for these tables"
    )
    init.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook that holds the table")
    check = commands.add_parser("check", help="check a study and print its table as tidy CSV; fit nothing")
    check.add_argument("study", help="a study file, or the name of one in config/studies")
    check.add_argument("--tidy", type=Path, metavar="FILE", help="also write the tidy fish table, as CSV")
    output = check.add_mutually_exclusive_group()
    output.add_argument("--table", help="which table to print, for a study that has several")
    output.add_argument(
        "--json",
        action="store_true",
        dest="as_json",
        help="print the problems and notes for a program to read",
    )
    commands.add_parser("run", help="fit the studies here, and write their reports")
    app = commands.add_parser("app", help="work on a project in the browser")
    app.add_argument(
        "folder", nargs="?", type=Path, default=Path(), metavar="DIR", help="by default, this one"
    )
    app.add_argument("--port", type=int, default=0, metavar="N", help="by default, any that is free")
    app.add_argument("--no-browser", action="store_true", help="only print the address")
    refresh = commands.add_parser("refresh", help="download live sources again and say what changed")
    refresh.add_argument("studies", nargs="*", help="by default, those in config/config.yaml")
    refresh.add_argument(
        "--accept-losses", action="store_true", help="even if a download lacks days now held"
    )
    return top


def _write_unicode() -> None:
    """Windows writes to a file or a pipe in a code page, which lacks the minus sign and many letters."""
    for stream in (sys.stdout, sys.stderr):
        if sys.platform == "win32" and isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    _write_unicode()
    passed_on = {"command": "run", "arguments": arguments[1:]}
    options = passed_on if arguments[:1] == ["run"] else vars(parser().parse_args(arguments))
    try:
        import_module(f"broodline.commands.{options.pop('command')}").main(**options)
    except (InputError, OSError) as error:
        print(open_files.explanation(error) or error, file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Stopped. Run the same command again to go on from here.", file=sys.stderr)
        return 130  # the shell's exit status for Ctrl-C
    return 0
