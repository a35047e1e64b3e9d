"""Runs of the app that wait at a chosen step, so that a test can stop one there whatever the machine's speed.

As a script, this stands in for launch.py: it is the `broodline` command, or the server of its jobs. All the
runs of a test share one server, which spares them their imports.
"""

import contextlib
import os
import sys
import tempfile
import time
from pathlib import Path
from unittest import mock

from broodline.pipeline import serving

HOLD, HELD = Path("hold.txt"), Path("held.txt")  # in the project: the step to wait at, and who waits there


def start_server():
    """Its address."""
    with contextlib.chdir(tempfile.gettempdir()), mock.patch.object(serving, "LAUNCH", __file__):
        serving.start()
    return os.environ.pop(serving.SERVER)


def serve(descriptor):
    """A job waits once it has written all its files and before it ends, when it has the most to spoil."""
    import job_server
    from broodline import server
    from broodline.pipeline import retiring

    def after_step(step, *others, tidy=retiring.after_step):
        if HOLD.is_file() and HOLD.read_text() == step:
            (mine := HELD.with_suffix(f".{os.getpid()}")).write_text(str(os.getpid()))
            mine.replace(HELD)
            time.sleep(600)
        tidy(step, *others)

    job_server.spare_repeated_work()
    retiring.after_step = after_step
    server.serve(descriptor)


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parent))
    if sys.argv[1] == "--serve":
        serve(int(sys.argv[2]))
        os._exit(0)
    from broodline import cli

    serving.start = lambda: None
    sys.exit(cli.main(sys.argv[2:]))
