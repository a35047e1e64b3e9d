"""A job that is forked from the server behaves as one that is started afresh."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from broodline.pipeline import launch

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the server runs only on Linux")
HOST = """
import os
from broodline.pipeline import serving
serving.start()
print(os.environ[serving.SERVER], flush=True)
input()
"""


def until(reached):
    deadline = time.monotonic() + 60
    while not (found := reached()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


def test_numpy_is_not_loaded_before_a_job_has_asked_for_one_thread_nor_xarray_by_the_snakefile():
    code = "import sys, broodline.server; print('numpy' in sys.modules)"
    code += "; import broodline.pipeline.wiring; print('xarray' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["False", "False"]


def test_statuses_and_signals_pass_both_ways(tmp_path):
    host = subprocess.Popen(
        [sys.executable, "-c", HOST], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )
    address = host.stdout.readline().strip()
    (server,) = psutil.Process(host.pid).children()

    def job(*words):
        command = [sys.executable, "-P", launch.__file__, "job.log", *words]
        return subprocess.Popen(command, cwd=tmp_path, env={**os.environ, launch.SERVER: address})

    assert job("write_index", "index.html").wait() == 0
    assert job("write_report", "a/report.html").wait() == 1
    assert "unexpected error" in (tmp_path / "job.log").read_text()
    (tmp_path / "a/work").mkdir(parents=True)
    os.mkfifo(tmp_path / "a/work/page.json")  # a job that reads this waits
    command = job("write_report", "a/report.html")
    until(server.children)[0].kill()
    assert command.wait() == 128 + signal.SIGKILL
    command = job("write_report", "a/report.html")
    until(server.children)
    command.kill()
    until(lambda: not server.children())
    host.communicate("\n")
    assert not server.is_running() and not os.path.exists(address)
    assert job("write_index", "index.html").wait() == 0  # with no server, the command does the job
