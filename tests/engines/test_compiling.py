"""What `build` asks of CmdStan, and what it does when that fails. A makefile stands in for CmdStan's."""

import json
import os
import shutil
import sys
from pathlib import Path

import pytest

from broodline.engines import compiling
from broodline.errors import InputError
from broodline.project.layout import STAN

pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")

# The "program" that it writes lists the flags as a compiler would get them.
COMPILER = """
import json, os, sys
target, *flags = sys.argv[1:]
with open("calls", "a") as calls:
    print(len(flags), file=calls)
if complaint := os.environ.get("WITH_HEADERS" if flags else "WITHOUT_HEADERS"):
    sys.exit(complaint)
with open(target, "w") as program:
    json.dump(flags, program)
"""


@pytest.fixture
def cmdstan(tmp_path, monkeypatch):
    folder = tmp_path / "cmdstan"
    (folder / "bin").mkdir(parents=True)
    (folder / "bin/stanc").touch()
    (folder / "compiler.py").write_text(COMPILER)
    (folder / "makefile").write_text(f'%: %.stan\n\t"{sys.executable}" compiler.py $@ $(CXXFLAGS_PROGRAM)\n')
    monkeypatch.setenv("CMDSTAN", str(folder))
    return folder


def calls(cmdstan):
    return [int(line) > 0 for line in (cmdstan / "calls").read_text().split()]


def test_the_headers_reach_the_compiler_from_any_folder(cmdstan, tmp_path, monkeypatch):
    stans, *ours = compiling.HEADERS
    assert all(header.is_file() for header in ours)
    headers = [stans, *(Path("/José O'Neil (work)/c$", header.name) for header in ours)]
    monkeypatch.setattr(compiling, "HEADERS", headers)
    target = tmp_path / "my stocks" / "built"

    compiling.build("model {}", target)

    flags = json.loads(target.read_text())
    assert flags[:6] == [word for header in headers for word in ("-include", str(header))]
    assert calls(cmdstan) == [True] and os.listdir(target.parent) == ["built"]


def test_a_compiler_that_refuses_the_headers_still_builds(cmdstan, tmp_path, monkeypatch, caplog):
    monkeypatch.setenv("WITH_HEADERS", "eager.hpp:1: error")
    compiling.build("model {}", tmp_path / "built")
    assert json.loads((tmp_path / "built").read_text()) == []
    assert calls(cmdstan) == [True, False] and "eager.hpp:1: error" in caplog.text


@pytest.mark.parametrize(
    ("complaint", "cause", "tried"),
    [
        ("g++: fatal error: Killed signal terminated program cc1plus", "memory", [True]),
        ("cc1plus.exe: out of memory allocating 65536 bytes", "memory", [True]),
        ("g++: No such file or directory", "are installed", [True, False]),
    ],
)
def test_a_failure_is_explained_and_leaves_nothing(cmdstan, tmp_path, monkeypatch, complaint, cause, tried):
    monkeypatch.setenv("WITH_HEADERS", complaint)
    monkeypatch.setenv("WITHOUT_HEADERS", complaint)
    with pytest.raises(InputError, match=cause):
        compiling.build("model {}", tmp_path / "programs" / "built")
    assert calls(cmdstan) == tried and os.listdir(tmp_path / "programs") == []


def test_every_program_has_a_cost():
    assert set(compiling.COSTS) == {path.stem for path in STAN.glob("*.stan")}
