"""The warning that estimated spawners lie to one side of the counts."""

from dataclasses import replace

import numpy as np

import broodline
from broodline.assessment.count_bias import warn
from broodline.assessment.record import Assessment
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.models.spawner_recruit.inputs.stock import stock_of
from support import definition_of, fish_table

COUNTS = np.full(20, 1000.0)
SCATTER = np.exp(np.tile([[0.1, -0.1]], 10))


def test_the_warning_comes_first_and_names_the_population():
    assessment = Assessment("")
    assessment.warn("Another.", topic="another")
    warn(
        assessment,
        {"Elk": (COUNTS * SCATTER, COUNTS), "Fir": (2 * COUNTS * SCATTER, COUNTS)},
        np.array([150]),
    )
    first, other = assessment.warnings
    assert "average 2.00 times the counts in Fir (above them in 20 of 20 years), so" in first
    assert other == "Another."


def test_a_fit_that_inflates_spawners_is_caught_and_the_advice_mends_it(fitter):
    ages = {"ages": (3, 4, 5, 6, 7), "age_shares": (0.004, 0.15, 0.55, 0.292, 0.004), "age_precision": 15}
    sound = fish_table(40, 2, harvest_rate=0.8, alpha=12.0, sigma_obs=0.05, sigma_process=0.5, **ages)
    faulty = sound.drop(columns="F_rate").assign(catch=4 * sound["S_obs"])
    faulty = faulty.assign(**(20_000 * (sound.filter(like="n_age") + 0.5)))
    quick = replace(fitter, sampler=Sampler(chains=2, warmup=300, draws=300, thin=1, retries=0))

    def warnings(fish, **options):
        definition, assessment = definition_of(fish, **options), Assessment("")
        stock, spawners = stock_of(definition), flatten(quick.fit(definition, 1).groups["posterior"])["S"]
        warn(assessment, {"": (spawners, stock.count)}, stock.aged.sum(axis=1), catch=stock.catch)
        return assessment.warnings

    (warning,) = warnings(faulty, catch_as="fish")
    assert "above them" in warning
    assert "the catch, which is 80% of the run" in warning
    assert warnings(sound) == warnings(faulty) == warnings(faulty.assign(tau_S_obs=0.05)) == []


def test_a_catch_under_half_the_run_that_inflates_spawners_is_switched_to_a_rate(project):
    """Counts are good, but the harvest rate swings so widely that an exact catch makes a rough run."""
    rng, fish = np.random.default_rng(3), fish_table(40, 2, sigma_obs=0.05, sigma_process=0.3, alpha=5.0)
    run, rate = fish["S_obs"], rng.beta(0.7, 0.8, 40).clip(0.02, 0.97)
    noisy = (run * (1 - rate) * rng.lognormal(0, 0.6, 40)).round()
    table = fish.assign(S_obs=noisy, catch=(run * rate * 0.95 * noisy.sum() / (run * rate).sum()).round())
    project.configure(sampler={})
    project.study("exact", table, catch_as="fish")
    project.study(table=table)
    project.run("tables", "--config", "studies=[creek,exact]")
    switched, exact = broodline.load("results/creek"), broodline.load("results/exact")
    assert "Estimated spawners average" in " ".join(exact.cautions)
    assert "Estimated spawners average" not in " ".join(switched.cautions)
    assert "too narrow" in " ".join(switched.assumed) and "harvest rate" not in " ".join(exact.assumed)
