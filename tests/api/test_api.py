"""broodline.fit and broodline.load, and docs/python.md run as written."""

import re
import subprocess
import sys

import pytest

import broodline
from broodline.cli import main
from support import QUICK, ROOT, fish_table, need_r

PAGE = (ROOT / "docs/python.md").read_text()


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def test_the_documented_calls_in_python_and_then_r(project):
    project.write("fish.csv", fish_table(14))
    exec(block("python"), names := {})
    result = names["result"]
    assert result == names["same"] and result.report.is_file() and result.models == ["base"]
    alpha = result.table("parameters").set_index("parameter")["median"]["alpha"]
    assert float(names["alpha"].median()) == pytest.approx(alpha, rel=1e-4)
    assert result.findings[0] in repr(result) and "<li>" in result._repr_html_()
    with pytest.raises(broodline.InputError, match='Did you mean "forecast"'):
        result.table("forcast")

    need_r("ncdf4")
    done = subprocess.run(["Rscript", "-e", block("r")], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert float(done.stdout.split()[-1]) == pytest.approx(alpha, rel=1e-4)


def test_bad_input_raises_what_check_prints(project, capsys):
    fish = fish_table(12).astype({"S_obs": object}).set_index("year")
    fish.loc[2003, "S_obs"] = "1,2O4"
    flow = {"source": fish.reset_index()[["year"]].assign(x=range(12)), "lagg": 1}
    with pytest.raises(broodline.InputError, match=r"(?s)lagg.*row 5 \(2003\)") as raised:
        broodline.fit(fish, "new", covariates={"flow": flow}, sampler=QUICK)
    assert main(["check", str(project.root / "new/config/studies/my_stock.yaml")]) == 1
    assert capsys.readouterr().err == f"{raised.value}\n"


def test_a_project_of_the_users_own_is_left_alone(project):
    before = (project.root / "config/config.yaml").read_text()
    with pytest.raises(broodline.InputError, match="left alone"):
        broodline.fit(fish_table(12), project.root)
    assert (project.root / "config/config.yaml").read_text() == before


def test_importing_the_package_brings_no_library():
    code = "import sys, broodline; print({'numpy', 'pandas', 'yaml', 'snakemake'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"
