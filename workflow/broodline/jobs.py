"""Running one step, with its log: `python -m broodline.jobs LOG STEP ARGUMENT... OUTPUT`."""

import contextlib
import errno
import gc
import logging
import os
import sys
import traceback
from importlib import import_module
from pathlib import Path

from broodline.errors import InputError
from broodline.pipeline import failures, receipts, retiring
from broodline.pipeline.failures import Failure, Kind
from broodline.pipeline.outcome import FAILURE
from broodline.project import open_files
from broodline.sources.unavailable import NotDownloaded

# One thread each: jobs are the unit of parallelism, and sums must not depend on the core count.
THREAD_POOLS = ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMEXPR")


def use_one_thread() -> None:
    os.environ.update({f"{pool}_NUM_THREADS": "1" for pool in THREAD_POOLS}, VECLIB_MAXIMUM_THREADS="1")


def cost() -> str:
    """The last line of a log, by which to set what a job asks of a cluster. CmdStan's chains are included."""
    seconds = sum(os.times()[:4])
    if sys.platform == "win32":
        import psutil

        peak = psutil.Process().memory_info().peak_wset
    else:
        import resource

        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        peak = max(usage.ru_maxrss for usage in usages) * (1 if sys.platform == "darwin" else 1024)
    return f"This job took {seconds:.2f} s of CPU and {peak / 1e6:.0f} MB of memory."


def _do(step: str, arguments: tuple[str, ...]) -> None:
    output = Path(arguments[-1])
    with receipts.keeping(output) as written:
        import_module(f"broodline.steps.{step}").run(*arguments)
        retiring.after_step(step, output, written)


def _failure(step: str, error: Exception) -> Failure:
    """For the user. The traceback of a fault of ours goes in the log."""
    if isinstance(error, InputError):
        return Failure(Kind.INPUT, str(error))
    if is_open := open_files.explanation(error):
        return Failure(Kind.MACHINE, is_open)
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return Failure(
            Kind.MACHINE, f"There is no room to write results ({error.strerror}). Free some space."
        )
    if isinstance(error, OSError) and error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return Failure(
            Kind.MACHINE,
            f"{error.filename2 or error.filename} cannot be used ({error.strerror}). Close it if it is open"
            " in another program, such as Excel, or ask for permission to write in its folder.",
        )
    print(details := "".join(traceback.format_exception(error)), end="")
    return Failure(Kind.FAULT, f"The {step} step met an unexpected error: {error}", details)


def _of_downloads(error: Exception) -> list[Failure]:
    missing = error.missing if isinstance(error, NotDownloaded) else {}
    return [
        Failure(Kind.DOWNLOAD, reason.in_words(source), f"{reason}\n{source.url}", source.name, reason.cause)
        for source, reason in missing.items()
    ]


def main(log: str, step: str, *arguments: str) -> int:
    use_one_thread()
    gc.set_threshold(20_000)  # figures and tables are made of many small objects, few of them garbage
    with (
        open(log, "w", buffering=1, encoding="utf-8") as stream,
        contextlib.redirect_stdout(stream),
        contextlib.redirect_stderr(stream),
    ):
        logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(message)s", datefmt="%H:%M:%S")
        logging.getLogger("broodline").setLevel(logging.INFO)
        try:
            failures.clear(Path(log))
            _do(step, arguments)
        except Exception as error:
            failure = _failure(step, error)
            failures.save(Path(log), _of_downloads(error) or [failure])
            print(f"{FAILURE}{failure.text}")
        else:
            print(cost())
            return 0
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
