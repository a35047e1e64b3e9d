"""From a model's definition to its priors and the data of life_cycle.stan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from broodline.densities.priors import Prior, with_stated
from broodline.draws import Draws
from broodline.models.life_cycle.definition import Definition
from broodline.models.life_cycle.tables import SHARES
from broodline.project.files import Json

SMOLT_AGE = 2
OPTIONS = ("overdispersed_ages", "count_year_effect")
EARLY_SURVEYS = 7  # they set the prior of the hindcast


@dataclass
class Network:
    units: list[str]
    groups: list[str]
    surveys: range
    years: range  # the hindcast, then the surveys
    redds: Draws  # (unit, survey)
    carcasses: Draws  # (group, survey, age)
    grouping: Draws  # (group, unit)
    passage: pd.DataFrame  # a row for each of `years`

    @classmethod
    def of(cls, definition: Definition) -> "Network":
        redds, first = np.array(definition["redds"], float), definition["first_year"]
        years = range(first - definition["return_lag"] - 2, first + redds.shape[1])
        passage = pd.DataFrame(definition["passage"]).set_index("year").reindex(years)
        passage["late_era"] = passage["late_era"].ffill().fillna(0) if "late_era" in passage else 0.0
        grouping = 1.0 * (np.arange(len(definition["groups"]))[:, None] == definition["group_of"])
        carcasses = np.array(definition["carcasses"], float)
        return cls(
            definition["units"],
            definition["groups"],
            range(first, years.stop),
            years,
            redds,
            carcasses,
            grouping,
            passage,
        )

    def points(self) -> pd.DataFrame:
        """Redd counts, then carcass samples; `row` and `column` place each in its array."""
        parts = []
        for kind, seen, names in (
            ("redds", np.isfinite(self.redds), self.units),
            ("age", self.carcasses.sum(axis=2) > 0, self.groups),
        ):
            row, column = np.nonzero(seen)
            parts.append(
                pd.DataFrame(
                    {
                        "kind": kind,
                        "pop": np.array(names)[row],
                        "year": self.surveys.start + column,
                        "row": row,
                        "column": column,
                    }
                )
            )
        return pd.concat(parts, ignore_index=True)


def default_priors(network: Network, published_mean: float | None = None) -> dict[str, Prior]:
    """Those of the dissertation's text or, given the hindcast mean that it used, of its appendix code."""
    early, code = np.log(network.redds[:, :EARLY_SURVEYS] + 0.5), published_mean is not None
    spread = Prior("half_cauchy", scale=2.5 if code else 2.25, of="precision")
    mean, sd = (
        (np.nanmean(early), max(2 * np.nanstd(early, ddof=1), 1))
        if published_mean is None
        else (published_mean, 1)
    )
    return {
        "log_b": Prior("gamma", a=64, b=14, fixed_form=True),
        "hindcast": Prior("lognormal", median=np.exp(mean), sd_log=sd, fixed_form=True),
        "phi_R": Prior("beta", a=10 if code else 1, b=2 if code else 1, low=0),
        **dict.fromkeys(
            ("mu_T", "slope_T", "mu_H", "intercept_M", "transport_M", "beta_M"),
            Prior("normal", sd=2**0.25 if code else 2, signed=True),
        ),
        **dict.fromkeys(("sigma_b", "sigma_T", "sigma_H", "sigma_M", "sigma_count"), spread),
        "sigma_theta": replace(spread, scale=25) if code else spread,
        **dict.fromkeys(("r_T", "r_H"), replace(spread, of="")),
        "first_logit_theta4": Prior("normal", sd=2**0.25 if code else 2, signed=True),
        "logit_theta5": Prior("normal", mean=2, sd=2**0.25 if code else 2, signed=True),
        "age_precision": Prior("lognormal", median=20, sd_log=1.5),
        "sigma_year": Prior("lognormal", median=0.25, sd_log=0.7),
    }


def priors_of(definition: Definition, network: Network) -> dict[str, Prior]:
    return with_stated(default_priors(network, definition["published_mean"]), definition["priors"])


def used_priors(definition: Definition) -> dict[str, Prior]:
    """The priors of the parameters that a model has."""
    has = {
        "beta_M": definition["covariates"],
        "age_precision": definition.get("overdispersed_ages"),
        "sigma_year": definition.get("count_year_effect"),
    }
    return {
        name: prior
        for name, prior in priors_of(definition, Network.of(definition)).items()
        if has.get(name, True)
    }


def design(definition: Definition, network: Network) -> Draws:
    """Covariates (smolt year, covariate) in natural units, centred where the study file says."""
    columns = [np.array(e["values"][-len(network.years) :]) for e in definition["covariates"].values()]
    centred = [
        x - x.mean() * e["centred"] for x, e in zip(columns, definition["covariates"].values(), strict=True)
    ]
    return np.reshape(centred, (-1, len(network.years))).T


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    network = Network.of(definition)
    priors, passage, x = priors_of(definition, network), network.passage, design(definition, network)
    surveyed, carcasses = 1.0 * np.isfinite(network.redds), network.carcasses.copy()
    for point in network.points().iloc[list(held_out)].itertuples():
        (surveyed if point.kind == "redds" else carcasses)[point.row, point.column] = 0
    tags = definition["tag_scale"] * passage.fillna(0)
    return {
        "n_units": len(network.units),
        "n_surveys": len(network.surveys),
        "return_lag": definition["return_lag"],
        "redds": np.nan_to_num(network.redds),
        "surveyed": surveyed,
        "n_groups": len(network.groups),
        "grouping": network.grouping,
        "carcasses": np.moveaxis(carcasses, 2, 0),
        "share": passage[list(SHARES)].fillna(0.5).to_numpy().T,
        "has_share": 1.0 * passage[list(SHARES)].notna().to_numpy().T,
        "late_era": passage["late_era"].to_numpy(),
        **{name: tags[name].to_numpy() for name in ("smolts_tagged", "adults_returned")},
        **{name: tags[name].sum() for name in ("adults_tagged", "adults_passed")},
        "n_covariates": x.shape[1],
        "X": x,
        "barge_survival": definition["barge_survival"],
        "prior_log_b": [priors["log_b"].a, priors["log_b"].b],
        "logit_sd": priors["mu_T"].sd,
        "cauchy_scale": priors["sigma_M"].scale,
        "walk_scale": priors["sigma_theta"].scale,
        "prior_phi_R": [priors["phi_R"].a, priors["phi_R"].b],
        "prior_hindcast": priors["hindcast"].for_stan()[1:],
        "era_lowers_transport": int(definition["published_mean"] is not None),
        **{option: int(bool(definition.get(option))) for option in OPTIONS},
        **{f"prior_{name}": priors[name].for_stan() for name in ("age_precision", "sigma_year")},
        "covariate_sd": x.std(axis=0),
    }
