"""The comparison table, and what it does and does not show."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.special import softmax

from broodline.compare.loo import HIGH_K
from broodline.draws import Draws
from broodline.project.files import Json

SMALL_DIFFERENCE = 4.0  # LOOIC; under this the standard error of a difference is itself unreliable
FALSE_CLAIMS = 0.10  # the chance allowed of claiming any effect among a study's covariates when none is real
LEADING = 2
RESAMPLES = 10_000  # of the Bayesian bootstrap, for a Monte Carlo error of at most 0.005 in a weight
LEAST_WEIGHT = 0.001  # of the greatest; a model with less is not worth its time


@dataclass
class Scored:
    """What the comparison needs of one fit: a few numbers a parameter and a point."""

    name: str
    summary: pd.DataFrame
    points: pd.DataFrame  # kind, year, elpd, lpd, k, method, reliable, elpd_plain, k_plain
    attrs: Json
    about: Json = field(default_factory=dict)
    group: str | None = ""
    baseline: str | None = None
    at_bound: str = ""  # the bounds of its priors that cut its posterior short

    @property
    def converged(self) -> bool:
        return not self.attrs["faults"]

    @property
    def looic(self) -> float:
        return float(-2 * self.points["elpd"].sum())


def standard_error(elpd: Draws) -> float:
    """Of a sum over points, on the LOOIC scale."""
    return float(2 * np.sqrt(len(elpd) * np.var(elpd, ddof=1)))


def stacking_weights(elpd: Draws) -> Draws:
    """The mixture of models (model, point) that best predicts the left-out points, found by EM."""
    density = np.exp(elpd - elpd.max(axis=0))
    weights = np.full(len(elpd), 1 / len(elpd))
    for _ in range(50_000):
        gain = density @ (1 / (weights @ density)) / elpd.shape[1]
        if gain.max() < 1 + 1e-7:  # bounds the shortfall from the optimum
            break
        weights = np.maximum(weights * gain, 1e-100)
    weights[weights < 1e-4] = 0
    return weights / weights.sum()


def pseudo_bma_weights(elpd: Draws) -> Draws:
    """Pseudo-BMA+ (Yao et al. 2018) from (model, point): exp(elpd), averaged over resamples of the points.

    ArviZ has the method, but with a fixed 1,000 resamples, whose noise would show in the advice.
    """
    rng, n = np.random.default_rng(1), elpd.shape[1]
    batches = (rng.dirichlet(np.ones(n), RESAMPLES // 20) for _ in range(20))
    return np.mean([softmax(n * shares @ elpd.T, axis=1).mean(axis=0) for shares in batches], axis=0)


def average_weights(ranked: list[Scored]) -> Draws:
    """Each converged model's share in the advice. What the scores cannot be trusted to rank counts alike."""
    if not all(fit.points["reliable"].all() for fit in ranked):
        return np.full(len(ranked), 1 / len(ranked))
    bound = any(fit.at_bound for fit in ranked)
    curves = np.array([fit.about.get("recruitment", "") if bound else "" for fit in ranked])
    elpd, weights = np.array([fit.points["elpd"] for fit in ranked]), np.zeros(len(ranked))
    for curve in set(curves):
        weights[curves == curve] = pseudo_bma_weights(elpd[curves == curve])
    weights[weights < LEAST_WEIGHT * weights.max()] = 0
    return weights / weights.sum()


def _comparable(one: Scored, other: Scored) -> bool:
    """Where a prior's bound binds, it sets the gap between two curves, and the data do not."""
    return one.about.get("recruitment") == other.about.get("recruitment") or not (
        one.at_bound or other.at_bound
    )


def _clearly_worse(fit: Scored, ranked: list[Scored]) -> bool:
    """Than the best model that it can be compared with. An unreliable ranking rules out none."""
    if not fit.converged or not all(other.points["reliable"].all() for other in ranked):
        return False
    best = next(other for other in ranked if _comparable(fit, other))
    error = standard_error((fit.points["elpd"] - best.points["elpd"]).to_numpy())
    noise = np.hypot(fit.attrs["looic_mcse"], best.attrs["looic_mcse"])
    return bool(fit.looic - best.looic > max(SMALL_DIFFERENCE, 2 * error, 2 * noise))


def comparison_table(fits: list[Scored]) -> pd.DataFrame:
    """Models with the same data, best first. One that did not converge is listed last, unranked."""
    fits = sorted(fits, key=lambda fit: (not fit.converged, fit.looic, fit.name))
    ranked = [fit for fit in fits if fit.converged]
    weights = stacking_weights(np.array([fit.points["elpd"] for fit in ranked])) if ranked else np.zeros(0)
    shares = average_weights(ranked) if ranked else np.zeros(0)
    rows = []
    for i, fit in enumerate(fits):
        points, best = fit.points, fits[0]
        gap = fit.looic - best.looic if fit.converged else np.nan
        se_gap = (
            standard_error((points["elpd"] - best.points["elpd"]).to_numpy()) if fit.converged else np.nan
        )
        rows.append(
            {
                "model": fit.name,
                "looic": fit.looic,
                "se": standard_error(points["elpd"].to_numpy()),
                "d_looic": gap,
                "se_diff": se_gap,
                "p_loo": (points["lpd"] - points["elpd"]).sum(),
                "weight": weights[i] if fit.converged else np.nan,
                "n_bad_k": int((~points["reliable"]).sum()),
                "looic_plain": -2 * points["elpd_plain"].sum(),
                **{key: fit.attrs[key] for key in ("rhat_max", "ess_min", "divergences")},
                "converged": fit.converged,
                "worse_than_best": _clearly_worse(fit, ranked),
                "mcse": fit.attrs["looic_mcse"],
                **{f"looic_{kind}": -2 * part.sum() for kind, part in points.groupby("kind")["elpd"]},
                "n_refits": int((points["method"] == "refit").sum()),
                "n_bad_k_plain": int((points["k_plain"] > HIGH_K).sum()),
                "average_weight": shares[i] if fit.converged else np.nan,
                **({"waic": -2 * points["elpd_waic"].sum()} if "elpd_waic" in points else {}),
                **fit.about,
                **({"at_bound": fit.at_bound} if any(other.at_bound for other in fits) else {}),
            }
        )
    return pd.DataFrame(rows)


def claim_level(n_covariates: int) -> float:
    """The two-sided tail probability that an effect must be under, given how many were tried."""
    return min(0.05, FALSE_CLAIMS / max(n_covariates, 1))


def clear_effects(
    summary: pd.DataFrame, n_covariates: int, squares: Mapping[str, str] | None = None
) -> list[str]:
    """Covariates whose effect is clear of zero even allowing for how many were tried.

    `squares` gives the curved covariate of each squared term. Either of its terms will do, at half the level.
    """
    tails = summary["p_other_sign"][summary.index.str.startswith("gamma[")]
    terms = [name.removeprefix("gamma[").removesuffix("]") for name in tails.index]
    each = tails.groupby(np.array([(squares or {}).get(term, term) for term in terms], str), sort=False)
    return [str(name) for name, own in each if 2 * own.min() * len(own) < claim_level(n_covariates)]


def supported_effects(
    fits: list[Scored], n_covariates: int, squares: Mapping[str, str] | None = None
) -> list[tuple[str, str]]:
    """(covariate, model), best model first: clear of zero, and predicting better than without it."""
    by_name = {fit.name: fit for fit in fits}
    found: dict[str, str] = {}
    for fit in sorted(fits, key=lambda fit: fit.looic):
        base = by_name.get(fit.baseline or "")
        if base and fit.converged and base.converged and fit.looic < base.looic:
            for covariate in clear_effects(fit.summary, n_covariates, squares):
                found.setdefault(covariate, fit.name)
    return list(found.items())


def featured_model(table: pd.DataFrame, fits: list[Scored], effects: list[tuple[str, str]]) -> str:
    """The best-ranked model that owes nothing to an unsupported covariate, unless it is clearly worse."""
    sound = {fit.name for fit in fits if fit.baseline in (None, fit.name)} | {model for _, model in effects}
    fair = table[table["model"].isin(sound) & table["converged"] & ~table["worse_than_best"]]
    return str((table if fair.empty else fair)["model"].iloc[0])


def plainest(baselines: dict[str, str | None]) -> str:
    """The study's first model with no covariate. No data had a part in choosing it."""
    return next((name for name, base in baselines.items() if base == name), next(iter(baselines)))


def leading_models(table: pd.DataFrame, fits: list[Scored]) -> list[str]:
    """The best model's base, and the best others: those worth a hindcast."""
    ranked = list(table["model"][table["converged"]])
    if not ranked:
        return []
    base = next(fit.baseline or fit.name for fit in fits if fit.name == ranked[0])
    return [base, *[name for name in ranked if name != base][:LEADING]]
