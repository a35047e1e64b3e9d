"""Stan's draws in natural units, and the likelihood of each observation."""

import numpy as np
import xarray as xr
from scipy.special import expit, gammaln, logsumexp

from broodline.densities.likelihood import (
    dirichlet_multinomial_likelihood,
    multinomial_likelihood,
    normal_likelihood,
)
from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.models.life_cycle.data import Network
from broodline.models.life_cycle.definition import Definition

NODES, WEIGHTS = np.polynomial.hermite_e.hermegauss(9)


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    network = Network.of(definition)
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    shape, b = stan["log_b"].shape, np.exp(stan["log_b_unit"])
    variables: dict[str, tuple[list[str], Draws]] = {
        "b": ([], np.exp(stan["log_b"])),
        "b_unit": (["unit"], b),
        **{f"sigma_{name}": ([], np.exp(stan[f"log_sigma_{name}"])) for name in ("b", "M", "theta", "count")},
        **{name: ([], stan[name]) for name in ("slope_T", "intercept_M", "transport_M")},
        **{name: ([], expit(stan[f"logit_{name}"])) for name in ("theta5", "phi_R")},
        "theta4": (["year"], expit(stan["logit_theta4"])),
        "phi_M": (["year"], expit(stan["logit_M"])),
        "sar": (["year"], stan["sar"]),
        "S": (["unit", "year"], stan["S"]),
        "mu": (
            ["unit", "survey"],
            np.exp(stan["log_mu"]).reshape(*shape, -1, len(network.units)).swapaxes(-1, -2),
        ),
    }
    for k, (letter, name) in enumerate((("T", "delta"), ("H", "phi_H"))):
        variables[name] = (["year"], expit(stan["logit_share"][:, :, k]))
        variables[f"mu_{letter}"] = ([], stan["mu_share"][..., k])
        variables[f"sigma_{letter}"] = ([], np.exp(stan["log_sigma_share"][..., k]))
        variables[f"r_{letter}"] = ([], np.exp(stan["log_r"][..., k]))
    if "beta_M" in stan:
        variables["beta_M"] = (["covariate"], stan["beta_M"])
    for name in ("age_precision", "sigma_year"):
        if f"log_{name}" in stan:
            variables[name] = ([], np.exp(stan[f"log_{name}"][..., 0]))
    if "year_effect" in stan:
        variables["year_effect"] = (["survey"], stan["year_effect"])
    coords = {
        "unit": network.units,
        "year": network.years,
        "survey": network.surveys,
        "covariate": list(definition["covariates"]),
    }
    flat = {name: values.reshape(-1, *values.shape[2:]) for name, (_, values) in variables.items()}
    expected, shares, columns = expected_log_redds(network, flat), age_shares(network, flat), []
    for kind, i, t in network.points()[["kind", "row", "column"]].to_numpy():
        if kind == "redds":
            columns.append(poisson_lognormal(network.redds[i, t], expected[:, i, t], flat["sigma_count"]))
        elif "age_precision" in flat:
            weights = flat["age_precision"] * shares[:, i, t].T
            columns.append(dirichlet_multinomial_likelihood(network.carcasses[i, t], weights))
        else:
            columns.append(multinomial_likelihood(network.carcasses[i, t], np.log(shares[:, i, t].T)))
    pointwise = np.column_stack(columns).reshape(*shape, -1)
    observed = {
        "redds": (("unit", "survey"), network.redds),
        "carcasses": (("group", "survey", "age_class"), network.carcasses),
    }
    return {
        "posterior": labelled(variables, coords),
        "log_likelihood": point_dataset(pointwise, network.points()[["kind", "pop", "year"]]),
        "observed_data": xr.Dataset(
            observed, {"unit": network.units, "survey": network.surveys, "group": network.groups}
        ),
    }


def expected_log_redds(network: Network, draws: Posterior) -> Draws:
    """(draw, unit, survey): the mean of each count's log rate."""
    expected = np.log(draws["S"][..., -len(network.surveys) :])
    return expected + draws["year_effect"][:, None] if "year_effect" in draws else expected


def age_shares(network: Network, draws: Posterior) -> Draws:
    """(draw, group, survey, age): the ages of the fish that return."""
    n, smolts = len(network.surveys), network.grouping @ (draws["b_unit"][..., None] * draws["S"])
    later, returns = draws["theta5"][:, None], []
    for a in range(3):
        young = draws["theta4"][:, -n - 1 - a : -1 - a]
        maturing = (young, (1 - young) * later, (1 - young) * (1 - later))[a]
        returns.append(smolts[..., 2 - a :][..., :n] * (draws["sar"][:, 4 - a :][:, :n] * maturing)[:, None])
    return np.stack(returns, axis=-1) / np.sum(returns, axis=0)[..., None]


def poisson_lognormal(count: float, mean: Draws, sd: Draws) -> Draws:
    """The log probability of a count with its own overdispersion integrated out, by adaptive quadrature."""
    mode = (mean / sd**2 + (count + 0.5) * np.log(count + 0.5)) / (sd**-2 + count + 0.5)
    for _ in range(4):
        curvature = np.exp(mode) + sd**-2
        mode = mode + np.clip((count - np.exp(mode) - (mode - mean) / sd**2) / curvature, -1, 1)
    x = mode[..., None] + NODES / np.sqrt(curvature[..., None])
    logs = count * x - np.exp(x) + normal_likelihood(x, mean[..., None], sd[..., None]) + NODES**2 / 2
    return logsumexp(logs + np.log(WEIGHTS), axis=-1) - 0.5 * np.log(curvature) - gammaln(count + 1)
