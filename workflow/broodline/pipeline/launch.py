"""What every rule runs: `python -P launch.py LOG STEP ARGUMENT...`.

It loads the package that it lies in, and nothing that lies beside that. So a job runs the same code as
Snakemake does, in a conda environment that has no Broodline and gets no PYTHONPATH.
"""

import _signal  # built in, and so in force before any slower import can be interrupted

if __name__ == "__main__":  # Ctrl-C ends a job with no traceback
    _signal.signal(_signal.SIGINT, _signal.SIG_DFL)

import _socket  # with marshal, in place of socket and json, which would double the time that this takes
import marshal
import os
import sys

SERVER = "BROODLINE_SERVER"  # the socket of server.py, where a run has one
QUIET = "BROODLINE_QUIET"  # set where our console shows why a job failed
PROJECT = "BROODLINE_PROJECT"  # the folder in which a job must run
INTERRUPTED = 130  # the shell's exit status for Ctrl-C


def load_package() -> None:
    import importlib.util

    path = os.path.join(os.path.dirname(os.path.dirname(__file__)), "__init__.py")
    spec = importlib.util.spec_from_file_location("broodline", path)
    assert spec and spec.loader
    sys.modules["broodline"] = package = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(package)


def served(arguments: list[str]) -> int | None:
    """The job's exit status, or None if no server took it."""
    server = _socket.socket(_socket.AF_UNIX)
    with open(server.fileno(), "rb", closefd=False) as replies:
        try:
            server.connect(os.environ[SERVER])
            server.sendall(marshal.dumps([os.getcwd(), dict(os.environ), arguments]))
            if not replies.readline():
                return None
        except OSError:
            return None
        status = int(replies.readline() or 1)
    return status if status >= 0 else 128 - status  # as a shell reports a signal


def main(first: str, *others: str) -> int:
    if (
        not first.startswith("--")
        and SERVER in os.environ
        and (status := served([first, *others])) is not None
    ):
        return status
    from importlib import import_module

    _signal.signal(_signal.SIGINT, _signal.default_int_handler)  # from here on there are files to tidy
    load_package()
    if first == "--":  # the `broodline` command, for broodline.fit
        return import_module("broodline.cli").main(list(others))
    if first == "--serve":
        import_module("broodline.server").serve(int(others[0]))
        os._exit(0)  # unloading every library would only take time
    if sys.platform == "win32":  # cmd.exe leaves a folder on the network, such as \\server\share
        os.chdir(os.environ.get(PROJECT, "."))
    return import_module("broodline.jobs").main(first, *others)


def show_cause(log: str) -> None:
    """Snakemake is about to print the job's command, which a reader should not have to get past."""
    load_package()
    from broodline.pipeline.outcome import cause_in

    if cause := cause_in(log):
        print(f"\n{cause}\n", file=sys.stderr)


if __name__ == "__main__":
    try:
        status = main(*sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status == 1 and not sys.argv[1].startswith("--") and not os.environ.get(QUIET):
        show_cause(sys.argv[1])
    sys.exit(status)
