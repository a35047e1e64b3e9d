"""Starting the process from which a run's jobs are forked: see broodline/server.py."""

import atexit
import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from broodline.pipeline.launch import SERVER
from broodline.project.layout import LAUNCH

# glibc would hand each large array back to the system, and then pay to have the next one mapped and zeroed.
KEEP_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(16 * 2**20), "MALLOC_TRIM_THRESHOLD_": str(64 * 2**20)}


def start() -> None:
    """Serve this process's jobs until it ends. Forking is safe with these libraries only on Linux."""
    if sys.platform != "linux" or not hasattr(os, "fork"):
        return
    with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX) as listener:
        folder = tempfile.mkdtemp(prefix="broodline-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
        listener.bind(address := str(Path(folder, "jobs")))
        listener.listen(socket.SOMAXCONN)
        command = [
            sys.executable,
            "-P",
            str(LAUNCH),
            "--serve",
            str(listener.fileno()),
        ]
        server = subprocess.Popen(
            command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=KEEP_MEMORY | dict(os.environ)
        )
        atexit.register(server.communicate)
        os.environ[SERVER] = address
