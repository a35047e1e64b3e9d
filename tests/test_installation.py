"""The wheel, use as a module, and the cluster profiles."""

import os
import subprocess
import sys
import sysconfig
import zipfile

import pytest
import yaml

from support import QUICK, ROOT, fish_table, fits_in

TABLE = "results/creek/tables/model_comparison.csv"


def test_the_wheel_runs_by_itself_and_writes_nothing_there(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    (wheel,) = tmp_path.glob("*.whl")
    assert all(name.startswith("broodline") for name in zipfile.ZipFile(wheel).namelist())
    # A new environment that borrows this one's libraries, but not its link to the checkout.
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "env"], check=True)
    (site,) = tmp_path.glob("env/lib/*/site-packages")
    python = tmp_path / "env/bin/python"
    install = [
        sys.executable,
        "-m",
        "pip",
        "--python",
        python,
        "install",
        "-q",
        "--no-deps",
        "--no-index",
        wheel,
    ]
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    subprocess.run(install, check=True, env=env)
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    installed = {path: path.stat().st_mtime_ns for path in site.rglob("*")}

    def broodline(*arguments, cwd=tmp_path):
        return subprocess.run(
            [tmp_path / "env/bin/broodline", *arguments], cwd=cwd, env=env, capture_output=True, text=True
        )

    assert broodline("init", "new").returncode == 0
    assert "nothing was changed" in broodline("init", "new").stderr
    done = broodline("run", "--config", f"sampler={QUICK}", "engine=embedded", cwd=tmp_path / "new")

    assert done.returncode == 0, done.stderr[-3000:]
    assert str(site / "broodline/bundle/profiles/default") in done.stderr
    assert "simulated" in (tmp_path / "new/results/my_stock/report.html").read_text()
    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == installed


def test_another_workflow_can_load_ours(project):
    project.study(table=fish_table(12))
    settings = yaml.safe_load((project.root / "config/config.yaml").read_text())
    project.write("config/config.yaml", {"salmon": settings, "unrelated": 1})
    project.write(
        "Snakefile",
        f'''configfile: "config/config.yaml"

rule mine:
    input: "{TABLE}"
    output: "copy.csv"
    shell: "cp {{input}} {{output}}"

module broodline:
    snakefile: "{ROOT / "Snakefile"}"
    config: config["salmon"]

use rule * from broodline as salmon_*
''',
    )
    project.workflow = project.root
    assert fits_in(project.run("mine")) == ["creek/base"]
    assert (project.root / "copy.csv").read_text().startswith("model,looic")


def test_the_generic_profile_submits_fits_and_keeps_retrieval_local(project):
    project.study(table=fish_table(12))
    qsub = project.write("bin/qsub", '#!/bin/bash\necho "$@" >> submitted\nbash "${@: -1}" >&2\necho $$\n')
    qsub.chmod(0o755)
    path = f"{qsub.parent}{os.pathsep}{os.environ['PATH']}"

    project.run(TABLE, "--profile", str(ROOT / "workflow/profiles/cluster"), env={"PATH": path})

    compiled, fitted = (project.root / "submitted").read_text().splitlines()
    assert "compile" in compiled and ".fit." in fitted
    assert "select=1:ncpus=1:mem=" in fitted and "walltime=300" in fitted


@pytest.mark.skipif(sys.platform != "linux", reason="the script is for Debian")
def test_the_slurm_script_leaves_an_existing_set_up_alone():
    env = {**os.environ, "SLURM_CONF": "/somewhere/slurm.conf"}
    done = subprocess.run([ROOT / "tests/slurm/run.sh"], env=env, capture_output=True, text=True)
    assert done.returncode == 2
    assert "will not touch" in done.stderr
