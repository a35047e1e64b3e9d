"""Stan's draws in natural units."""

import numpy as np
import pandas as pd
import xarray as xr

from broodline.draws import flatten, labelled, point_dataset
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.gaps import Broods, gap_variables
from broodline.models.spawner_recruit.pairs.likelihood import log_likelihood
from broodline.models.spawner_recruit.pairs.series import Pairs, pairs_of
from broodline.models.spawner_recruit.posterior import Variables, covariate_group, recruitment_variables


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    pairs = pairs_of(definition)
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    variables = recruitment_variables(definition, stan, pairs.scale)
    variables |= gap_variables([Broods(definition, pairs.brood_years, pairs.rows)], stan)
    variables["S"] = (["year"], pairs.scale * np.exp(stan["log_S"]))
    if pairs.noisy:
        variables["spawners_median"] = ([], pairs.scale * np.exp(stan["log_spawners_median"][..., 0]))
        variables["spawners_sd"] = ([], np.exp(stan["log_spawners_sd"][..., 0]))
    return groups_of(definition, pairs, variables)


def groups_of(definition: Definition, pairs: Pairs, variables: Variables) -> dict[str, xr.Dataset]:
    coords = {
        "year": pairs.years,
        "brood_year": pairs.brood_years,
        "covariate": list(definition["covariates"]),
    }
    posterior = labelled(variables, coords)
    pointwise = log_likelihood(definition, flatten(posterior)).reshape(*posterior["alpha"].shape, -1)
    observed = {"S_obs": ("year", pairs.count), "recruits": ("year", pairs.recruits)}
    return {
        "posterior": posterior,
        "log_likelihood": point_dataset(pointwise, pd.DataFrame({"kind": "recruits", "year": pairs.years})),
        "observed_data": xr.Dataset(observed, {"year": pairs.years}),
        **covariate_group(definition, pairs.brood_years),
    }
