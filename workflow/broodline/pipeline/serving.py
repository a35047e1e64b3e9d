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
        server = subprocess.Popen(command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()])
        atexit.register(server.communicate)
        os.environ[SERVER] = address
