from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit

from broodline.assessment.predictive import EXTREME
from broodline.covariates.windows import Window
from broodline.draws import flatten
from broodline.engines.base import Sampler
from broodline.errors import InputError
from broodline.models import family_named
from broodline.models.mark_recapture.assess.checks import MOST_MISSED, settles_breeding, yearly_detections
from broodline.models.mark_recapture.data import breeding_interval, standard_effort
from broodline.models.mark_recapture.histories import BREEDING, ELSEWHERE, OFF, UNKNOWN, UNSEEN, histories
from broodline.models.mark_recapture.steroids import assign_sex
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study
from broodline.sources.series import Series
from broodline.studies import sturgeon
from stan_probe import density_gaps
from support import fitter_for

FAMILY = family_named("mark_recapture")
TABLES = ("detections", "fish", "effort", "steroids")
DEAD = 2


def define(data, x, as_published=False):
    shared = histories(data, assign_sex(data).sex)
    return {**shared, "covariates": {"warming_date": {"values": list(x)}}, "as_published": as_published}


def check_ps(definition, draws):
    found = yearly_detections(definition, draws, np.random.default_rng(1))
    assert len(found) == 3
    return [check.p for check in found]


def short_histories():
    """Four years of every kind of outcome, possible or not under the truth."""
    rng, n = np.random.default_rng(1), 30
    first = rng.integers(0, 4, n)
    since = np.arange(4) - first[:, None]
    tagged = rng.random((2, n, 1)) < 0.6
    working = np.dstack([since > 0, tagged[0] & (since >= 0) & (since < 2), tagged[1] & (since >= 0)])
    outcomes = rng.choice([BREEDING, ELSEWHERE, UNSEEN, UNSEEN], working.shape)
    outcomes[..., 0] = np.maximum(outcomes[..., 0], ELSEWHERE)
    return {
        "years": [2001, 2002, 2003, 2004],
        "effort": [3, 9, 4, 7],
        "ids": list(map(str, range(n))),
        "first": first.tolist(),
        "sex": rng.integers(0, 3, n).tolist(),
        "outcomes": np.where(working, outcomes, OFF).tolist(),
        "covariates": {"x": {"values": [-1, 0, 1]}},
    }


def enumerated(definition, d, fish, male):
    """The chance of one history, summed over every sequence of states."""
    first, seen = definition["first"][fish], definition["outcomes"][fish]
    effort, x = standard_effort(definition), definition["covariates"]["x"]["values"]
    survival, total = expit(d["survival_intercept"] + male * d["survival_male"]), 0
    starts = float(BREEDING in seen[first]) if definition["as_published"] else d["first_breeding"]
    for states in product(range(3), repeat=4 - first):
        chance = [starts, 1 - starts, 0][states[0]]
        for t, (state, before) in enumerate(zip(states, (None, *states), strict=False), first):
            if before == DEAD:
                chance *= state == DEAD
            elif before is not None:
                slope = d["switch_covariate"][0] + male * d["switch_covariate_male"][0]
                switch = expit(d["switch_intercept"] + male * d["switch_male"] + slope * x[t - 1])[before]
                moves = switch if state != before else 1 - switch
                chance *= 1 - survival if state == DEAD else survival * moves
            odds = d["capture_intercept"] + d["capture_effort"] * effort[t]
            odds = odds + male * (d["capture_male"] + d["capture_effort_male"] * effort[t])
            by_method = [expit(odds), d["p_tag"][min(t - first, 1)], d["p_tag"][2]]
            for outcome, by_state, missed in zip(seen[t], by_method, [1, *d["epsilon"]], strict=True):
                p, placed = [*by_state, 0][state], (1 - missed) * (state == 0)
                chance *= {BREEDING: p * placed, ELSEWHERE: p * (1 - placed), UNSEEN: 1 - p, OFF: 1}[outcome]
        total += chance
    return total


@pytest.mark.parametrize("as_published", [False, True])
def test_the_likelihood_is_the_sum_over_all_states(as_published):
    definition = {**short_histories(), "as_published": as_published}
    normal = ["survival_male", "switch_intercept", "switch_male", "switch_covariate", "switch_covariate_male"]
    normal += ["capture_intercept", "capture_effort", "capture_male", "capture_effort_male"]
    others = ["survival_intercept", "theta", "p_tag", "epsilon", *["first_breeding"] * (not as_published)]

    def natural(d, names=normal + others):
        return np.hstack([np.ravel(d[name]) for name in names])

    def log_density(d):
        mean, sd = (0, 2**0.25) if as_published else (2.2, 2)
        lp = stats.norm.logpdf(natural(d, normal), 0, sd).sum() + stats.beta.logpdf(d["theta"], 3, 3)
        lp += stats.norm.logpdf(d["survival_intercept"], mean, sd)
        for fish, sex in list(enumerate(definition["sex"]))[1:]:
            weights = [1 - d["theta"], d["theta"]] if sex == UNKNOWN else [1 - sex, sex]
            lp += np.log(np.dot(weights, [enumerated(definition, d, fish, male) for male in (0, 1)]))
        return lp

    assert np.ptp(density_gaps(FAMILY, definition, natural, log_density, held_out=[0])) < 1e-5


@pytest.mark.parametrize("priors", [{}, {"epsilon": {"dist": "beta", "a": 2, "b": 30}}])
def test_true_values_are_recovered_from_797_fish(tmp_path, priors):
    """How often fish breed is recovered only given the misassignment rate; all else is without."""
    data = sturgeon.draw()
    water = data["temperature"]
    series = Series.of("water", water["date"].to_numpy("datetime64[D]"), water["degC"].to_numpy(), "D")
    definition = define(data, [sturgeon.WARMING.value(series, year) for year in sturgeon.YEARS[:-1]])
    fitter = replace(fitter_for("mark_recapture", tmp_path), sampler=Sampler(2, 200, 400, retries=0))
    fit = fitter.fit({**definition, "priors": priors}, 1)
    table = fit.summary.join(pd.Series(sturgeon.truth(), name="true"), how="right")
    if not priors:
        assert table.at["epsilon[acoustic]", "upper"] > MOST_MISSED
        table = table[~table.index.str.contains("epsilon|breeding_interval|first_breeding|switch")]
    draws = flatten(fit.groups["posterior"])
    assert settles_breeding({**definition, "priors": priors}, draws["epsilon"]) == bool(priors)
    assert all(EXTREME < p < 1 - EXTREME for p in check_ps(definition, draws))
    assert len(definition["ids"]) == 797
    assert fit.health.rhat_max < 1.03
    assert table["true"].between(table["lower"], table["upper"]).mean() >= 0.88
    assert np.median(flatten(fit.groups["posterior"])["sex_ratio"]) == pytest.approx(1.5, rel=0.5)


def test_each_check_fires_on_a_year_when_its_method_failed(tmp_path):
    data = sturgeon.draw()
    definition = {**define(data, []), "covariates": {}}
    outcomes = np.array(definition["outcomes"])
    for method, year in enumerate((5, 2, 5)):
        lost = outcomes[:, year, method]
        lost[lost != OFF] = UNSEEN
    definition["outcomes"] = outcomes.tolist()
    fitter = replace(fitter_for("mark_recapture", tmp_path), sampler=Sampler(1, 150, 150, retries=0))
    assert max(check_ps(definition, flatten(fitter.fit(definition, 1).groups["posterior"]))) < EXTREME


@pytest.mark.parametrize(
    ("changes", "epsilon", "settled"),
    [
        ({}, [0.5, 0.1], False),
        ({}, [0.1, 0.1], True),
        ({"as_published": True}, [0.04, 0.04], False),
        ({"priors": {"epsilon": {"dist": "beta", "a": 50, "b": 50}}}, [0.5, 0.5], True),
        ({"priors": {"epsilon": {"dist": "beta", "a": 2, "b": 2}}}, [0.5, 0.5], False),
        ({"outcomes": [[[UNSEEN, OFF, BREEDING]]]}, [0.9, 0.1], True),
        ({"outcomes": [[[UNSEEN, OFF, OFF]]]}, [0.1, 0.1], False),
    ],
)
def test_breeding_is_settled_only_by_a_firm_prior_or_the_data(changes, epsilon, settled):
    definition = {**short_histories(), "as_published": False, **changes}
    assert settles_breeding(definition, np.array([epsilon])) == settled


def test_the_breeding_interval_is_the_mean_gap_of_a_long_life():
    rng, breeding, years = np.random.default_rng(1), True, 0
    for chance in rng.random(200_000):
        breeding = chance > 0.6 if breeding else chance < 0.25
        years += breeding
    assert breeding_interval(0.6, 0.25) == pytest.approx(200_000 / years, rel=0.02)


def test_the_warming_date_comes_after_the_winter_low():
    days = np.arange(np.datetime64("2012-01-01"), np.datetime64("2012-07-01"))
    degrees = np.interp(np.arange(1, len(days) + 1), [1, 40, 140], [7, 0, 10])
    window = Window("first_day_above", "01-01", "06-30", threshold=4.95)
    assert window.value(Series.of("water", days, degrees, "D"), 2012) == 90
    with pytest.raises(InputError, match=r"4\.95"):
        window.value(Series.of("water", days, degrees.clip(0, 4), "D"), 2012)


def test_steroids_sex_mature_fish_and_never_overrule_a_record():
    classes = np.repeat(["female", "male", "immature"], 12)
    levels = np.array([sturgeon.STEROIDS[name] for name in classes])
    levels = levels * np.random.default_rng(1).lognormal(0, 0.1, levels.shape)
    known = pd.DataFrame({"id": None, "T": levels[:, 0], "E2": levels[:, 1], "class": classes})
    rows = [("a", "female"), ("b", "male"), ("c", "immature"), ("d", "male"), ("d", "female"), ("e", "male")]
    new = pd.DataFrame([(fish, *sturgeon.STEROIDS[like]) for fish, like in rows], columns=["id", "T", "E2"])
    fish = pd.DataFrame({"id": list("abcde"), "sex": [None] * 4 + ["female"]})
    found = assign_sex({"fish": fish, "steroids": pd.concat([known, new], ignore_index=True)})
    assert found.sex.dropna().to_dict() == {"a": "female", "b": "male", "e": "female"}
    assert (found.assigned, found.accuracy) == (2, 1)


def own_study(project, data):
    for name in TABLES:
        project.write(f"data/{name}.csv", data[name])
    tables = {name: f"data/{name}.csv" for name in TABLES}
    return project.write("config/studies/creek.yaml", {"family": "mark_recapture", **tables})


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (("nobody", 2013, "capture", 0), "not in the fish table"),
        (("F796", 2011, "radio", 0), "not been captured yet"),
        (("F000", 2013, "acoustic", 1), "no working acoustic tag"),
        (("F110", 2014, "radio", 1), "no working radio tag"),
        (("F000", 2013, "sonar", 0), "sonar"),
        (("F000", 2031, "capture", 0), "not in the effort table"),
    ],
)
def test_an_impossible_detection_is_refused_by_row(project, row, cause):
    data = sturgeon.draw()
    data["detections"].iloc[-1] = row
    with pytest.raises(InputError, match=rf"detections\.csv, row {len(data['detections']) + 1}.*{cause}"):
        check_study(load_study(own_study(project, data)), {})


def test_a_users_own_tables_reach_a_report(project):
    data = sturgeon.draw(2)
    kept = data["fish"]["id"][::5]
    for name in ("fish", "detections"):
        data[name] = data[name][data[name]["id"].isin(kept)]
    own_study(project, data)
    project.configure(sampler={"chains": 2, "warmup": 100, "draws": 200, "retries": 0})
    project.run()
    assert 0.7 < project.table("parameters").set_index("parameter").at["survival[female]", "median"] < 1
    page = (project.root / "results/creek/report.html").read_text()
    assert "Simulated" not in page
    assert "do not settle how often fish breed" in page
    assert not any(text in page for text in ("Years between breeding", "breeding_interval[", "psi["))
    assert {"epsilon", "switch_intercept", "first_breeding"} <= set(project.table("priors")["parameter"])
