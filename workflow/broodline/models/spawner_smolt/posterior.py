"""Stan's draws in natural units, and the likelihood of each observation."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from scipy.special import expit, log_softmax

from broodline.densities.integration import Proposal, integrate
from broodline.densities.likelihood import log_positive, multinomial_likelihood, normal_likelihood
from broodline.draws import Draws, Posterior, labelled, point_dataset
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.data import AMONG_POPULATIONS
from broodline.models.spawner_smolt.definition import Definition

MILLION = 1e6  # the paper gives Emax in millions of eggs
LOGGED = ("sigma_pop_EM", "sigma_year_EM", "sigma_EM", "sigma_year_MS", "sigma_MS")
IN_EGGS = ("mu_E", "sigma_E", "mu_EM", "mu_Emax")  # these mean nothing where fecundity is nominal
ERROR_NODES = np.arange(-4, 8, 0.5)[:, None]  # in SDs of the log of a count's unknown error
INTEGRALS = 100  # that are averaged for each age sample


def label(definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
    basin = basin_of(definition)
    stan = {str(name): values.to_numpy() for name, values in raw.items()}
    shape, ages = stan["rho_EM"].shape, basin.ages

    def by_age(name: str) -> Draws:
        return np.exp(stan[name]).reshape(*shape, len(ages), -1).swapaxes(-1, -2)

    variables: dict[str, tuple[list[str], Draws]] = {
        **{name: (["age"], stan[name]) for name in ("mu_E", "sigma_E")},
        **{name: ([], np.exp(stan[f"log_{name}"])) for name in LOGGED},
        **{name: ([], expit(stan[f"logit_{name}"])) for name in ("mu_EM", "mu_MS")},
        **{name: ([], stan[name]) for name in ("rho_EM", "rho_MS", "level_EM", "level_MS")},
        **{name: (["year"], stan[name]) for name in ("year_EM", "year_MS")},
        **{
            f"{name}_{stage}": ([], np.exp(stan[f"log_{name}"][..., k]))
            for name in ("mu_tau", "sigma_tau")
            for k, stage in enumerate("SM")
        },
        "pop_EM": (["pop"], stan["pop_EM"]),
        "S": (["row"], np.exp(stan["log_S"])),
        "M": (["row"], np.exp(stan["log_M"])),
        "q": (["row", "age"], by_age("log_q")),
        "N": (["row", "age"], by_age("log_N")),
    }
    if "log_Emax" in stan:
        variables["mu_Emax"] = ([], stan["mean_log_Emax"][..., 0] - np.log(MILLION))
        variables["sigma_Emax"] = ([], np.exp(stan["log_sigma_Emax"][..., 0]))
        variables["Emax"] = (["pop"], np.exp(stan["log_Emax"]))
    first, second = np.triu_indices(len(ages) - 1, 1)
    if len(ages) > 1:
        variables |= {"mu_p": (["age"], stan["mu_p"]), "pop_p": (["pop", "younger_age"], stan["pop_p"])}
        variables["at_sea"] = (["at_sea_part"], np.exp(stan["log_at_sea"]))
        for level in ("pop_p", "p"):
            variables[f"sigma_{level}"] = (["younger_age"], np.exp(stan[f"log_sigma_{level}"]))
            factor = stan[f"L_{level}"]
            if len(first):
                variables[f"R_{level}"] = (
                    ["age_pair"],
                    (factor @ factor.swapaxes(-1, -2))[..., first, second],
                )
    optional = {"gamma": "covariate", "p_HOS": "mixed_row", "z_take": "take", "logit_kept": "dropped"}
    variables |= {name: ([dim], stan[name]) for name, dim in optional.items() if name in stan}
    if "log_unknown_sd" in stan:
        variables["tau"] = (["imputed_state"], np.exp(stan["log_unknown_sd"]))
    if not basin.has_fecundity:
        variables["smolts_per_spawner"] = ([], variables["mu_EM"][1] * basin.mean_eggs / 2)
        variables = {name: x for name, x in variables.items() if name not in IN_EGGS}
    if len(basin.pops) == 1:
        variables = {name: x for name, x in variables.items() if name not in (*AMONG_POPULATIONS, "R_pop_p")}
    coords = {
        "age": ages,
        "younger_age": ages[:-1],
        "age_pair": [f"{ages[i]}-{ages[j]}" for i, j in zip(first, second, strict=True)],
        "pop": basin.pops,
        "year": basin.years,
        "covariate": list(definition["covariates"]),
        "mixed_row": np.flatnonzero(basin.rows["mixed"]),
        "imputed_state": imputed_states(basin),
    }
    of_rows = {f"row_{name}": ("row", np.array(basin.rows[name].tolist())) for name in ("pop", "year")}
    flat = {name: values.reshape(-1, *values.shape[2:]) for name, (_, values) in variables.items()}
    pointwise = log_likelihood(basin, flat).reshape(*shape, -1)
    observed = {name: ("row", basin.rows[name].to_numpy()) for name in ("S_obs", "M_obs")}
    return {
        "posterior": labelled(variables, coords).assign_coords(of_rows),
        "log_likelihood": point_dataset(pointwise, basin.points()[["kind", "pop", "year"]]),
        "observed_data": xr.Dataset(
            {**observed, "n_age_obs": (("row", "age"), basin.aged)}, {"age": ages, **of_rows}
        ),
    }


def imputed_states(basin: Basin) -> np.ndarray:
    return np.flatnonzero(np.isfinite(basin.counts) & np.isnan(basin.known_sd))


def states_and_sds(basin: Basin, posterior: Posterior) -> tuple[Draws, Draws]:
    """Log states as counted, so with any smolts from upstream, and their counts' SDs, as (draw, state)."""
    states = np.log(np.hstack([posterior["S"], basin.at_traps(posterior["M"])]))
    sds = np.tile(basin.known_sd, (len(states), 1))
    sds[:, imputed_states(basin)] = posterior.get("tau", 0)
    return states, sds


def log_likelihood(basin: Basin, posterior: Posterior) -> Draws:
    states, sds = states_and_sds(basin, posterior)
    columns = [
        multinomial_likelihood(basin.aged[i], log_positive(posterior["q"][:, i].T))
        if kind == "age"
        else normal_likelihood(basin.log_counts[i], states[:, i], sds[:, i], basin.counts[i] == 0)
        for kind, i in basin.points()[["kind", "place"]].to_numpy()
    ]
    return np.column_stack(columns)


def held_out_likelihood(
    definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
) -> Draws | None:
    """Score points that a fit did not see, taking the prediction of each log state as normal.

    These counts are far more precise than any prediction, so hardly a draw lands near one and a plain
    average over draws is noise. Each point gets one score, which is given for every draw.
    """
    if not held_out:
        return None
    basin, rng = basin_of(definition), np.random.default_rng(seed)
    states = states_and_sds(basin, posterior)[0]

    def terms(kind: str, i: int) -> Draws:
        if kind == "age":
            return _age_score(basin.aged[i], log_positive(posterior["q"][:, i].T), rng)
        return _count_score(basin, i, states[:, i], posterior)

    each = [terms(kind, i) for kind, i in basin.points().iloc[list(points)][["kind", "place"]].to_numpy()]
    return np.tile([np.logaddexp.reduce(own) - np.log(len(own)) for own in each], (len(states), 1))


def _count_score(basin: Basin, i: int, states: Draws, posterior: Posterior) -> Draws:
    """A count with no stated error is averaged over all that its error could be.

    One far from its prediction is best explained by a rare, large error, which hardly a draw has.
    """
    errors, log_weights = basin.known_sd[[i]][:, None], np.zeros((1, 1))
    if np.isnan(errors).all():
        stage = "SM"[i // len(basin.rows)]
        errors = posterior[f"mu_tau_{stage}"] * np.exp(ERROR_NODES * posterior[f"sigma_tau_{stage}"])
        log_weights = log_softmax(-0.5 * ERROR_NODES**2)
    spread = np.hypot(states.std(), errors)
    given = normal_likelihood(basin.log_counts[i], states.mean(), spread, basin.counts[i] == 0)
    return np.logaddexp.reduce(given + log_weights, axis=0)


def _age_score(aged: Draws, log_shares: Draws, rng: np.random.Generator) -> Draws:
    ratios = log_shares[:-1] - log_shares[-1]
    mean, factor = ratios.mean(axis=1, keepdims=True), np.linalg.cholesky(np.atleast_2d(np.cov(ratios)))
    seen, each = aged + 0.5, np.zeros(INTEGRALS)
    proposals = [
        Proposal(mean + each, factor),
        Proposal(
            np.log(seen[:-1, None] / seen[-1]) + each,
            np.linalg.cholesky(np.diag(1 / seen[:-1]) + 1 / seen[-1]),
        ),
    ]

    def densities(x: Draws) -> tuple[Draws, Draws]:
        logs = np.concatenate([x, np.zeros_like(x[:1])])
        z = np.tensordot(np.linalg.inv(factor), x - mean[..., None], 1)
        return -0.5 * (z**2).sum(axis=0), multinomial_likelihood(
            aged, logs - np.log(np.exp(logs).sum(axis=0))
        )

    return integrate(
        densities, mean + factor @ rng.standard_normal((len(ratios), INTEGRALS)), proposals, 16, rng
    )
