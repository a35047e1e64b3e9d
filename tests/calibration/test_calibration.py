import shutil

import numpy as np
import pytest
from benchmarks import jags

from broodline.assessment.prior_sensitivity import sensitivities
from broodline.compare.convergence import diagnose
from broodline.densities.priors import Prior
from broodline.project.study import load_study
from support import QUICK, ROOT, definition_of, fish_table


@pytest.mark.skipif(not shutil.which("jags"), reason="needs JAGS")
def test_jags_finds_the_same_posterior(fitter):
    priors = load_study(ROOT / "config/studies/willamette.yaml").get("priors")
    priors["age_shares"]["weights"] = [5, 10, 5]
    definition = definition_of(
        fish_table(22).assign(catch=400), covariates={"x": np.sin(np.arange(19))}, priors=priors
    )
    posterior = fitter.fit(definition, 1).groups["posterior"]
    ours = diagnose(np.dstack([posterior[name] for name in jags.MAIN]))
    theirs = diagnose(jags.sample(definition, chains=2, warmup=2000, iterations=8000, thin=4, seed=1)[0])
    assert theirs.ess_bulk.min() > 50
    assert np.abs((ours.mean - theirs.mean) / np.hypot(ours.mcse_mean, theirs.mcse_mean)).max() < 4


def test_power_scaling_tells_a_strong_prior_from_a_weak_one():
    draws = np.random.default_rng(1).normal(0, 1, 4000)
    weak, strong = (Prior("normal", mean=2, sd=sd, signed=True).log_density(draws) for sd in (20, 1.5))
    assert sensitivities([draws], weak)[0] < 0.01 < 0.05 < sensitivities([draws], strong)[0]


def test_the_calibration_target(project):
    project.configure(
        studies=["example"],
        sampler={**QUICK, "draws": 1000},
        calibration={"sbc_sets": 3, "null_sets": 1, "effect_sets": 1, "effects": [1.2]},
    )
    assert "Report: results/_calibration/report.html" in project.run("calibrate")
    assert set(project.table("coverage", "_calibration")["sets"]) == {3}
    assert list(project.table("power", "_calibration")["effect"]) == [0, 1.2]
    assert (project.root / "results/_calibration/figures/ranks.png").is_file()
