"""Write tables/covariates.csv."""

from pathlib import Path

import numpy as np
import pandas as pd

from broodline.covariates.build import Covariate
from broodline.project import files
from broodline.project.records import Inputs
from broodline.tables.export import write_csv


def run(prepared: str, output: str) -> None:
    inputs: Inputs = files.read_json(prepared)
    years = inputs["years"]
    covariates = map(Covariate.from_json, inputs["covariates"])
    columns = [pd.Series(x.natural(x.at(np.array(years))), name=x.name) for x in covariates]
    write_csv(Path(output), pd.concat([pd.Series(years, name="year"), *columns], axis=1))
