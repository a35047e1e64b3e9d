"""The PBS and SGE profile, against stand-in commands."""

import os
import shutil
import subprocess
import sys

import pytest

from stand_ins import script
from support import ROOT, Project, fish_table, populations_table

PROFILE = ROOT / "workflow/profiles/cluster"


def test_a_job_killed_for_time_is_tried_again_with_more_from_a_path_with_a_space(tmp_path):
    project, profile = Project(tmp_path / "my stocks"), tmp_path / "my profile"
    shutil.copytree(PROFILE, profile)
    project.study(table=fish_table(12))
    script(project.root / "bin/qstat", 'echo "job_state = F"; echo "Exit_status = $(cat "status.${@: -1}")"')
    env = script(
        project.root / "bin/qsub",
        """echo "$@" >> submitted
        if [[ $* == *walltime=300* ]]; then (exit 137); else bash "${@: -1}" >&2; fi
        echo $? > status.$$; echo $$""",
    )
    table = "results/creek/tables/model_comparison.csv"

    project.run(
        table, "--profile", str(profile), "--seconds-between-status-checks", "1", env=env, timeout=200
    )

    compiled, killed, fitted = (project.root / "submitted").read_text().splitlines()
    assert "compile" in compiled and ".fit." in killed
    assert "select=1:ncpus=1:mem=" in fitted and "walltime=600" in fitted


def test_populations_with_hindcasts_finish_and_each_is_assessed_and_drawn_in_one_job(project):
    project.study(table=populations_table(2, 14), hindcast_years=2, figures="main", pdf=False)
    script(project.root / "bin/qstat", 'echo "job_state = F"; echo "Exit_status = $(cat "status.${@: -1}")"')
    env = script(
        project.root / "bin/qsub",
        """grep -o -e '--allowed-rules [a-z ]*' "${@: -1}" >> submitted
        bash "${@: -1}" >&2; echo $? > status.$$; echo $$""",
    )

    project.run("--profile", str(PROFILE), "--seconds-between-status-checks", "1", env=env, timeout=400)

    rules = [sorted(line.split()[1:]) for line in (project.root / "submitted").read_text().splitlines()]
    assert rules.count(["assess", "present"]) == 3 and ["assess"] not in rules
    assert len(list(project.root.glob("results/creek/populations/*/work/hindcasts/*.json"))) == 4
    assert len(list(project.root.glob("results/creek/**/report.html"))) == 3


def test_a_python_in_a_path_with_a_space_is_refused_before_any_job_is_submitted(project):
    project.study(table=fish_table(12))
    (project.root / "my python").symlink_to(sys.prefix)
    env = {**os.environ, **script(project.root / "bin/qsub", "touch submitted")}
    command = [project.root / "my python/bin/python", *project.command("--profile", str(PROFILE))[1:]]
    done = subprocess.run(command, env=env, capture_output=True, text=True, timeout=200)
    assert done.returncode and "has a space" in done.stderr and not (project.root / "submitted").exists()


@pytest.mark.parametrize(
    ("sge", "qstat", "expected"),
    [
        ("", "echo '    job_state = Q'", "running"),
        ("", "echo 'Connection refused'; exit 1", "running"),
        (
            "",
            "[[ $1 == -x ]] || { echo 'Job has finished'; exit 35; }; echo 'job_state = F Exit_status = -29'",
            "failed",
        ),
        ("", "echo 'job_state = C exit_status = 0'", "success"),
        ("", "echo 'qstat: Unknown Job Id 7'; exit 153", "success"),
        ("/sge", "echo 'job_number: 7'", "running"),
        ("/sge", "echo 'error reason 1: no such folder'", "failed"),
        ("/sge", "echo 'Following jobs do not exist: 7'; exit 1", "failed"),
        ("/sge", "echo 'unable to contact qmaster'; exit 1", "running"),
    ],
)
def test_what_each_scheduler_says(tmp_path, sge, qstat, expected):
    script(tmp_path / "qacct", "echo 'exit_status  137'")
    script(tmp_path / "qdel", "echo deleted")
    env = {**os.environ, **script(tmp_path / "qstat", qstat), "SGE_ROOT": sge}
    assert (
        subprocess.run([PROFILE / "status.sh", "7"], env=env, capture_output=True, text=True).stdout
        == f"{expected}\n"
    )
