"""CPU time to a report, against an earlier commit: python -m benchmarks.against_release [COMMIT [CASE...]].

Both run from nothing, with this environment's libraries and the embedded engine, one after the other.
"""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from broodline.project.layout import WORKFLOW
from broodline.project.settings import Settings


def spent() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def seconds(code: Path, case: str) -> float:
    mirror = next((Path(name).resolve() for name in Settings.of_project().mirrors if Path(name).is_dir()), "")
    environment = {**os.environ, "PYTHONPATH": str(code / "workflow"), "BROODLINE_MIRROR": str(mirror)}
    subprocess.run([sys.executable, "-m", "compileall", "-q", code / "workflow"], check=True)
    with tempfile.TemporaryDirectory() as folder:

        def broodline(*words: str) -> None:
            command = [sys.executable, "-m", "broodline", *words]
            subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)

        broodline("init", ".")
        study = [] if case == "starter" else [f"studies=[{code}/config/studies/{case}.yaml]"]
        before = spent()
        broodline("run", "--cores", "2", "--config", "engine=embedded", *study)
        return spent() - before


def main(commit: str = "153bdee", *cases: str) -> None:
    with tempfile.TemporaryDirectory() as name:
        archive = subprocess.run(["git", "-C", WORKFLOW, "archive", commit], check=True, capture_output=True)
        subprocess.run(["tar", "-x", "-C", name], input=archive.stdout, check=True)
        for case in cases or ("starter", "willamette"):
            then, now = seconds(Path(name), case), seconds(WORKFLOW, case)
            print(
                f"{case}: {then:.0f} CPU s at {commit}, {now:.0f} s now: {now / then:.2f} times", flush=True
            )


if __name__ == "__main__":
    main(*sys.argv[1:])
