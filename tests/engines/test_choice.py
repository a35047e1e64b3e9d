import shutil
from dataclasses import replace
from importlib.metadata import PackageNotFoundError
from pathlib import Path

import pytest

from broodline.engines import choice, installation
from broodline.errors import InputError
from stand_ins import fake_cmdstan
from support import ROOT


def install(monkeypatch, **versions):
    def version(name):
        if name not in versions:
            raise PackageNotFoundError(name)
        return versions[name]

    monkeypatch.setattr(choice, "version", version)


def test_auto_leaves_cmdstan_to_those_who_ask_for_it(tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", fake_cmdstan(tmp_path, "2.39.0"))
    assert [choice.choose_engine(setting).name for setting in ("auto", "cmdstan")] == ["embedded", "cmdstan"]


@pytest.mark.parametrize(
    ("found", "cmdstanpy", "refusal"),
    [
        ("2.37.0", "2.0.0", None),
        ("2.33.1", "1.3.0", None),
        ("2.35.0", "2.0.0", "needs cmdstanpy 1.3"),
        ("2.26.1", "1.3.0", "too old"),
    ],
)
def test_without_stanli_auto_takes_a_cmdstan_that_can_be_used(
    found, cmdstanpy, refusal, tmp_path, monkeypatch
):
    monkeypatch.setenv("CMDSTAN", fake_cmdstan(tmp_path, found))
    install(monkeypatch, cmdstanpy=cmdstanpy)
    if refusal:
        with pytest.raises(InputError, match=f"stanli is not installed.*{refusal}"):
            choice.choose_engine("auto")
    else:
        assert choice.choose_engine("auto").version == f"CmdStan {found}"


def test_asking_for_a_missing_engine_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    with pytest.raises(InputError, match="no CmdStan was found"):
        choice.choose_engine("cmdstan")
    fake_cmdstan(tmp_path, "2.39.0")
    install(monkeypatch, cmdstanpy="2.0.0")
    with pytest.raises(InputError, match="stanli is not installed"):
        choice.choose_engine("embedded")


def test_on_windows_cmdstan_is_found_and_its_programs_end_in_exe(tmp_path, monkeypatch):
    monkeypatch.setattr(installation.platform, "system", lambda: "Windows")
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    for name in ("CMDSTAN", "STAN_TBB"):
        monkeypatch.delenv(name, raising=False)
    built, unbuilt = (Path(fake_cmdstan(tmp_path / f".cmdstan/cmdstan-{v}", v)) for v in ("2.37.0", "2.39.0"))
    (built / "bin/stanc.exe").touch()

    assert installation.find_cmdstan().folder == built != unbuilt
    name = choice.choose_engine("cmdstan").build_name("viability")
    assert Path(name).suffix == ".exe" and choice.program_and_engine(name) == ("viability", "cmdstan")
    assert Path(choice.choose_engine("embedded").build_name("viability")).suffix == ""
    assert installation.loading_environment()["PATH"].split(";")[0] == f"{built}/stan/lib/stan_math/lib/tbb"


def test_a_build_is_named_after_its_program_includes_and_engine(tmp_path, monkeypatch):
    monkeypatch.setattr(choice, "STAN", shutil.copytree(ROOT / "stan", tmp_path / "stan"))
    engine = choice.choose_engine("embedded")
    names = [
        engine.build_name("spawner_recruit"),
        replace(engine, version="newer").build_name("spawner_recruit"),
    ]
    for edited in ("include/priors.stan", "spawner_recruit.stan", "include/unused.stan"):
        with (tmp_path / "stan" / edited).open("a") as stream:
            stream.write("// edited\n")
        names.append(engine.build_name("spawner_recruit"))
    assert len(set(names)) == 4
    assert names[-1] == names[-2]
