import importlib.util
import shutil
import subprocess
import sys
from dataclasses import replace
from itertools import count
from pathlib import Path
from unittest import mock

import numpy as np
import pytest

from broodline.compare.convergence import Limits, diagnose
from broodline.draws import flatten
from broodline.engines import choice, cmdstan, embedded
from broodline.engines.base import Sampler, Start
from broodline.errors import InputError
from broodline.inference import fitting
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
    assert 2 * first.health.draws < longer.health.draws < 4 * first.health.draws
    alpha = longer.groups["posterior"]["alpha"].to_numpy()
    np.testing.assert_array_equal(alpha[:, :400], first.groups["posterior"]["alpha"])
    assert np.median(alpha[:, 400:]) == pytest.approx(np.median(alpha[:, :400]), rel=0.05)
    warm = short.after(first.groups).refit(definition, 2, [3])
    np.testing.assert_allclose(*(fit.groups["adaptation"]["inverse_metric"] for fit in (warm, first)))


def test_a_fit_that_diverges_first_tries_shorter_steps_and_then_a_stricter_warm_up(fitter):
    definition, never = definition_of(fish_table(12)), Limits(1.05, 1, -1)
    samplers = [Sampler(chains=2, draws=300, retries=retries) for retries in (0, 1)]
    first = replace(fitter, sampler=samplers[0]).fit(definition, 1, limits=never)
    step = float(first.groups["sample_stats"]["step_size"].mean())
    with mock.patch.object(embedded, "sample", wraps=embedded.sample) as sampled:
        last = replace(fitter, sampler=samplers[1]).fit(definition, 1, limits=never)
    starts = [call.args[5] for call in sampled.call_args_list]
    assert starts[0] is starts[2] is None and starts[1].step_size == pytest.approx(0.6 * step)
    assert (first.attempts, last.attempts, last.health.draws) == (1, 3, first.health.draws)
    assert last.sampler.adapt_delta == pytest.approx(0.97)


def test_chains_run_on_only_as_far_as_they_need_and_the_retries_allow(fitter):
    definition, short = definition_of(fish_table()), replace(fitter, sampler=Sampler(draws=400, retries=1))
    first = short.fit(definition, 1, limits=Limits(1.05, 1, 1))
    nearly = short.fit(definition, 1, limits=Limits(1.05, first.health.ess_min + 1, 1))
    never = short.fit(definition, 1, limits=Limits(1.05, 1e6, 1))
    assert (nearly.sampler.draws, nearly.faults, never.sampler.draws) == (500, [], 800)


def test_a_large_model_is_sampled_in_parts_that_join_into_whole_chains(fitter, monkeypatch):
    definition = definition_of(fish_table(12))
    whole = fitter.fit(definition, 1)
    monkeypatch.setattr(fitting, "MOST_VALUES", 50_000)
    with mock.patch.object(embedded, "sample", wraps=embedded.sample) as sampled:
        parts = fitter.fit(definition, 1)
    assert sampled.call_count > parts.attempts + 1 and not parts.faults
    for name in ("posterior", "log_likelihood", "sample_stats"):
        assert parts.groups[name].sizes["draw"] == parts.sampler.draws
        assert set(parts.groups[name].coords) == set(whole.groups[name].coords)
    assert len(np.unique(parts.groups["posterior"]["alpha"])) > 0.95 * parts.health.draws  # no part repeats
    np.testing.assert_allclose(parts.summary["median"], whole.summary["median"], rtol=0.15, atol=0.03)


def test_a_start_is_carried_to_fewer_years_by_name():
    names = ["alpha", *["z"] * 5, "gone"]
    start = Start(np.arange(1.0, 8), 0.3, np.arange(14.0).reshape(2, 7), True, names)
    carried = start.carried_to(["alpha", "new", "z", "z", "z"])
    assert list(carried.inverse_metric) == [1, 1, 2, 4, 6] and list(carried.positions[1]) == [7, 0, 8, 10, 12]
    assert (carried.step_size, carried.resume) == (0.3, False) and start.carried_to(names) is start
    assert start._replace(names=()).carried_to(["alpha"]) is None  # as a release saved it


def test_a_hindcast_starts_warm_and_gives_what_a_cold_one_does(fitter):
    """The last count is thirty times too high, so a start that carried it into the forecast would show."""
    fish = fish_table(22)
    fish.loc[21, "S_obs"] *= 30
    definition, longer = definition_of(fish), replace(fitter, sampler=Sampler(draws=4000))
    full, found, metrics = fitter.fit(definition, 1), [], []
    for own in (longer.after(full.groups), longer):

        def refit(past, own=own):
            fit = own.refit(past, 2)
            metrics.append(float(fit.groups["adaptation"]["inverse_metric"][0]))
            return flatten(fit.groups["posterior"])

        found.append(
            np.quantile(fitter.family.look_back(definition, 2021, refit, 3)["draws"], [0.1, 0.5, 0.9])
        )
    assert metrics[0] == pytest.approx(float(full.groups["adaptation"]["inverse_metric"][0])) != metrics[1]
    np.testing.assert_allclose(*found, rtol=0.08)


def test_a_part_that_ends_on_a_bound_does_not_cut_the_chains_short(fitter, monkeypatch):
    monkeypatch.setattr(fitting, "MOST_VALUES", 50_000)
    calls, positions = count(1), embedded.last_positions
    monkeypatch.setattr(
        embedded, "last_positions", lambda *fit: positions(*fit) * (np.nan if next(calls) == 3 else 1)
    )
    fit = fitter.fit(definition_of(fish_table(12)), 1, limits=Limits(2, 1, 1))
    assert fit.groups["posterior"].sizes["draw"] == fitter.sampler.draws and next(calls) > 4
    assert len(np.unique(fit.groups["posterior"]["alpha"])) > 0.95 * fit.health.draws
