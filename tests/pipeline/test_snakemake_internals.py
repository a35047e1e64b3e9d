"""What we lean on in Snakemake is still there. test_clusters.py tries the status command, and
test_never_stuck.py the forcing of a job.
"""

import subprocess
import sys

import pytest

SNAKEFILE = """
from broodline.pipeline.snakemake_internals import lift_local_rate_limit

onstart:
    had = workflow.scheduler.job_rate_limiter is not None
    lift_local_rate_limit(workflow)
    print("limited:", had, workflow.scheduler.job_rate_limiter is not None)

rule all:
    output: touch("done")
"""


@pytest.mark.parametrize(("flags", "kept"), [([], False), (["--max-jobs-per-timespan", "2/1s"], True)])
def test_the_default_rate_limit_is_lifted_and_a_users_own_is_kept(tmp_path, flags, kept):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *flags]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert f"limited: True {kept}" in done.stdout and (tmp_path / "done").exists()
