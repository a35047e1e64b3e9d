"""A table of many stocks' pairs, from its keys to its models."""

import numpy as np
import pandas as pd
import pytest

from broodline.errors import InputError
from broodline.models.spawner_recruit.forecasting.breeding import Breeding
from broodline.pipeline.checking import check_study
from broodline.project.study import load_study

SLOPES = {"Elk": -0.6, "Bear": -0.5, "Fox": 0.5, "Owl": 0.6}
KEYS = {
    "columns": {"pop": "Stock", "brood_year": "BY", "S_obs": "S", "recruits": "R"},
    "pooling": "partial",
    "groups": "Region",
    "covariates": {"sst": {"source": "data/creek.csv", "column": "sst"}},
}


def stocks():
    """Warm seas harm the south and help the north. The stocks begin in different years, and Elk lacks one."""
    rng, parts = np.random.default_rng(1), []
    for k, (name, slope) in enumerate(SLOPES.items()):
        spawners, sst = rng.lognormal(8 + k / 2, 0.6, 20).round(), rng.normal(10, 1, 20).round(2)
        luck = slope * (sst - sst.mean()) / sst.std(ddof=1) + rng.normal(0, 0.3, 20)
        recruits = (4 * spawners * np.exp(luck - spawners / spawners.mean())).round()
        own = {"Stock": name, "Region": "North" if slope > 0 else "South", "BY": np.arange(20) + 1990 + k}
        parts.append(pd.DataFrame(own | {"S": spawners, "R": recruits, "sst": sst}))
    return pd.concat(parts, ignore_index=True).drop(index=7)


def checked(project, monkeypatch, table=None, **changes):
    monkeypatch.chdir(project.root)
    keys = {key: x for key, x in (KEYS | changes).items() if x is not None}
    return check_study(load_study(project.study(table=stocks() if table is None else table, **keys)), {})


def test_groups_bring_slopes_by_population_beside_shared_ones_and_none(project, monkeypatch):
    """A region need be written only once for a stock, and in any case."""
    table = stocks()
    table["Region"] = (
        table["Region"].where(~table["Stock"].duplicated()).mask(table["Stock"] == "Owl", "north")
    )
    models = checked(project, monkeypatch, table).units[""].models
    assert [(x.name, x.definition.get("slopes"), x.baseline) for x in models] == [
        ("base", None, "base"),
        ("sst", None, "base"),
        ("sst-by_population", "by_population", "base"),
    ]
    groups = {name: own["group"] for name, own in models[0].definition["populations"].items()}
    assert groups == {"Elk": "South", "Bear": "South", "Fox": "North", "Owl": "North"}


def test_a_table_that_is_read_as_pairs_is_not_asked_about_its_other_columns(project, monkeypatch):
    table = stocks().assign(hatchery_pinks=lambda x: 3 * x["S"] + x["BY"], n_age4_obs=20, n_age5_obs=30)
    fish = checked(project, monkeypatch, table, shape="pairs").data["fish"]
    assert set(fish) == {"pop", "year", "S_obs", "recruits", "group"}
    assert fish["recruits"].sum() == table["R"].sum()


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"slopes": "shared"}, "slopes"),
        ({"slopes": "by_population", "pooling": None}, "slopes"),
        ({"slopes": "by_population", "covariates": None, "ignore": ["sst"]}, "slopes"),
        ({"scenarios": {"Warm": {"covariates": {"sst": {"add": 1}}}}}, "scenarios"),
        ({"errors": "ma1"}, "errors"),
    ],
)
def test_what_cannot_work_is_refused_by_name(project, monkeypatch, changes, key):
    with pytest.raises(InputError) as error:
        checked(project, monkeypatch, **changes)
    assert key in {problem.key for problem in error.value.records}


def test_a_stock_in_two_regions_is_refused_with_its_rows(project, monkeypatch):
    table = stocks()
    table.loc[3, "Region"] = "North"
    with pytest.raises(InputError) as error:
        checked(project, monkeypatch, table)
    assert [(list(x.rows), list(x.columns)) for x in error.value.records] == [([2, 5], ["Region"])]


def test_future_years_are_shared_more_within_a_group_than_between_groups():
    ones = np.ones(20_000)
    draws = dict.fromkeys(("alpha", "beta", "sigma", "sigma_year"), ones)
    draws |= dict.fromkeys(("ar", "ma", "error", "shock", "drift", "drift_sd", "level"), 0 * ones)
    draws |= {"year_level": 0 * ones, "rho_year": 0 * ones, "year_effect": 0 * ones[:, None]}

    def luck(group):
        definition = {"recruitment": "ricker", "pooled_from": 2000, "group": group}
        return np.log(Breeding(definition, draws | {"group_share": 0.75 * ones}, 1).luck(2001))

    assert np.array_equal(luck("north"), luck("north"))
    np.testing.assert_allclose(np.cov(luck("north"), luck("south")), [[1, 0.25], [0.25, 1]], atol=0.04)
