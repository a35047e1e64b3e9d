"""Users' text stays text. The same run covers a table with several populations."""

import csv

import pandas as pd
from hypothesis import given
from hypothesis import strategies as st

from broodline.project.text import slug
from support import Project, fish_table

SCRIPT = "<script>alert(1)</script>"
COVARIATE = "=$(touch owned) `touch owned` {x} $\\frac$"
POPULATIONS = ['../../Río "Alto"', f"@{SCRIPT}"]


def test_awkward_names(tmp_path):
    project = Project(tmp_path / "my project's (é)")
    name = "it's $(touch owned)"
    project.configure(studies=[name], sampler={"chains": 2})
    project.write(
        "data/a b.csv", pd.DataFrame({"year": range(2000, 2020), "x": [n * n % 7 for n in range(20)]})
    )
    parts = [fish_table(12, seed=seed).assign(pop=pop) for seed, pop in enumerate(POPULATIONS)]
    project.study(
        name,
        pd.concat(parts),
        title=SCRIPT,
        covariates={COVARIATE: {"source": "data/a b.csv", "stage": "+1"}},
        scenarios={f"-{SCRIPT}": {"harvest_rate": 0.3}},
    )

    project.run()

    folder = project.root / "results" / slug(name)
    pages = list(project.root.glob("results/**/*.html"))
    assert len(pages) == 4
    assert not any("<script>alert" in page.read_text() for page in pages)
    assert all("&lt;script&gt;" in page.read_text() for page in pages)
    assert not list(tmp_path.rglob("owned"))
    fits = [path for path in tmp_path.rglob("*.nc") if path.name != "futures.nc"]
    assert len(fits) == len(list(folder.glob("populations/*/fits/*.nc"))) == 4
    cells = {cell for path in folder.rglob("*.csv") for row in csv.reader(path.open()) for cell in row}
    assert {f"'{COVARIATE}", f"'@{SCRIPT}", f"'-{SCRIPT}", "'+1", POPULATIONS[0]} <= cells
    assert not [cell for cell in cells if cell.startswith(("=", "@", "+", "-<"))]
    overview = pd.read_csv(folder / "tables/overview.csv").query("quantity == 'K'")
    assert overview["median"].nunique() == 2


@given(st.text(), st.text())
def test_slugs_are_plain_and_distinct(one, other):
    assert slug(one).replace("_", "").replace("-", "").replace("+", "").isalnum() and slug(one).isascii()
    assert (slug(one) == slug(other)) == (one == other)
