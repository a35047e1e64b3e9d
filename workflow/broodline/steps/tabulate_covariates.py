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
    covariates = list(map(Covariate.from_json, inputs["covariates"]))
    own = next((x.by_population for x in covariates if x.by_population), {})
    parts = {name: _table([x.of(name) for x in covariates], part.own_years) for name, part in own.items()}
    table = pd.concat(parts, names=["pop"]).reset_index(0) if parts else _table(covariates, inputs["years"])
    write_csv(Path(output), table)


def _table(covariates: list[Covariate], years: list[int]) -> pd.DataFrame:
    columns = [pd.Series(x.natural(x.at(np.array(years))), name=x.name) for x in covariates]
    return pd.concat([pd.Series(years, name="year"), *columns], axis=1)
