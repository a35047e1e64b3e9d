"""What a finding on status says of hatchery fish."""

import re

import pandas as pd
import pytest

import broodline
from support import fish_table


@pytest.mark.slow
def test_spawners_of_hatchery_origin_are_named_where_they_count(project):
    tables = {"Stocked": fish_table(16).assign(n_W_obs=60, n_H_obs=40), "Wild": fish_table(16, 2)}
    project.configure(sampler={})
    project.study(table=pd.concat(tables, names=["pop"]).reset_index(0), hindcast_years=0)
    project.run()
    result = broodline.load("results/creek")
    stocked, wild, both = (
        " ".join(one.findings + one.further) for one in (*map(result.population, tables), result)
    )
    assert re.search(r"counts the (3[5-9]|4[0-5])% of spawners that are of hatchery origin", stocked)
    assert "Spawners averaged" in wild and "of hatchery origin" not in wild
    assert "Spawners of hatchery origin are counted" in both
