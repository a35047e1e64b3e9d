"""The wheel, the conda environment, use as a module, and the cluster profiles."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import zipfile
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement

from broodline.engines.installation import find_cmdstan
from stand_ins import fake_cmdstan, fake_conda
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
    shutil.rmtree(tmp_path / "new/profiles")  # as in a project of an earlier release
    with (tmp_path / "new/config/studies/my_stock.yaml").open("a") as study:
        study.write("hindcast_years: 1\n")
    env |= fake_conda(tmp_path / "conda")
    first_job = "results/my_stock/work/sources.json"
    done = broodline("run", first_job, "--verbose", "--sdm", "conda", cwd=tmp_path / "new")
    assert done.returncode == 0, done.stderr[-3000:]
    assert str(site / "broodline/bundle/profiles/default") in done.stderr

    # Every step runs as under conda, in a Python that has no Broodline. But here they share their imports.
    launch = [tmp_path / "conda/env/bin/python", "-P", site / "broodline/pipeline/launch.py", "--"]
    command = [*launch, "run", "--config", f"sampler={QUICK}"]
    done = subprocess.run(command, cwd=tmp_path / "new", env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    assert "simulated" in (tmp_path / "new/results/my_stock/report.html").read_text()
    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == installed


def ranges(requirements):
    return {each.name: each.specifier for each in map(Requirement, requirements)}


def test_the_conda_environment_has_the_wheels_libraries():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = [line for extra in project["optional-dependencies"].values() for line in extra]
    wheel = ranges([f"python{project['requires-python']}", *project["dependencies"], *extras])
    environment = yaml.safe_load((ROOT / "environment.yml").read_text())
    *from_conda, last = environment["dependencies"]
    conda = ranges([*from_conda, *last["pip"]])

    conda["matplotlib"] = conda.pop("matplotlib-base")  # which comes without Qt
    del wheel["stanli"], conda["cmdstan"], conda["packaging"], conda["pip"]
    assert conda == wheel
    assert environment["channels"] == ["conda-forge"]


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


@pytest.mark.skipif(sys.platform != "linux", reason="the script is for Debian")
def test_the_slurm_script_leaves_an_existing_set_up_alone():
    env = {**os.environ, "SLURM_CONF": "/somewhere/slurm.conf"}
    done = subprocess.run([ROOT / "tests/slurm/run.sh"], env=env, capture_output=True, text=True)
    assert done.returncode == 2
    assert "will not touch" in done.stderr


def test_conda_jobs_find_broodline_and_choose_the_engine_in_their_environment(project, monkeypatch):
    project.study(table=fish_table(12))
    project.configure(engine="auto", calibration={"sbc_sets": 1})
    inside = os.environ.get("CMDSTAN") or fake_cmdstan(project.root / "cmdstan", "2.37.0")
    monkeypatch.setenv("CMDSTAN", inside)
    version = ".".join(map(str, find_cmdstan().version))
    monkeypatch.delenv("CMDSTAN")
    env = fake_conda(project.root / "conda", f"export CMDSTAN={inside}", without=["stanli"])

    project.run("check", "find_engine", "--sdm", "conda", env=env)

    assert f'"engine_version": "CmdStan {version}"' in Path("results/creek/work/models/base.json").read_text()
    assert "-cmdstan-" in Path("results/_calibration/work/engine.json").read_text()


def test_the_catalogs_snakefile_is_the_same_workflow(project):
    project.study()
    project.workflow = ROOT / "workflow"
    assert "results/creek/work/sources.json" in project.run("-n")


@pytest.mark.parametrize(
    ("pretence", "said"),
    [
        ("import sys; sys.version_info = (3, 14, 0)", "needs Python 3.11 to 3.13, not 3.14"),
        ("import platform; platform.libc_ver = lambda: ('glibc', '2.17')", "install with conda"),
    ],
)
def test_make_stops_early_where_the_pins_cannot_be_installed(project, pretence, said):
    project.write("sitecustomize.py", pretence)
    for name in ("requirements.txt", "pyproject.toml"):
        project.write(name, "")
    command = ["make", "-s", "-f", ROOT / "Makefile", f"PYTHON={sys.executable}", "example"]
    done = subprocess.run(command, env={**os.environ, "PYTHONPATH": "."}, capture_output=True, text=True)
    assert done.returncode and said in done.stderr and not Path(".venv").exists()


def test_the_documented_way_opens_a_fit_in_arviz(tmp_path):
    code = re.search(r"```python\n(import arviz.*?)```", (ROOT / "docs/outputs.md").read_text(), re.DOTALL)[1]
    fit = ROOT / "tests/release/project/results/my_stock/fits/flow.nc"
    code = re.sub(r"results/\S+\.nc", str(fit), code) + "assert az.loo(fit).p_loo > 0"
    env = {**os.environ, "XDG_CACHE_HOME": str(tmp_path)}
    assert subprocess.run([sys.executable, "-c", code], env=env).returncode == 0
