"""The table of a study's covariates, by brood year and in natural units."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from broodline.covariates.build import Covariate


def covariate_table(covariates: Sequence[Covariate], years: Sequence[int]) -> pd.DataFrame:
    """If any covariate differs by population, each population has its own rows."""
    own = next((x.by_population for x in covariates if x.by_population), {})
    parts = {name: _by_year([x.of(name) for x in covariates], part.own_years) for name, part in own.items()}
    return pd.concat(parts, names=["pop"]).reset_index(0) if parts else _by_year(covariates, years)


def _by_year(covariates: Sequence[Covariate], years: Sequence[int]) -> pd.DataFrame:
    columns = [pd.Series(x.natural(x.at(np.array(years))), name=x.name) for x in covariates]
    return pd.concat([pd.Series(years, name="year"), *columns], axis=1)
