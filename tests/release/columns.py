"""The columns of the tables that a release wrote: `python columns.py RESULTS... > columns.yaml`."""

import json
import re
import sys
from pathlib import Path

import pandas as pd
import yaml

FROZEN = Path(__file__).with_name("bfeee7b") / "columns.yaml"
# Columns that are named after a study's ages, covariates, scenarios or options.
OWN = re.compile(r"age_\d+|looic_(?!plain).*|predicted .*|productivity|at_bound|S_max|goal|chance_over_goal")
FIRST_ALONE = ("covariates", "reach_predictions")


def kind_of(folder):
    """The family, and the variant of it, whose report is in a folder."""
    inputs = json.loads((folder / "work/inputs.json").read_text())
    data = inputs.get("data", {})
    family = inputs["study"]["family"]
    if family != "spawner_recruit":
        return family
    if "pool" in data:
        return "spawner_recruit pooled"
    if "populations" in inputs:
        return "spawner_recruit overview"
    return "spawner_recruit pairs" if "recruits" in data.get("fish", {}) else "spawner_recruit"


def columns_in(folder):
    own = json.loads((folder / "work/inputs.json").read_text())["study"].get("hypotheses", {})
    return {
        path.stem: [name for name in columns if not OWN.fullmatch(name) and name not in own]
        for path in sorted(folder.glob("tables/*.csv"))
        for columns in [_header(path)[: 1 if path.stem in FIRST_ALONE else None]]
    }


def _header(path):
    """covariates.csv has `pop` only where a covariate differs by population, which no release allowed."""
    return [name for name in pd.read_csv(path, nrows=0) if (path.stem, name) != ("covariates", "pop")]


def lost_columns(folder):
    """The tables in a folder that lack a released column, or have them in another order."""
    released, now = yaml.safe_load(FROZEN.read_text()).get(kind_of(folder), {}), columns_in(folder)
    return [
        (table, columns)
        for table, columns in released.items()
        if table in now and [name for name in now[table] if name in columns] != columns
    ]


if __name__ == "__main__":
    found = {}
    for page in (page for root in sys.argv[1:] for page in sorted(Path(root).rglob("work/page.json"))):
        tables = found.setdefault(kind_of(page.parents[1]), {})
        for table, columns in columns_in(page.parents[1]).items():
            tables[table] = [name for name in tables.get(table, columns) if name in columns]
    print("# The columns that release bfeee7b wrote in every study of a kind, by columns.py. Never edit it.")
    yaml.safe_dump(found, sys.stdout, default_flow_style=None, width=110)
