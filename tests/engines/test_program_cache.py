"""Sharing compiled programs, and what a run says of compiling. A shell script stands in for a program."""

import os
import platform
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest

from broodline.engines import compiling, program_cache
from broodline.errors import InputError
from broodline.pipeline import builds
from broodline.pipeline.progress import Progress
from broodline.project.settings import PROGRAM_CACHE, Settings
from stand_ins import fake_cmdstan, script

NAME = "viability-cmdstan-0123456789ab"


@pytest.fixture
def compiled(tmp_path, monkeypatch):
    """The programs that were compiled. Each loads only while the file `library` is missing."""
    made = []

    def build(source, target):
        made.append(target)
        time.sleep(0.1)
        script(target, f"# {source}\ntest ! -e {tmp_path}/library")

    monkeypatch.setenv("CMDSTAN", fake_cmdstan(tmp_path / "cmdstan", "2.39.0"))
    monkeypatch.setattr(compiling, "build", build)
    return made


@pytest.mark.parametrize("name", [NAME, f"{NAME}.exe"])
def test_projects_that_build_at_once_compile_once(compiled, tmp_path, name):
    targets = [tmp_path / project / name for project in ("a", "b", "c")]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(lambda target: program_cache.build("one", target, tmp_path / "shared"), targets))
    assert len(compiled) == 1 and len({target.read_bytes() for target in targets}) == 1
    assert all(os.access(target, os.X_OK) and target.stat().st_nlink == 1 for target in targets)


def test_a_kept_program_that_is_damaged_or_does_not_load_is_compiled_again(compiled, tmp_path):
    def compiles_after_building(project):
        program_cache.build("one", tmp_path / project / NAME, tmp_path / "shared")
        return len(compiled)

    compiles_after_building("a")
    (kept,) = (path for path in (tmp_path / "shared").iterdir() if not path.suffix)
    kept.write_bytes(kept.read_bytes()[:14])  # this much still runs
    assert [compiles_after_building(project) for project in "bc"] == [2, 2]
    kept.with_suffix(".lock").write_text("not a lock" * 100)
    assert compiles_after_building("d") == 2
    (tmp_path / "library").touch()
    assert compiles_after_building("e") == 3


def test_the_key_changes_with_all_that_changes_a_program(compiled, tmp_path, monkeypatch):
    def with_compiler(version):
        monkeypatch.setenv("CXX", "own-c++")
        monkeypatch.setenv("PATH", script(tmp_path / "bin/own-c++", f"echo {version}")["PATH"])

    (local := tmp_path / "cmdstan/make/local").parent.mkdir()
    keys = [program_cache.key("two"), program_cache.key("one")]
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    monkeypatch.setattr(platform, "node", lambda: "node1")
    assert program_cache.key("one") == keys[-1]
    for change in (
        lambda: local.write_text("STAN_THREADS=true"),
        lambda: monkeypatch.setenv("CXXFLAGS", "-march=native"),
        lambda: monkeypatch.setattr(platform, "node", lambda: "node2"),
        lambda: with_compiler(13),
        lambda: with_compiler(14),
        lambda: monkeypatch.setattr(platform, "libc_ver", lambda: ("glibc", "2.17")),
        lambda: monkeypatch.setattr(platform, "machine", lambda: "riscv64"),
        lambda: (tmp_path / "cmdstan/makefile").write_text("CMDSTAN_VERSION := 2.40.0\n"),
        lambda: monkeypatch.setenv("CMDSTAN", str((tmp_path / "cmdstan").rename(tmp_path / "moved"))),
    ):
        change()
        keys.append(program_cache.key("one"))
    assert len(set(keys)) == len(keys)


def test_a_folder_that_cannot_be_made_is_refused_before_compiling(compiled, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="program_cache"):
        program_cache.build("one", tmp_path / NAME, tmp_path / "file")
    assert not compiled


def test_the_setting_comes_before_the_variable(monkeypatch):
    monkeypatch.setenv(PROGRAM_CACHE, "everyones")
    found = []
    for config in ({}, {"program_cache": "~/mine"}, {"program_cache": "2024"}, {"program_cache": ""}):
        builds.share_through(Settings.from_config(config).program_cache)
        found.append(os.environ[PROGRAM_CACHE])
    assert found == [*map(str, [Path.cwd() / "everyones", Path.home() / "mine", Path.cwd() / "2024"]), ""]


def test_memory_and_progress_follow_each_programs_cost(tmp_path, monkeypatch):
    costs = {"viability": compiling.Cost(100, 2000), "large": compiling.Cost(200, 3000)}
    monkeypatch.setattr(builds, "COSTS", costs)
    names = [NAME, "large-cmdstan-0.exe", "unmeasured-cmdstan-0", "large-embedded-0"]
    assert [builds.memory(SimpleNamespace(build=name), 1) for name in names] == [2600, 3900, 3900, 500]
    assert builds.memory(SimpleNamespace(build=NAME), 2) == 5200

    progress = Progress(tmp_path, [])
    progress.start(1, "compile", {"build": NAME}, 0)
    progress.start(2, "retrieve", {"study": "creek"}, 1)
    assert "2 minutes and 2 GB" in progress.snapshot(2).activity
    progress.end(1, 3)
    progress.start(3, "compile", {"build": names[-1]}, 4)
    assert progress.snapshot(5).activity == "compiling"
