"""From made-up posteriors to the tables of what it would take."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

from broodline.advice.decisions.goal import Rebuild
from broodline.advice.decisions.status import RapidStatus
from broodline.api.result import Result
from broodline.assessment import question, recovery, saving
from broodline.assessment.answers import Answer
from broodline.assessment.record import Assessment
from broodline.assessment.recovery import populations
from broodline.covariates.build import Covariate
from broodline.futures import prospects
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.project.files import seed_for
from broodline.project.layout import Folder
from broodline.report import recovery as section
from broodline.report.page import Page
from support import crowded_sentences, definition_of, fish_table

ALPHA, BETA, RATE = 3.0, 1e-3, 0.4
TABLE = fish_table(10).assign(F_rate=RATE)  # to 2009
FLOW = Covariate("flow", {year: 100.0 + 10 * (year - 2003) for year in range(2000, 2007)})
STATUS = RapidStatus(2009, "red", "high", "few", 500, 0, 0, by_year=dict.fromkeys(range(2000, 2010), 500.0))


@pytest.fixture
def assessed(tmp_path, monkeypatch):
    """Ricker stocks whose every draw is the same. A model's name says whether it has the covariate."""

    def assess(study, futures=4, names=("Elk",), weights=None, synchrony=0.0, goal=None, **draws):
        monkeypatch.setattr(populations, "FUTURES", futures)
        weights = weights or {"base": 1.0}
        ranking = pd.DataFrame(
            {"model": list(weights), "average_weight": list(weights.values()), "n_bad_k": 0}
        )
        definitions = {"base": definition_of(TABLE, errors="independent")}
        definitions["flow"] = definition_of(TABLE, "ricker", "independent", {"flow": FLOW.values.values()})
        analysis = SimpleNamespace(
            study=study,
            folder=Folder(tmp_path),
            models=weights if len(names) == 1 else {},  # several are each fitted alone
            cautions=[],
            covariates={"flow": FLOW},
            inputs={"years": list(FLOW.values)},
            verdict={"effects": []},
            seed=seed_for,
            definition=definitions.get,
            table=lambda _: ranking.assign(converged=ranking["average_weight"] > 0),
        )
        one = {"alpha": ALPHA, "beta": BETA, "sigma_process": 0, "age_precision": 1e12, "gamma": [0.2]}
        one |= {"age_shares": [0.2, 0.5, 0.3], "S": np.full(10, 500), "process_error": np.zeros(7)}
        one |= {"at_sea": [270, 730], **draws}
        posterior = {key: np.array(value, float)[None] for key, value in one.items()}

        def sample(name, share, failure):
            return sample_of(
                definitions[share.model], share.of(posterior), {"flow": FLOW}, failure, name, synchrony
            )

        found, own = Assessment("Elk"), Assessment("", status=STATUS, goal=goal)
        each = {name: recovery.Population(analysis, own, partial(sample, name)) for name in names}
        recovery.assess(found, analysis, each, study.get("scenarios", {}))
        assert crowded_sentences(found.leading) == []
        return found

    return assess


def needed(found):
    return found.tables["needed"].set_index(["objective", "lever"])["value"].astype(float)


def test_with_no_noise_what_is_needed_is_the_closed_form_of_a_ricker_stock(assessed):
    """It settles at S = c log(p alpha (1 - u)) / beta, which is 588 today."""
    objectives = {name: {"spawners": n} for name, n in {"More": 900, "Met": 500, "Never": 3000}.items()}
    study = {"objectives": objectives, "future": {"years": 120}}
    found = needed(assessed({**study, "needed": ["productivity", "capacity", "harvest_rate"]}))
    closed_forms = [np.exp(0.9) / (ALPHA * 0.6), 0.9 / np.log(ALPHA * 0.6), 1 - np.exp(0.9) / ALPHA]
    np.testing.assert_allclose(found["More"], closed_forms, atol=0.002)
    np.testing.assert_allclose(found["Met"], [1, 1, RATE])
    assert found["Never"].isna().all()


@pytest.mark.parametrize("synchrony", [0, 1])
def test_a_chance_is_that_of_the_saved_futures_and_a_sum_keeps_shared_years(assessed, tmp_path, synchrony):
    objectives = {"Each": {"spawners": 450, "by": 2025}, "Sum": {"spawners": 900, "by": 2025, "summed": True}}
    study = {"objectives": objectives, "scenarios": {"Shut": {"harvest_rate": 0}}, "future": {"years": 20}}
    weights = {"base": 1.0} if synchrony else {"base": 0.5, "flow": 0.5}
    found = assessed(study, 1000, ("Elk", "Bear"), weights, synchrony, sigma_process=0.6)
    table = found.tables["objectives"].set_index(["pop", "scenario"])
    futures = Result(tmp_path).futures()
    assert dict(futures.sizes) == {"scenario": 2, "pop": 2, "year": 20, "future": 1000}
    np.testing.assert_allclose(futures["returns"], futures["catch"] + futures["spawners"], rtol=1e-5)
    for pop, wild, level in (("all", futures["wild"].sum("pop"), 900), ("Bear", futures["wild"][:, 1], 450)):
        chance = (np.log(wild.sel(year=slice(2022, 2025))).mean("year") >= np.log(level)).mean("future")
        np.testing.assert_allclose(table["chance"][pop], chance, atol=0.002)
        np.testing.assert_allclose(table["mc_error"][pop], np.sqrt(chance * (1 - chance) / 1000), atol=0.001)
    gain = table["chance"]["all", "baseline"] - table["chance"]["Elk", "baseline"]
    assert abs(gain) < 0.01 if synchrony else gain > 0.08


def test_a_chance_and_its_need_are_those_of_a_lognormal_brood(assessed):
    """All return at age 3, so next year's run is one new brood from 500 spawners. It needs more fishing."""
    study = {"objectives": {"Catch": {"catch": 300, "by": 2010, "chance": 0.9}}, "needed": ["harvest_rate"]}
    found = assessed(study, 2000, sigma_process=0.5, age_shares=[1 - 2e-9, 1e-9, 1e-9], at_sea=[1e-9, 1e-9])
    run = ALPHA * 500 * np.exp(-0.5)
    assert found.recovery.aims[0].chance == pytest.approx(norm.cdf(np.log(RATE * run / 300) / 0.5), abs=0.03)
    assert needed(found).item() == pytest.approx(300 / (run * np.exp(0.5 * norm.ppf(0.1))), rel=0.05)


def test_the_year_is_the_first_in_which_half_of_the_futures_are_there(assessed, tmp_path):
    study = {
        "objectives": {"More": {"spawners": 1000, "by": 2012}},
        "scenarios": {"Shut": {"harvest_rate": 0}},
    }
    table = assessed(study).tables["objectives"].set_index("scenario")
    means = np.exp(np.log(Result(tmp_path).futures()["wild"][1, 0, :, 0].to_series()).rolling(4).mean())
    assert table["median_year"]["Shut"] == means.index[means >= 1000][0] > 2012
    assert pd.isna(table["median_year"]["baseline"])
    assert table["chance"].tolist() == [0, 0]


def test_a_grids_cell_is_its_scenario_however_many_run_at_once(assessed, monkeypatch):
    study = {"objectives": {"More": {"spawners": 700, "by": 2020}}, "future": {"years": 1}}
    study |= {"grid": {"harvest_rate": [0.1, 0.3], "productivity": [1, 1.2, 2]}}
    study |= {"scenarios": {"Cell": {"harvest_rate": 0.3, "productivity": 1.2}}}
    found = assessed(study, 200, sigma_process=0.6)
    grid = found.tables["grid"]
    assert list(grid) == ["harvest_rate", "productivity", "pop", "objective", "chance"]
    assert grid["chance"][4] == found.tables["objectives"]["chance"][1]
    assert grid["chance"].nunique() == 6
    monkeypatch.setattr(prospects, "AT_ONCE", 9000)
    pd.testing.assert_frame_equal(assessed(study, 200, sigma_process=0.6).tables["grid"], grid)


def test_a_covariate_is_judged_by_the_models_that_have_it_and_within_its_record(assessed, tmp_path):
    levers = {"covariates.flow.centre": [100, 120, 400], "harvest_rate": [0.2, 0.4], "capacity": [1, 2]}
    objectives = {"More": {"spawners": 680}, "Far": {"spawners": 1200}}
    study = {"objectives": objectives, "grid": levers, "needed": ["covariates.flow.centre"]}
    study["scenarios"] = {"Wet": {"covariates": {"flow": {"set": 120}}}}
    found = assessed(study, 200, weights={"base": 0.8, "flow": 0.2})
    assert found.tables["objectives"]["chance"][1] == 0.2
    assert found.tables["objectives_if_covariates_matter"].loc[0, ["chance", "support"]].tolist() == [1, 0.2]
    assert found.tables["grid"]["chance"][6] > 0.75 > found.tables["grid"]["chance"][2]
    assert found.recovery.grid.outside == [8, 9, 10, 11]
    assert 108 < needed(found)["More"].item() < 120 and needed(found)["Far"].isna().all()
    saving.save(Folder(tmp_path), found)
    section.present(page := Page(Folder(tmp_path), saving.load(Folder(tmp_path)), pdf=False))
    assert page.assessment.recovery == found.recovery and page.drawn == ["grid", "grid_2"]


def test_a_fit_that_did_not_converge_gives_no_chance_and_no_futures(assessed, tmp_path):
    study = {"objectives": {"More": {"spawners": 700}}, "needed": ["capacity"], "grid": {"capacity": [1, 2]}}
    found = assessed(study, weights={"base": 0.0})
    assert [x.reason for x in found.recovery.unanswered] == ["unconverged"]
    assert not found.tables and not found.answers[0].bounds and not Folder(tmp_path).futures.exists()


def test_the_question_of_recovery_needs_no_objective_where_there_is_a_target(assessed):
    found = assessed({"question": "recovery"}, goal=Rebuild(900.0))
    assert (found.recovery.aims[0].level, found.recovery.aims[0].by) == (900, 2039)
    assert needed(found).notna().tolist() == [True] * 3
    assert assessed({"question": "recovery"}).recovery.unanswered[0].reason == "no_goal"


@pytest.mark.parametrize(
    ("asked", "first"),
    [
        ({}, "objective goal"),
        ({"question": "conditions"}, "effect objective"),
        ({"question": "status"}, "status objective"),
    ],
)
def test_the_question_leads_and_then_the_objectives(asked, first):
    names = ["goal", "status", "forecast", "effect", "objective"]
    found = Assessment("", answers=[Answer(name, "", "", "1") for name in names])
    question.lead(found, asked)
    assert [answer.quantity for answer in found.summary[:2]] == first.split()
