"""Write tables/covariates.csv."""

from pathlib import Path

import pandas as pd

from broodline.project import files
from broodline.project.records import Inputs
from broodline.tables.export import write_csv


def run(prepared: str, output: str) -> None:
    inputs: Inputs = files.read_json(prepared)
    years = inputs["years"]
    columns = [
        pd.Series([covariate["values"][str(year)] for year in years], name=covariate["name"])
        for covariate in inputs["covariates"]
    ]
    write_csv(Path(output), pd.concat([pd.Series(years, name="year"), *columns], axis=1))
