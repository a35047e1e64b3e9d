import subprocess
import sys
from dataclasses import replace
from itertools import count
from unittest import mock

import numpy as np
import pytest

from broodline.compare.convergence import Limits
from broodline.draws import flatten
from broodline.engines import embedded
from broodline.engines.base import Sampler, Start
from broodline.inference import fitting
from support import ROOT, definition_of, fish_table


def test_with_cmdstan_no_step_needs_stanli():
    steps = [f"broodline.steps.{path.stem}" for path in (ROOT / "workflow/broodline/steps").glob("[a-z]*.py")]
    code = f"import sys; sys.modules['stanli'] = None; import broodline.engines.cmdstan, {', '.join(steps)}"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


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


def test_chains_too_large_to_hold_run_on_just_as_far_and_keep_fewer_of_their_draws(fitter, monkeypatch):
    definition, short = definition_of(fish_table()), replace(fitter, sampler=Sampler(draws=400, retries=2))
    first = short.fit(definition, 1, limits=Limits(1.05, 1, 1))
    monkeypatch.setattr(fitting, "MOST_BYTES", 2.5 * sum(group.nbytes for group in first.groups.values()))
    longest = short.fit(definition, 1, limits=Limits(1.05, 1e6, 1))
    assert (longest.sampler.draws, longest.sampler.thin) == (800, 2 * first.sampler.thin)
    for name in ("posterior", "log_likelihood", "sample_stats"):
        assert list(longest.groups[name]["draw"]) == list(range(800))
    np.testing.assert_array_equal(
        longest.groups["posterior"]["alpha"][:, :200], first.groups["posterior"]["alpha"][:, ::2]
    )
    assert longest.health.ess_min > 2 * first.health.ess_min


@pytest.mark.parametrize("rhat", [1.05, 1])  # under which the chains run on, and begin again
def test_however_large_its_chains_a_fit_keeps_the_draws_that_were_asked_for(fitter, monkeypatch, rhat):
    monkeypatch.setattr(fitting, "MOST_BYTES", 1)
    short = replace(fitter, sampler=Sampler(chains=2, draws=400, thin=1, retries=1))
    fit = short.fit(definition_of(fish_table(12)), 1, limits=Limits(rhat, 1e6, 1))
    assert (fit.attempts, fit.sampler.thin, fit.groups["posterior"].sizes["draw"]) == (2, 2, 400)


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


def test_values_on_their_own_scales_are_carried_apart_from_the_metric():
    """A 2 x 2 correlation matrix has four values and one coordinate."""
    names, values = ["L", "z", "z", "z"], [*["L"] * 4, "z", "z", "z"]
    start = Start(np.arange(1.0, 5), 0.3, np.array([[1, 0.6, 0, 0.8, 5, 6, 7]]), True, names, values)
    carried = start.carried_to(["L", "z", "z", "new"], [*["L"] * 4, "z", "z", "new"])
    assert list(carried.inverse_metric) == [1, 2, 4, 1]
    np.testing.assert_array_equal(carried.positions, [[1, 0.6, 0, 0.8, 5, 7, np.nan]])
    assert start.carried_to(names) is start._replace(constrained=()).carried_to(names, values) is None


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
