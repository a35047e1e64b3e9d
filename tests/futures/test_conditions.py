"""Future covariates under scenarios, against sums worked by hand from a daily record."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from broodline.advice.effects import in_own_units
from broodline.covariates.build import Builder, Covariate
from broodline.errors import InputError
from broodline.futures.conditions import Conditions, under
from broodline.futures.driver import follow
from broodline.futures.scenarios import Scenario, scenario_of
from broodline.models.change_checks import check_changes
from broodline.models.spawner_recruit.forecasting.samples import sample_of
from broodline.outputs.analysis import Analysis
from broodline.project import files
from broodline.project.layout import Folder
from broodline.project.study import load_study
from broodline.steps import prepare
from support import definition_of, fish_table

BROODS = range(2000, 2007)
DAYS = pd.date_range("1999-01-01", "2010-12-31")
FLOW = pd.Series(np.random.default_rng(1).lognormal(6, 0.8, len(DAYS)).round(), DAYS)
SPRING = {"begin": "02-01", "end": "04-30"}
PEAK = {"stat": "max", "mean_days": 7, "lag": 1, **SPRING}
CAP = {"source": "flow.csv", "at_most": 900, **SPRING}


@pytest.fixture
def built(tmp_path, monkeypatch):
    """Covariates of one record, checked against a scenario, as the assessment reads them back."""
    monkeypatch.chdir(tmp_path)
    FLOW.rename_axis("date").rename("value").to_csv("flow.csv")
    pd.DataFrame({"year": range(1999, 2011), "value": range(-1, 11)}).to_csv("annual.csv", index=False)

    def build(scenario, **entries):
        entries = {name: {"source": "flow.csv", **entry} for name, entry in entries.items()}
        (tmp_path / "s.yaml").write_text(files.to_json({"covariates": entries, "scenarios": {"s": scenario}}))
        study = load_study(tmp_path / "s.yaml")
        assert not study.problems
        builder = Builder(study, {})
        found = {name: builder.build(name, BROODS) for name in entries}
        check_changes(study, found)
        (tmp_path / "saved.json").write_text(files.to_json([asdict(x) for x in found.values()]))
        return {x["name"]: Covariate.from_json(x) for x in files.read_json(tmp_path / "saved.json")}

    return build


def peak(flow, brood):
    return flow[f"{brood + 1}-02-01" : f"{brood + 1}-04-30"].rolling(7).mean().max()


def conditions(covariates, scenarios, broods=BROODS, size=4000, **keys):
    past = np.column_stack([x.at(broods) for x in covariates])
    return Conditions(covariates, past, broods, [scenario_of(x) for x in scenarios], 2009, size, 1, **keys)


def natural(found, year):
    return found.of_brood(year) * found.sd + found.mean


@pytest.mark.parametrize("scale", [lambda x: x, np.log], ids=["plain", "log"])
def test_a_flow_caps_effect_is_that_worked_by_hand(built, scale):
    covariates = built({"flow": CAP}, peak=PEAK | ({"transform": "log"} if scale is np.log else {}))
    one = {"alpha": 4.0, "beta": 1e-3, "sigma_process": 0.0, "gamma": [-0.3], "age_precision": 1e12}
    one |= {"age_shares": [0.2, 0.5, 0.3], "S": np.full(10, 500.0), "process_error": np.zeros(7)}
    draws = {
        name: np.repeat(np.array(x)[None], 300, axis=0) for name, x in (one | {"at_sea": [7, 8]}).items()
    }
    definition = definition_of(
        fish_table(10), "ricker", "independent", {"peak": covariates["peak"].at(BROODS)}
    )
    runs = follow([sample_of(definition, draws, covariates)], [Scenario(), scenario_of({"flow": CAP})], 4, 1)
    gain = np.log(runs.returns[:, 0, 1] / runs.returns[:, 0, 0])  # of age 3, from the broods 2007 to 2010

    before, after = (
        scale(np.array([peak(x, y) for y in range(2000, 2010)])) for x in (FLOW, FLOW.clip(0, 900))
    )
    by_hand = -0.3 * (after - before) / before[:7].std(ddof=1)
    assert (by_hand > 0.1).all()
    np.testing.assert_allclose(gain[:2], 0, atol=1e-12)  # their springs were over when the data ended
    np.testing.assert_allclose(gain[2], by_hand[9])  # measured
    np.testing.assert_allclose(np.unique(gain[3].round(9)), np.sort(by_hand[:7]), atol=1e-8)  # past years


def test_flow_changes_come_in_order_in_their_seasons_and_units(built):
    flow = [
        {"source": "./flow.csv", "add": -0.3, "units": "kcfs", "begin": "12-15", "end": "02-29"},
        {"source": "flow.csv", "multiply": 2, "at_least": 100, "begin": "02-10", "end": "03-05"},
    ]
    winter = {"begin": "11-01", "end": "03-31", "years": 2, "units": "ft3/s", "source_units": "ft3/s"}
    found = built({"flow": flow}, mean=winter, summer={**winter, "begin": "07-01", "end": "08-31"})
    dates = DAYS.strftime("%m-%d")
    record = FLOW.mask((dates >= "12-15") | (dates <= "02-29"), (FLOW - 300).clip(0))
    record = record.mask((dates >= "02-10") & (dates <= "03-05"), (2 * record).clip(100))
    means = np.array([record[f"{year}-11-01" : f"{year + 1}-03-31"].mean() for year in range(2000, 2008)])
    scenario = scenario_of({"flow": flow})
    np.testing.assert_allclose(under(found["mean"], scenario, BROODS), (means[1:] + means[:-1]) / 2)
    np.testing.assert_array_equal(under(found["summer"], scenario, BROODS), found["summer"].at(BROODS))


def test_a_broods_covariates_come_from_one_year_which_populations_share():
    year, twice = (Covariate(str(k), {y: k * y for y in range(1990, 2007)}) for k in (1, 2))
    long = natural(conditions([year, twice], [{}], range(1990, 2007)), 2020)[0].round()
    short = natural(conditions([year], [{}]), 2020)[0, :, 0].round()
    np.testing.assert_array_equal(long[:, 1], 2 * long[:, 0])
    np.testing.assert_array_equal(short[long[:, 0] >= 2000], long[long[:, 0] >= 2000, 0])
    np.testing.assert_allclose(np.unique(short, return_counts=True)[1] / 4000, np.full(7, 1 / 7), atol=0.025)


def test_a_centre_keeps_the_swings_of_the_years_that_each_future_draws():
    survivals = np.array([0.04, 0.03, 0.05, 0.01, 0.02, 0.005, 0.01])
    survival = Covariate("x", dict(zip(BROODS, np.log(survivals), strict=True)), logged=True)
    in_spell = np.arange(4000) % 2 == 0
    scenarios = [{}, {"covariates": {"x": {"centre": 0.007}}}]
    found = conditions([survival], scenarios, spell=[2004, 2005, 2006], in_spell=in_spell)
    before, after = np.exp(natural(found, 2020)[:, :, 0])
    np.testing.assert_allclose(after[in_spell], before[in_spell] * 0.007 / 0.01)
    np.testing.assert_allclose(after[~in_spell], before[~in_spell] * 0.007 / survivals.prod() ** (1 / 7))


def test_a_cap_leaves_low_years_alone_and_holds_only_in_its_years():
    flow = Covariate("x", dict(zip(BROODS, np.arange(7.0), strict=True)), known_after=2)
    scenario = {"covariates": {"x": {"at_most": 4, "at_least": 1}}, "from": 2020, "until": 2021}
    found = conditions([flow], [{}, scenario])
    for brood in range(2017, 2021):
        before, after = natural(found, brood)
        np.testing.assert_allclose(after, before.clip(1, 4) if brood in (2018, 2019) else before)


def test_the_effect_of_a_logged_covariate_is_for_a_rise_in_percent():
    rows = pd.DataFrame({"covariate": ["x", "y"], "lower": 0.0, "median": 0.3, "upper": 1.0})
    series = pd.DataFrame({"x": np.log([1, 2, 4]), "y": [0, 10, 20]})
    found = in_own_units(rows, series.std(), ["x"])
    assert list(found["step"]) == [100, 10]
    np.testing.assert_allclose(found["percent_median"], 100 * np.expm1(0.3))


@pytest.mark.parametrize(
    ("scenario", "entry", "cause"),
    [
        ({}, {"source": "annual.csv", "transform": "log"}, "2000"),
        ({"covariates": {"x": {"centre": 0}}}, {"transform": "log"}, "no log"),
        ({"flow": CAP | {"at_most": 0}}, PEAK | {"transform": "log"}, "no log"),
        ({"covariates": {"x": {"centre": 1, "add": 1}}}, {}, "Keep one"),
        ({"flow": CAP | {"at_least": 1000}}, {}, "Swap"),
        ({"flow": {"source": "flow.csv"}}, {}, "changes nothing"),
        ({"flow": CAP | {"source": "flows.csv"}}, {}, '"flow.csv"'),
        ({"flow": CAP | {"column": "heat"}}, {}, "column"),
        ({"flow": CAP | {"end": "04-31"}}, {}, "04-31"),
        ({"flow": CAP | {"source": "annual.csv"}}, {"source": "annual.csv"}, "daily"),
    ],
)
def test_a_change_that_cannot_be_made_is_refused(built, scenario, entry, cause):
    with pytest.raises(InputError, match=cause):
        built(scenario, x=entry)


def test_a_changed_scenario_changes_no_models_job(project):
    project.write("data/flow.csv", FLOW.rename_axis("date").rename("value").reset_index())
    sources, folder = project.write("sources.json", "{}"), Folder(project.root / "results/creek")
    cap = CAP | {"source": "data/flow.csv"}

    def jobs(**scenarios):
        covariates = {"peak": {"source": "data/flow.csv", **PEAK, "lag": 0, "transform": "log"}}
        study = project.study(table=fish_table(14), covariates=covariates, scenarios=scenarios)
        prepare.run(str(study), files.to_json({"engine": "embedded"}), str(sources), str(folder.plan))
        return [folder.model(name).read_bytes() for name in ("base", "peak")]

    assert jobs() == jobs(low={"covariates": {"peak": {"centre": 800}}}) == jobs(cap={"flow": cap})
    capped = under(Analysis(folder).covariates["peak"], scenario_of({"flow": cap}), [2003])
    assert capped == pytest.approx(np.log(peak(FLOW.clip(0, 900), 2002)))
