"""Running one step, with its log: `python -m broodline.jobs LOG STEP ARGUMENT...`."""

import contextlib
import errno
import gc
import logging
import os
import sys
import traceback
from importlib import import_module

from broodline.errors import InputError
from broodline.pipeline.outcome import FAILURE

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
            import_module(f"broodline.steps.{step}").run(*arguments)
        except InputError as error:
            print(f"{FAILURE}{error}")
        except Exception as error:
            if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
                print(f"{FAILURE}There is no room to write results ({error.strerror}). Free some space.")
            else:
                traceback.print_exc()
                print(f"{FAILURE}The {step} step met an unexpected error: {error}")
        else:
            print(cost())
            return 0
    return 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
