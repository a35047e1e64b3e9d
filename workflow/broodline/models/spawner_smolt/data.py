"""From a model's definition to its priors and the data of spawner_smolt.stan, which counts from one."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy.special import logit

from broodline.densities.priors import Prior, with_stated
from broodline.draws import Draws
from broodline.dynamics.recruitment import CURVES
from broodline.models.candidates import design_matrix
from broodline.models.spawner_smolt.basin import Basin, basin_of
from broodline.models.spawner_smolt.definition import Definition
from broodline.project.files import Json

SIGMAS = (
    "sigma_Emax",
    "sigma_pop_EM",
    "sigma_year_EM",
    "sigma_EM",
    "sigma_year_MS",
    "sigma_MS",
    "sigma_pop_p",
)
OF_EGGS = ("mu_E", "sigma_E", "typical_Emax", "logit_mu_EM")  # priors that need a fecundity table
AMONG_POPULATIONS = ("sigma_Emax", "sigma_pop_EM", "sigma_pop_p")
COVARIATE_STAGES = ("egg_to_smolt", "smolt_to_adult")


def typical_spawners(basin: Basin) -> Draws:
    """The log of a typical count in each population."""
    return np.log(basin.rows["S_obs"].where(basin.rows["S_obs"] > 0)).groupby(basin.pop).mean().to_numpy()


def rough_egg_limit(basin: Basin) -> Draws:
    """Log eggs a unit of area: a few times what each population typically lays."""
    area = np.log(basin.rows["A"]).groupby(basin.pop).mean().to_numpy()
    return typical_spawners(basin) + np.log(4 * basin.mean_eggs / 2) - area


def replacing_survival(basin: Basin) -> float:
    """The marine survival at which the usual smolts a spawner would just replace their parents."""
    ratios = basin.smolts_per_spawner()
    usual = np.median(ratios[ratios > 0]) if (ratios > 0).any() else 0.1 * basin.mean_eggs / 2
    return float(min(1 / usual, 0.3))


def default_priors(basin: Basin) -> dict[str, Prior]:
    priors = {
        "mu_E": Prior("normal", mean=basin.mean_eggs, sd=basin.mean_eggs / 4, fixed_form=True),
        "sigma_E": Prior("half_normal", sd=basin.mean_eggs / 2),
        "typical_Emax": Prior(
            "lognormal", median=np.exp(rough_egg_limit(basin).mean()), sd_log=2, fixed_form=True
        ),
        "gamma": Prior("normal", sd=0.5, signed=True),
        "logit_mu_EM": Prior("normal", mean=-1, sd=2, signed=True),
        "logit_mu_MS": Prior("normal", mean=round(logit(replacing_survival(basin)), 1), sd=2, signed=True),
        **dict.fromkeys(("sigma_pop_EM", "sigma_year_EM", "sigma_pop_p"), Prior("half_normal", sd=1)),
        **dict.fromkeys(
            ("sigma_EM", "sigma_year_MS", "sigma_MS", "sigma_p"), Prior("lognormal", median=0.6, sd_log=0.6)
        ),
        "sigma_Emax": Prior("lognormal", median=1.2, sd_log=0.5),
        **dict.fromkeys(("mu_tau_S", "mu_tau_M"), Prior("lognormal", median=0.15, sd_log=0.7)),
        **dict.fromkeys(("sigma_tau_S", "sigma_tau_M"), Prior("lognormal", median=0.6, sd_log=0.5)),
    }
    if len(basin.pops) == 1:  # it is its own mean
        priors |= dict.fromkeys(AMONG_POPULATIONS, Prior("lognormal", median=0.01, sd_log=0.2))
    for stage, sds in zip("SM", basin.known_sd.reshape(2, -1), strict=True):
        if len(known := sds[np.isfinite(sds)]) > 2 and np.ptp(known) == 0:  # their spread would fall to zero
            priors[f"sigma_tau_{stage}"] = Prior("lognormal", median=0.2, sd_log=0.02)
    if not basin.has_fecundity:  # crowding has already thinned the usual brood
        usual = basin.usual_smolts_per_spawner()
        priors["smolts_per_spawner"] = Prior("lognormal", median=2 * usual, sd_log=1, fixed_form=True)
    return priors


def priors_of(definition: Definition, basin: Basin) -> dict[str, Prior]:
    priors = with_stated(default_priors(basin), migrated(definition["priors"]))
    if smolts := priors.get("smolts_per_spawner"):
        survival = np.log(smolts.median / (basin.mean_eggs / 2))
        priors["logit_mu_EM"] = Prior("normal", mean=survival, sd=smolts.sd_log, signed=True)
    return priors


def migrated(priors: Json) -> Json:
    """Stored studies and fits may call the typical egg limit `capacity`."""
    return {"typical_Emax" if name == "capacity" else name: prior for name, prior in priors.items()}


def stage_masks(definition: Definition) -> Draws:
    """(stage, covariate): which survival each covariate acts on."""
    entries = definition["covariates"].values()
    return np.array(
        [[entry["stage"] == stage for entry in entries] for stage in COVARIATE_STAGES], dtype=float
    )


def stan_data(definition: Definition, held_out: Sequence[int] = ()) -> Json:
    basin, published = basin_of(definition), definition["as_published"]
    rows, n = basin.rows, len(basin.rows)
    used, aged = np.isfinite(basin.counts), basin.aged.copy()
    for point in basin.points().iloc[list(held_out)].itertuples():
        (aged if point.kind == "age" else used)[point.place] = 0
    pooled = np.isin(np.arange(n), list(basin.pools))
    counts = _counts(basin, used)
    counts["state_scale"][n:][pooled] = counts["n_known"] + counts["n_unknown"] + 1
    bred = basin.rows_before >= basin.smolt_age
    trapped = used[n:] & (basin.counts[n:] > 0) & ~pooled
    groups = [np.flatnonzero(rows) for rows in (~bred, bred & trapped, bred & ~trapped)]
    added = _added(basin)
    peaked = _is_peaked(counts, groups[1], basin) & (definition["recruitment"] == "ricker")
    peaked &= added[groups[1] - basin.smolt_age] == 0
    groups[1] = groups[1][np.argsort(peaked, kind="stable")]
    parents = groups[1] - basin.smolt_age
    joins_moved = ~(used & (basin.counts > 0))[parents] & (rows["added"].to_numpy()[parents] > 0)
    walled = parents[joins_moved & (definition["recruitment"] == "ricker")]
    log_eggs = np.log((np.exp(counts["log_count"][:n]) + rows["added"].to_numpy()) * basin.mean_eggs / 2)
    survivals = counts["log_count"][n + groups[1]] - log_eggs[parents]
    survival = np.clip(np.exp(np.median(survivals)) if len(survivals) else 0.1, 1e-4, 0.7)
    usual_smolts = typical_spawners(basin)[basin.pop] + np.log(basin.mean_eggs / 2 * survival)
    counts["log_count"][n:] = np.where(used[n:], counts["log_count"][n:], usual_smolts)
    design, (in_river, at_sea) = design_matrix(definition, len(basin.years)), stage_masks(definition)
    mixed, takes = np.flatnonzero(rows["mixed"]), np.flatnonzero(rows["take"] > 0)
    priors = priors_of(definition, basin)
    return {
        "n_rows": n,
        "n_pops": len(basin.pops),
        "n_years": len(basin.years),
        "n_ages": len(basin.ages),
        "pop": basin.pop + 1,
        "year": basin.year + 1,
        "curve": CURVES[definition["recruitment"]],
        "n_covariates": design.shape[1],
        "X_EM": np.pad(design[basin.smolt_age :], ((0, basin.smolt_age), (0, 0))) * in_river,
        "X_MS": design * at_sea,
        "log_area": np.log(rows["A"].to_numpy()),
        **dict.fromkeys(("centre_years", "density_of_state", "uniform_survival"), int(published)),
        "spare_youngest": int(published and len(basin.ages) > 1),
        "take_sd": 0.1 * published,
        **counts,
        **_ages(aged),
        "n_mixed": len(mixed),
        "mixed_row": mixed + 1,
        "n_hatchery": rows["n_H_obs"].to_numpy()[mixed],
        "n_wild": rows["n_W_obs"].to_numpy()[mixed],
        "harvest_rate": rows["F_rate"].to_numpy(),
        "n_takes": len(takes),
        "take_row": takes + 1,
        "log_take": np.log(rows["take"].to_numpy()[takes]),
        "added": added,
        **_pools(basin, used),
        **dict(zip(("n_females", "mean_eggs", "squares_eggs"), basin.fecundity.T, strict=True)),
        **{
            f"n_{name}": len(group)
            for name, group in zip(("first", "trapped", "untrapped"), groups, strict=True)
        },
        "n_peaked": peaked.sum(),
        "first_row": groups[0] + 1,
        "trapped_row": groups[1] + 1,
        "trapped_parent": parents + 1,
        "untrapped_parent": groups[2] - basin.smolt_age + 1,
        "smolt_order": np.argsort(np.concatenate(groups)) + 1,
        "first_mean": usual_smolts[groups[0]] * (not published),
        "initial_sd": 5 if published else 2,
        **_cohorts(basin),
        **_early_returns(basin, published),
        "prior_mu_E": [priors["mu_E"].mean, priors["mu_E"].sd],
        "prior_sigma_E": priors["sigma_E"].for_stan(),
        "prior_Emax": priors["typical_Emax"].for_stan()[1:],
        **{
            f"prior_{name}": [priors[name].mean, priors[name].sd]
            for name in ("gamma", "logit_mu_EM", "logit_mu_MS")
        },
        "prior_sigma": [priors[name].for_stan() for name in SIGMAS],
        "prior_sigma_p": priors["sigma_p"].for_stan(),
        **{
            f"prior_{name}": [priors[f"{name}_{stage}"].for_stan() for stage in "SM"]
            for name in ("mu_tau", "sigma_tau")
        },
        "rough_EM": logit(survival),
        "rough_MS": logit(min(2 / basin.mean_eggs / survival, 0.3)),
        **_egg_floor(basin, trapped),
        **_traps(basin, bred & used[n:]),
        "n_walled": len(walled),
        "walled_row": walled + 1,
    }


def _added(basin: Basin) -> Draws:
    """Spawners moved to each row. The program places such parents by their own count, and not their smolts'.

    That samples better wherever eggs cannot limit the smolts, so with nominal eggs every row gets a trace.
    """
    return basin.rows["added"].to_numpy() + (0 if basin.has_fecundity else 1e-6)


def _pools(basin: Basin, used: np.ndarray) -> Json:
    n = len(basin.rows)
    pools = {row: members for row, members in basin.pools.items() if used[n + row]}
    width = max(map(len, pools.values()), default=1)
    padded = np.array([members + [n] * (width - len(members)) for members in pools.values()], dtype=int)
    return {
        "n_pooled": len(pools),
        "n_members": width,
        "pooled_state": [n + row + 1 for row in pools],
        "member_row": padded.T.ravel() + 1,
    }


def _traps(basin: Basin, counted: np.ndarray) -> Json:
    """How many broods had their smolts counted, by population and by brood year."""
    parents = np.flatnonzero(counted) - basin.smolt_age
    return {
        "pop_traps": np.bincount(basin.pop[parents], minlength=len(basin.pops)),
        "year_traps": np.bincount(basin.year[parents], minlength=len(basin.years)),
    }


def _is_peaked(counts: Json, trapped: np.ndarray, basin: Basin) -> np.ndarray:
    """Whether a Ricker curve can bend, within the error of the parents' count, by more than the smolts'."""
    sds = np.append(np.exp(counts["log_known_sd"]), np.full(counts["n_unknown"] + 1, np.inf))
    spawners, smolts = sds[counts["state_scale"] - 1].reshape(2, -1)
    return spawners[trapped - basin.smolt_age] ** 2 / 2 >= smolts[trapped]


def _egg_floor(basin: Basin, trapped: np.ndarray) -> Json:
    """The smolt count of known error that most limits each population's Emax from below.

    Nominal eggs are far above any count, and a lone population's limit is sampled as the mean of all.
    """
    trapped = trapped & (basin.has_fecundity and len(basin.pops) > 1)
    counts = basin.rows[trapped & (basin.rows_before >= basin.smolt_age)].dropna(subset="tau_M_obs")
    counts = counts.assign(level=np.log(counts["M_obs"] / counts["A"]))
    binding = counts.loc[(counts["level"] - 2 * counts["tau_M_obs"]).groupby(counts["pop"]).idxmax()]
    binding = binding.set_index("pop").reindex(basin.pops)
    return {
        "Emax_floor": np.where(binding["level"].isna(), rough_egg_limit(basin), binding["level"]),
        "floor_width": binding["tau_M_obs"].clip(0.01, 1).fillna(1).to_numpy(),
    }


def _counts(basin: Basin, used: np.ndarray) -> Json:
    n, counted = len(basin.rows), np.isfinite(basin.counts)
    known, unknown = (
        np.flatnonzero(counted & (np.isnan(basin.known_sd) == wanted)) for wanted in (False, True)
    )
    none = len(known) + len(unknown) + 1
    state_sd = np.full(2 * n, none)
    state_sd[np.concatenate([known, unknown])] = np.arange(1, none)
    positive, zeros = used & (basin.counts > 0), used & (basin.counts == 0)
    logs = pd.Series(np.where(used, basin.log_counts, np.nan))
    between = logs[:n].groupby(basin.pop).transform(lambda part: part.interpolate(limit_direction="both"))
    return {
        "log_count": np.concatenate(
            [between.fillna(pd.Series(typical_spawners(basin)[basin.pop])), logs[n:]]
        ),
        "n_counts": positive.sum(),
        "counted_state": np.flatnonzero(positive) + 1,
        "n_zeros": zeros.sum(),
        "zero_state": np.flatnonzero(zeros) + 1,
        "n_known": len(known),
        "n_unknown": len(unknown),
        "log_known_sd": np.log(basin.known_sd[known]),
        "sd_stage": np.concatenate([known, unknown]) // n + 1,
        "state_sd": state_sd,
        "state_scale": np.where(positive, state_sd, none),
    }


def _ages(aged: Draws) -> Json:
    """Each row's ages are log ratios to the age most seen in it."""
    shares = (aged.sum(axis=0) + 0.5) / (aged.sum(axis=0) + 0.5).sum()
    rough = (aged + 2 * shares).T
    free = np.arange(len(shares))[:, None] != rough.argmax(axis=0)
    return {
        "n_aged": aged.T.ravel(),
        "cell_ratio": np.where(free.ravel(), free.ravel().cumsum(), free.sum() + 1),
        "ratio_centre": np.log(rough / rough.max(axis=0))[free],
        "ratio_scale": np.sqrt(1 / (rough + 1.5) + 1 / (rough.max(axis=0) + 1.5))[free],
        "rough_shares": shares,
    }


def _cohorts(basin: Basin) -> Json:
    n, (rows, ages) = len(basin.rows), basin.at_sea
    cells = np.arange(len(basin.ages)) * n + basin.cohorts[:, None] + basin.sea_years
    cells[np.searchsorted(basin.cohorts, rows), ages] = n * len(basin.ages) + np.arange(len(rows))
    return {
        "n_cohorts": len(basin.cohorts),
        "n_at_sea": len(rows),
        "cohort_row": basin.cohorts + 1,
        "cohort_cell": cells.T.ravel() + 1,
        "at_sea_row": rows + 1,
        "at_sea_age": ages + 1,
    }


def _early_returns(basin: Basin, published: bool) -> Json:
    """The published program splits a total among all ages, then drops those that it does not need."""
    n_ages, rows = len(basin.ages), np.flatnonzero(basin.rows_before < basin.sea_years[-1])
    early = basin.sea_years > basin.rows_before[rows, None]
    unused = (n_ages - early.sum(axis=1)) * published
    weights = np.where(np.arange(n_ages) <= unused[:, None], 1 / (unused[:, None] + 1), 1)
    dropped = np.flatnonzero(unused)
    return {
        "n_early": len(rows),
        "early_row": rows + 1,
        "early_cell": (np.arange(n_ages)[:, None] * len(basin.rows) + rows).ravel() + 1,
        "is_early": early.astype(float),
        "early_weight": weights * early,
        "early_mean": np.log(early.mean(axis=1)) + typical_spawners(basin)[basin.pop[rows]] * (not published),
        "n_dropped": len(dropped),
        "dropped_index": dropped + 1,
        "dropped_weight": (weights * ~early).sum(axis=1)[dropped],
    }
