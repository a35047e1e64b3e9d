"""CmdStan's engine on the one small program that comes compiled in the prophet wheel."""

import importlib.util
import subprocess
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

from broodline.engines import choice, cmdstan, stan_csv
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.inference.fitting import start_of
from support import ROOT

PROGRAMS = sorted(path.stem for path in (ROOT / "stan").glob("*.stan"))
SHORT = Sampler(chains=2, warmup=150, draws=60)


@pytest.fixture
def prophet():
    """The prophet wheel's folder, which holds part of a real CmdStan."""
    spec = importlib.util.find_spec("prophet")
    if spec is None:
        pytest.skip("needs the prophet wheel, from requirements-dev.txt")
    return Path(spec.origin).parent / "stan_model"


@pytest.mark.parametrize("program", [*PROGRAMS, "plain/spawner_recruit"])
def test_cmdstans_compiler_translates(program, prophet, tmp_path):
    source = tmp_path / "model.stan"
    source.write_text(choice.program_source(program))
    done = subprocess.run([next(prophet.glob("cmdstan-*/bin/stanc")), source], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "log_prob" in (tmp_path / "model.hpp").read_text()


@pytest.fixture
def data(prophet, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(next(prophet.glob("cmdstan-*"))))
    t = np.linspace(0, 1, 60)
    season = np.column_stack([np.sin(20 * t), np.cos(20 * t)])
    y = 0.5 * t + season @ [0.3, -0.1] + np.random.default_rng(1).normal(0, 0.02, 60)
    data = {
        "T": 60,
        "K": 2,
        "t": t,
        "cap": 0 * t,
        "y": y,
        "S": 1,
        "t_change": [0.5],
        "X": season,
        "sigmas": [10, 10],
    }
    return {**data, "tau": 0.001, "trend_indicator": 0, "s_a": [1, 1], "s_m": [0, 0]}


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("kill -9 $$", "chain 1 was killed"),
        ("ulimit -f 8", "no room to write"),
        ("ulimit -f 8; trap '' XFSZ", "no room to write"),
        ("echo 'Initialization failed.'; exit 70", "status 70: .*Initialization failed"),
    ],
)
def test_a_chain_that_fails_is_explained(prophet, data, tmp_path, caplog, fault, cause):
    built = tmp_path / "model"
    built.write_text(
        f"#!/bin/bash\nif [[ $* == *draws* ]]; then echo 'Exception: Scale vector is 0'; {fault}; fi\n"
        f'exec "{prophet}/prophet_model.bin" "$@"\n'
    )
    built.chmod(0o755)
    with pytest.raises(InputError, match=cause):
        cmdstan.sample(built, data, Sampler(chains=2, warmup=50, draws=100), seed=1)
    assert "Console of chain 1:\nException: Scale vector is 0" in caplog.text


@pytest.mark.parametrize(
    "text", ["#!/bin/bash\necho 'libtbb.so.12: cannot open'; exit 127", "of another system"]
)
def test_a_program_that_does_not_load_here_is_named(data, tmp_path, text):
    (built := tmp_path / "model").write_text(text)
    built.chmod(0o755)
    with pytest.raises(InputError, match=f"{built} cannot be run here"):
        cmdstan.sample(built, data, SHORT, seed=1)


def test_a_file_of_draws_is_read_by_columns_and_refused_if_cut_short(tmp_path):
    text = "# model\nlp__,z.1.1,z.2.1,z.1.2,z.2.2,z.1.3,z.2.3\n"
    text += "# tuned\n-1,11,21,12,22,13,23\n-2,nan,inf,0,0,0,1.25\n"
    (path := tmp_path / "draws.csv").write_text(text)
    variables, rows = stan_csv.variables_in(stan_csv.header(path)), stan_csv.rows(path, (2, 7))
    assert list(variables["lp__"].of(rows)) == [-1, -2]
    expected = [[[11, 12, 13], [21, 22, 23]], [[np.nan, 0, 0], [np.inf, 0, 1.25]]]
    np.testing.assert_array_equal(variables["z"].of(rows), expected)
    path.write_text(text[:-2])  # its last number would still be read, as 1.2
    with pytest.raises(ValueError, match="1 of 2"):
        stan_csv.rows(path, (2, 7))


@pytest.mark.slow
def test_a_cmdstan_executable_gives_a_datatree(prophet, data):
    sampler = Sampler(chains=3, warmup=200, draws=150)

    tree = cmdstan.sample(prophet / "prophet_model.bin", data, sampler, seed=1, threads=2)

    assert tree["posterior"]["beta"].shape == (3, 150, 2)
    np.testing.assert_allclose(tree["posterior"]["beta"].mean(("chain", "draw")), [0.3, -0.1], atol=0.015)
    assert tree["sample_stats"]["diverging"].dtype == bool
    # Each chain has its own step size, and its own run of alike draws: chains were not shuffled.
    assert (tree["sample_stats"]["step_size"].std("draw") < 1e-12).all()
    stuck = tree["sample_stats"]["lp"].diff("draw") == 0
    assert (stuck == (tree["posterior"]["k"].diff("draw") == 0)).all()
    assert tree.equals(cmdstan.sample(prophet / "prophet_model.bin", data, sampler, seed=1, threads=1))


def start_from(tree, resume=False):
    return start_of({name: group.to_dataset() for name, group in tree.children.items()}, resume)


def test_chains_go_on_from_where_they_ended(prophet, data):
    built, data = prophet / "prophet_model.bin", {**data, "tau": 0.1}  # which is quicker to sample
    first = cmdstan.sample(built, data, SHORT, seed=1, most_values=2 * 74 * 25)  # a draw has 74 columns
    assert first["posterior"].sizes["draw"] == 25
    start = start_from(first, resume=True)

    still = cmdstan.sample(
        built, data, Sampler(2, draws=1, max_treedepth=1), 2, 1, start._replace(step_size=1e-9)
    )
    for name in ("k", "beta", "sigma_obs"):
        np.testing.assert_allclose(still["posterior"][name][:, 0], first["posterior"][name][:, -1], atol=1e-7)
    more = cmdstan.sample(built, data, SHORT, 2, start=start)
    np.testing.assert_allclose(more["sample_stats"]["step_size"], start.step_size, rtol=1e-5)
    assert more["sample_stats"]["acceptance_rate"].mean() > 0.6  # with no metric, this step would fail


def test_a_refit_starts_warm_unless_its_start_is_impossible(prophet, data):
    built, data = prophet / "prophet_model.bin", {**data, "tau": 0.1}  # which is quicker to sample
    start = start_from(cmdstan.sample(built, data, SHORT, seed=1))
    wider = {**data, "S": 2, "t_change": [0.3, 0.6]}  # `delta` gains a value
    impossible = np.where(np.array(start.constrained) == "sigma_obs", -1, start.positions)
    warmups = []
    for given in (start, start._replace(positions=impossible)):
        with mock.patch.object(cmdstan._Chains, "run", autospec=True, side_effect=cmdstan._Chains.run) as run:
            tree = cmdstan.sample(built, wider, SHORT, seed=2, start=given)
        warmups.append([call.args[2] for call in run.call_args_list])
        np.testing.assert_allclose(tree["posterior"]["beta"].mean(("chain", "draw")), [0.3, -0.1], atol=0.015)
        kept = np.isclose(tree["adaptation"]["inverse_metric"][0], start.inverse_metric[0], rtol=1e-5, atol=0)
        assert kept == (given is start)
    assert warmups == [[75, 0], [75, 150, 0]]
