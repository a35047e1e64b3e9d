import importlib.util
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from broodline.compare.convergence import Limits, diagnose
from broodline.engines import choice, cmdstan
from broodline.engines.base import Sampler
from broodline.errors import InputError
from stand_ins import fake_cmdstan
from support import ROOT, definition_of, fish_table

PROGRAMS = sorted(path.stem for path in (ROOT / "stan").glob("*.stan"))


@pytest.fixture
def prophet():
    """The prophet wheel's folder, which holds part of a real CmdStan."""
    spec = importlib.util.find_spec("prophet")
    if spec is None:
        pytest.skip("needs the prophet wheel, from requirements-dev.txt")
    return Path(spec.origin).parent / "stan_model"


@pytest.mark.parametrize("program", PROGRAMS)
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
        f"#!/bin/bash\nif [[ $* == *sample* ]]; then echo 'Exception: Scale vector is 0'; {fault}; fi\n"
        f'exec "{prophet}/prophet_model.bin" "$@"\n'
    )
    built.chmod(0o755)
    with pytest.raises(InputError, match=cause):
        cmdstan.sample(built, data, Sampler(chains=2, warmup=50, draws=100), seed=1)
    assert "Console of chain 2:\nException: Scale vector is 0" in caplog.text


def test_with_cmdstan_no_step_needs_stanli():
    steps = [f"broodline.steps.{path.stem}" for path in (ROOT / "workflow/broodline/steps").glob("[a-z]*.py")]
    code = f"import sys; sys.modules['stanli'] = None; import broodline.engines.cmdstan, {', '.join(steps)}"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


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


def test_the_engines_agree(fitter, tmp_path):
    if choice.choose_engine("auto").name != "cmdstan":
        pytest.skip("needs CmdStan")
    cmdstan.build(choice.program_source("spawner_recruit"), tmp_path / "built")
    definition = definition_of(fish_table(harvest_rate=0.2), covariates={"x": np.sin(np.arange(17))})
    fits = [
        engine.fit(definition, seed)
        for seed, engine in enumerate([fitter, replace(fitter, engine="cmdstan", built=tmp_path / "built")])
    ]

    names = [
        "alpha",
        "beta",
        "gamma",
        "phi",
        "sigma_process",
        "sigma_obs",
        "age_shares",
        "age_precision",
        "S",
        "R",
    ]
    ours, theirs = (diagnose(np.dstack([fit.groups["posterior"][name] for name in names])) for fit in fits)
    z = (ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)
    print(f"largest gap: {np.abs(z).max():.2f} Monte Carlo errors over {len(z)} quantities")
    assert not any(fit.faults for fit in fits)
    assert np.abs(z).max() < 4


@pytest.mark.parametrize(
    ("found", "cmdstanpy", "expected"),
    [
        ("2.37.0", "2.0.0", "cmdstan"),
        ("2.35.0", "1.3.0", "cmdstan"),
        ("2.35.0", "2.0.0", "embedded"),
        ("2.26.1", "1.3.0", "embedded"),
    ],
)
def test_auto_takes_a_cmdstan_that_can_be_used(found, cmdstanpy, expected, tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", fake_cmdstan(tmp_path, found))
    monkeypatch.setattr(choice, "version", lambda name: cmdstanpy)
    assert choice.choose_engine("auto").name == expected


def test_asking_for_a_missing_cmdstan_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setenv("CMDSTAN", str(tmp_path))
    with pytest.raises(InputError, match="no CmdStan was found"):
        choice.choose_engine("cmdstan")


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


def test_a_failing_fit_is_retried_more_strictly_and_then_flagged(fitter):
    rough = replace(fitter, sampler=Sampler(chains=2, warmup=60, draws=60, adapt_delta=0.2, retries=1))
    fit = rough.fit(definition_of(fish_table()), 1, limits=Limits(ess=10_000))
    assert fit.attempts == 2
    assert (fit.sampler.draws, fit.sampler.adapt_delta) == (120, pytest.approx(0.84))
    assert any("ESS" in fault for fault in fit.faults)


def test_chains_that_are_too_short_run_on_and_refits_start_warm(fitter):
    definition, short = (
        definition_of(fish_table()),
        replace(fitter, sampler=replace(fitter.sampler, draws=400)),
    )
    first = short.fit(definition, 1, limits=Limits(1.05, 1, 1))
    longer = short.fit(definition, 1, limits=Limits(1.05, 3 * first.health.ess_min, 1))
    assert longer.attempts > 1 and not longer.faults
    assert longer.health.draws == 2 ** (longer.attempts - 1) * first.health.draws
    alpha = longer.groups["posterior"]["alpha"].to_numpy()
    np.testing.assert_array_equal(alpha[:, :400], first.groups["posterior"]["alpha"])
    assert np.median(alpha[:, 400:]) == pytest.approx(np.median(alpha[:, :400]), rel=0.05)
    warm = short.after(first.groups).refit(definition, 2, [3])
    np.testing.assert_allclose(*(fit.groups["adaptation"]["inverse_metric"] for fit in (warm, first)))


def test_a_careful_fit_that_diverges_first_tries_shorter_steps(fitter):
    careful = replace(fitter, sampler=Sampler(chains=2, draws=300, adapt_delta=0.96, retries=0))
    definition, never = definition_of(fish_table(12)), Limits(1.05, 1, -1)
    first = careful.fit(definition, 1, limits=never)
    second = replace(careful, sampler=replace(careful.sampler, retries=1)).fit(definition, 1, limits=never)
    before, after = (float(fit.groups["sample_stats"]["step_size"].mean()) for fit in (first, second))
    assert after == pytest.approx(0.7 * before) and second.health.draws == first.health.draws
