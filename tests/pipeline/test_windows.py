"""The faults of Windows that can be shown on any system. tests/wine/ has the rest."""

import ast
import json
import locale
import os
import re
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest
import snakemake.io
from snakemake.exceptions import WorkflowError
from snakemake.utils import cmd_exe_quote

from broodline import jobs
from broodline.errors import InputError
from broodline.pipeline import access, failures, obstacles, snakemake_internals, wiring
from broodline.pipeline.checking import check_study
from broodline.project import files, open_files
from broodline.project.layout import PACKAGE, RESULTS, WORKFLOW, Folder
from broodline.project.study import load_study
from broodline.project.text import slug
from support import fish_table


class Wildcards(SimpleNamespace):
    def items(self):
        return vars(self).items()


def leaves(value):
    if isinstance(value, dict | list):
        return [x for item in (value.values() if isinstance(value, dict) else value) for x in leaves(item)]
    return [value]


def input_functions():
    """Each method that a rule names among its inputs."""
    text = "\n".join(x.read_text() for x in (WORKFLOW / "Snakefile", *WORKFLOW.glob("workflow/rules/*.smk")))
    blocks = re.findall(r"^    input:\n((?:        .*\n)+)", text, re.MULTILINE)
    names = {name for block in blocks for name in re.findall(r"\brun\.(\w+)", block)}
    return sorted(name for name in names - {"repair"} if hasattr(wiring.Wiring, name))


@pytest.fixture
def run(project, monkeypatch):
    """The answers for a study whose plan has every part."""
    project.write("data/daily.csv", "date,fish\n")
    project.study(in_season={"counts": "data/daily.csv", "begin": "03-01", "end": "06-15"})
    unit = {"build": "b", "models": ["m"], "folds": {"m": 2}, "rescored": ["m"], "populations": ["Elk"]}
    unit |= {"hindcasts": [2019], "review": [2010]}
    unit |= dict.fromkeys(("pooled", "trial", "replicated", "ensemble"), True)
    plan = project.write("plan.json", json.dumps({"": unit, "build": "b"}))
    project.write("results/creek/work/comparison.json", json.dumps({"leading": "m", "weighted": "m"}))
    checkpoint = SimpleNamespace(get=lambda **_: SimpleNamespace(output=[str(plan)]))
    workflow = SimpleNamespace(
        is_main_process=False,
        deployment_settings=SimpleNamespace(deployment_method=[]),
        output_settings=SimpleNamespace(log_handler_settings={}),
    )
    monkeypatch.setattr(os, "environ", dict(os.environ))
    checkpoints = SimpleNamespace(prepare=checkpoint, await_ranking=checkpoint, find_engine=checkpoint)
    return wiring.Wiring({"studies": ["creek"], "engine": "embedded"}, checkpoints, workflow)


CREEK = Wildcards(study="creek", unit="creek", model="m")


def test_no_input_function_gives_snakemake_a_string(run):
    given = {name: leaves(getattr(run, name)(CREEK)) for name in input_functions()}
    assert len(given) > 10 and all(given.values())
    assert {name: x for name, paths in given.items() for x in paths if not isinstance(x, Path)} == {}


def test_a_table_outside_the_code_page_is_followed_by_its_checksum(project, run, monkeypatch):
    monkeypatch.setattr(locale, "getpreferredencoding", lambda _: "cp1252")
    table = project.write("data/Łódź.csv", fish_table())
    project.study(fish="data/Łódź.csv")
    *plain, listed = run.study_inputs(CREEK)
    assert plain == [Path("config/studies/creek.yaml")]
    assert files.checksum(table.read_bytes()) in listed.read_text("utf-8")


def test_settings_leave_cmd_exe_nothing_to_act_on():
    settings = {"mirrors": [r"S:\R&D\100% ^ (new)!"], "usgs_url": "http://127.0.0.1/?a=<1>&b=|"}
    argument = wiring.as_argument(settings)
    assert json.loads(argument) == settings and not set(cmd_exe_quote(argument)) & set("&|<>^%!")


def test_no_table_is_written_with_the_line_ends_of_the_system():
    """Checksums, and so what is refitted, would differ between systems."""
    calls = [
        (path.name, node)
        for path in PACKAGE.rglob("*.py")
        if ".to_csv(" in (text := path.read_text())
        for node in ast.walk(ast.parse(text))
        if isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "to_csv"
    ]
    assert calls and [name for name, x in calls if "lineterminator" not in ast.unparse(x)] == []


@pytest.mark.parametrize("name", ["Con", "AUX", "nul", "prn", "COM1", "lpt9"])
def test_no_file_takes_the_name_of_a_device(name):
    assert PureWindowsPath(f"{name}.nc").is_reserved()
    assert not PureWindowsPath(f"{slug(name)}.nc").is_reserved()
    assert slug(f"{name}ifer") == f"{name}ifer"


@pytest.fixture
def hold(monkeypatch):
    """The files in this set refuse what Windows refuses of those that Excel has open."""
    opened = set()

    def refusing(function):
        def call(path, *others, **options):
            if {Path(x) for x in (path, *others) if isinstance(x, str | Path)} & opened:
                error = PermissionError(13, "Access is denied", str(path))
                error.winerror = open_files.SHARING_VIOLATION
                error.filename2 = str(others[0]) if others else None
                raise error
            return function(path, *others, **options)

        return call

    for owner, name in ((os, "rename"), (os, "replace"), (os, "remove"), (Path, "read_bytes")):
        monkeypatch.setattr(owner, name, refusing(getattr(owner, name)))
    return opened


def test_a_table_that_is_open_is_said_to_be(project, hold):
    study = load_study(project.study())
    hold.add(Path("data/creek.csv"))
    with pytest.raises(InputError, match="open in another program") as raised:
        check_study(study, {})
    assert [record.file for record in raised.value.records] == ["data/creek.csv"]


def job(rule, output):
    return SimpleNamespace(rule=SimpleNamespace(name=rule), output=[output.as_posix()])


def test_an_open_result_stops_only_the_runs_that_may_replace_it(project, hold):
    folder, other = Folder(RESULTS / "creek"), Folder(RESULTS / "other")
    hold.update((folder.population("Elk").table("summary"), folder.excel))
    for path in hold:
        project.write(path, "kept")
    obstacles.require_closed(obstacles.at_stake([job("write_word", folder.word), job("prepare", other.plan)]))
    for planned, n in ((job("write_excel", folder.excel), 1), (job("prepare", folder.plan), 2)):
        with pytest.raises(SystemExit):
            obstacles.require_closed(obstacles.at_stake([planned]))
        found = failures.since(0, folder.root)
        assert len(found) == n and open_files.must_be_closed(folder.excel) in [x.text for x in found]


def test_a_result_that_is_opened_during_a_run_is_named_and_kept(project, hold, monkeypatch):
    hold.add(table := Folder(RESULTS / "creek").table("parameters"))
    project.write(table, "kept")
    with pytest.raises(PermissionError) as raised:
        files.write(table, "new")
    assert jobs._failure("assess", raised.value).text == open_files.must_be_closed(table)

    monkeypatch.setattr(snakemake.io, "remove", snakemake.io.remove)
    snakemake_internals.explain_open_outputs(obstacles.refusal)
    with pytest.raises(WorkflowError, match="parameters.csv"):
        snakemake.io.IOFile(str(table)).remove().send(None)
    assert list(table.parent.iterdir()) == [table] and table.read_text() == "kept"


def test_a_file_that_is_held_for_a_moment_is_replaced(project, hold, monkeypatch):
    monkeypatch.setattr(files, "PATIENCE", 5)
    monkeypatch.setattr(files.time, "sleep", lambda _: hold.clear())
    hold.add(path := project.write("scanned.csv", "old"))
    files.write(path, "new")
    assert path.read_text() == "new"


def test_paths_too_long_for_windows_are_refused_unless_it_allows_them(project, monkeypatch):
    fit = Folder(RESULTS / "creek").fit("base")  # 26 characters, and so 36 in base 64
    needed = len(f"{Path.cwd()}/.snakemake/incomplete/") + 36
    monkeypatch.setattr(access, "LONGEST_PATH", needed - 1)
    access.require_short_paths([fit])
    monkeypatch.setattr(access, "_allows_long_paths", lambda: False)
    with pytest.raises(InputError, match=str(needed)):
        access.require_short_paths([fit])
    monkeypatch.setattr(access, "LONGEST_PATH", needed)
    access.require_short_paths([fit])
