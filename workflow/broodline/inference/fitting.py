"""Fitting one model: sampling until it converges, then scoring it by leave-one-out."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Generic

import numpy as np
import pandas as pd
import xarray as xr

from broodline.compare import loo
from broodline.compare.convergence import Health, Limits, summarise
from broodline.draws import Draws, flatten
from broodline.engines import engine_named
from broodline.engines.base import Sampler, Start
from broodline.models import stan_family
from broodline.models.family import D, StanFamily
from broodline.models.protocols import Integrates
from broodline.outputs.saved import groups_in, load_group
from broodline.project import files
from broodline.project.files import Json
from broodline.project.layout import PROGRAMS
from broodline.project.records import SamplingJob

LOO_DRAWS = 2000
SHORTER_STEP = 0.6
MOST_VALUES = 8_000_000  # of Stan's variables, in memory at once
MOST_BYTES = 280e6  # of draws, past which longer chains are thinned; a job takes about three times that
REFIT_LIMITS = Limits(rhat=1.05, ess=100, divergent_share=0.01)
log = logging.getLogger(__name__)
Groups = dict[str, xr.Dataset]


@dataclass
class Fit:
    groups: dict[str, xr.Dataset]
    summary: pd.DataFrame
    health: Health
    faults: list[str]
    sampler: Sampler  # of the last attempt
    attempts: int


@dataclass
class Fitter(Generic[D]):
    family: StanFamily[D]
    engine: str
    built: Path
    sampler: Sampler
    threads: int = 1
    start: Start | None = None  # for a first attempt

    @classmethod
    def for_job(cls, job: SamplingJob, threads: str) -> "Fitter":
        return cls(
            stan_family(job["family"]),
            job["engine"],
            PROGRAMS / job["build"],
            Sampler(**job["sampler"]),
            int(threads),
        )

    def fit(
        self, definition: D, seed: int, held_out: Sequence[int] = (), limits: Limits | None = None
    ) -> Fit:
        """Sample until the checks pass or no retry is left.

        Chains that are only too short run on for as long as they seem to need. Those that diverge first try
        shorter steps. Others begin again, more strictly. `retries` is the most times that they may begin
        again, and also the most times that their length may double.
        """
        family, sampler = self.family, self.sampler
        data, limits = family.stan_data(definition, held_out), limits or family.limits
        start, begun, longest = self.start, sampler, sampler.draws * sampler.thin * 2**sampler.retries
        restarts, may_shorten = sampler.retries, sampler.retries > 0
        groups: Groups = {}
        for attempt in count(1):
            self._extend(groups, definition, data, sampler, seed + attempt, start)
            summary = summarise(groups["posterior"], family.parameters)
            states = (
                [summarise(groups["posterior"], family.states)]
                if family.states and limits == family.limits
                else []
            )
            health = Health.of(pd.concat([summary, *states]), groups["sample_stats"]["diverging"])
            faults = health.faults(limits)
            log.info("Attempt %d, %s: %s", attempt, sampler, "; ".join(faults) or "converged")
            if not faults:
                break
            nearly = "adaptation" in groups and health.rhat_max < _within_reach(limits, attempt)
            if nearly and not health.diverged(limits):
                if sampler.draws * sampler.thin >= longest:
                    break
                draws = min(round(min(health.shortfall(limits), 2) * sampler.draws), longest // sampler.thin)
                longer = self._within_memory(replace(sampler, draws=draws), groups)
                start = start_of(groups, resume=True)
                if longer.thin > sampler.thin:
                    groups = {name: _every_second_draw(group) for name, group in groups.items()}
                sampler = longer
            elif nearly and may_shorten:  # this needs no warm-up; the draws that diverged are dropped
                start, groups, sampler, may_shorten = start_of(groups, resume=True), {}, begun, False
                start = start._replace(step_size=SHORTER_STEP * start.step_size)
            elif restarts:
                sampler = begun = self._within_memory(health.stricter(begun, limits), groups)
                start, groups, restarts, may_shorten = None, {}, restarts - 1, False
            else:
                break
        return Fit(groups, summary, health, faults, sampler, attempt)

    def _within_memory(self, longer: Sampler, groups: Groups) -> Sampler:
        """Chains that outgrow memory keep every second draw, but never fewer than were first asked for."""
        bytes_a_draw = sum(group.nbytes for group in groups.values()) / groups["posterior"].sizes["draw"]
        if longer.draws <= self.sampler.draws or longer.draws * bytes_a_draw <= MOST_BYTES:
            return longer
        return replace(longer, thin=2 * longer.thin, draws=max(longer.draws // 2, self.sampler.draws))

    def _extend(
        self, groups: Groups, definition: D, data: Json, sampler: Sampler, seed: int, start: Start | None
    ) -> None:
        """Add draws until each chain has `sampler.draws`.

        Stan's own variables take twice the memory of the labelled ones, so a large model's come in parts.
        """
        while (had := groups["posterior"].sizes["draw"] if groups else 0) < sampler.draws:
            wanted, own_seed = (
                replace(sampler, draws=sampler.draws - had),
                files.seed_for(seed, had) if had else seed,
            )
            tree = engine_named(self.engine).sample(
                self.built, data, wanted, own_seed, self.threads, start, MOST_VALUES
            )
            raw = {name: group.to_dataset() for name, group in tree.children.items()}
            groups.pop("adaptation", None)
            for name, part in (raw | self.family.label(definition, raw["posterior"])).items():
                groups[name] = _joined(groups.get(name), part)
            tree.children = {}  # they refer back to it, and would wait for the garbage collector
            del raw, part
            if "adaptation" in groups:  # or else a chain ended on a bound, and the last start serves again
                start = start_of(groups, resume=True)

    def after_saved(self, fit: Path) -> "Fitter[D]":
        """As `after`, for the fit in this file."""
        if "adaptation" not in groups_in(fit):
            return self
        return self.after(
            {
                "adaptation": load_group(fit, "adaptation"),
                "sample_stats": load_group(fit, "sample_stats", ["step_size"]),
            }
        )

    def after(self, groups: Mapping[str, xr.Dataset]) -> "Fitter[D]":
        """One whose refits start from the step size, metric and last draws of a fit with these groups."""
        return replace(self, start=start_of(groups)) if "adaptation" in groups else self

    def pointwise(self, definition: D, fit: Fit, points: Sequence[int], held_out: bool, seed: int) -> Draws:
        """Log likelihood (chain, draw, point), integrated where the family knows how."""
        posterior, values = fit.groups["posterior"], None
        if isinstance(self.family, Integrates):
            draws = flatten(posterior, LOO_DRAWS)
            values = self.family.integrated_likelihood(definition, draws, points, held_out, seed)
        if values is None:
            return fit.groups["log_likelihood"]["y"].to_numpy()[..., list(points)]
        return values.reshape(posterior.sizes["chain"], -1, len(points))

    def refit(self, definition: D, seed: int, held_out: Sequence[int] = ()) -> Fit:
        """A fit to part of the data. It feeds one score, so it is shorter and held to looser limits."""
        shorter = replace(
            self.sampler,
            chains=2,
            draws=max(self.sampler.draws // 2, min(self.sampler.draws, 400), 50),
            thin=1,
        )
        return replace(self, sampler=shorter).fit(definition, seed, held_out, REFIT_LIMITS)

    def score_held_out(self, definition: D, seed: int, points: Sequence[int]) -> tuple[Draws, float, bool]:
        """Refit without some points: their elpd, its Monte Carlo error, and whether the refit mixed."""
        if not points:  # a fold of a short series
            return np.zeros(0), 0.0, True
        seed = files.seed_for(seed, list(points))
        fit = self.refit(definition, seed, points)
        if isinstance(self.family, Integrates) and self.family.scores_by_moments:
            score = partial(
                self.family.integrated_likelihood, definition, points=points, held_out=True, seed=seed
            )
            return *loo.jackknife(score, flatten(fit.groups["posterior"])), not fit.faults
        return *loo.held_out(self.pointwise(definition, fit, points, True, seed)), not fit.faults

    def cross_validate(
        self, definition: D, fit: Fit, seed: int, refits: bool = True
    ) -> tuple[pd.DataFrame, float]:
        """Each point's leave-one-out score, and the Monte Carlo error of LOOIC.

        Without `refits`, a point that importance sampling cannot score is only marked as unreliable.
        """
        points, error, reliable_error = self.importance_sample(definition, fit, seed)
        if not refits or fit.faults:
            return points, error
        return self.after(fit.groups).refit_unreliable(definition, points, reliable_error, seed)

    def importance_sample(self, definition: D, fit: Fit, seed: int) -> tuple[pd.DataFrame, float, float]:
        """Each point's score, LOOIC's Monte Carlo error, and that error without the points due a refit."""
        stored = fit.groups["log_likelihood"]
        everything = range(stored.sizes["point"])
        plain = loo.psis(stored["y"].to_numpy())
        integrated = self.pointwise(definition, fit, everything, False, seed)
        estimate = plain if np.array_equal(integrated, stored["y"]) else loo.psis(integrated)
        points = stored.drop_vars("y").to_dataframe()
        points = points.assign(
            elpd=estimate.elpd, k=estimate.k, method="psis", reliable=estimate.k <= loo.HIGH_K
        )
        points = points.assign(
            lpd=loo.log_mean(stored["y"].to_numpy()), elpd_plain=plain.elpd, k_plain=plain.k
        )
        if self.family.scoring.has_waic:
            points["elpd_waic"] = points["lpd"] - stored["y"].to_numpy().var(axis=(0, 1), ddof=1)
        due = [point for batch in loo.batches(points, self.family.scoring.most_refits) for point in batch]
        error, reliable_error = (
            2 * float(loo.monte_carlo_error(estimate.influence[..., ~points.index.isin(without)]))
            for without in ([], due)
        )
        return points, error, reliable_error

    def refit_unreliable(
        self, definition: D, points: pd.DataFrame, reliable_error: float, seed: int
    ) -> tuple[pd.DataFrame, float]:
        """Complete what `importance_sample` gave. It needs none of the fit's draws."""
        points, errors = points.copy(), []
        for batch in loo.batches(points, self.family.scoring.most_refits):
            log.info("Pareto k is over %s for the points %s: refitting without them", loo.HIGH_K, batch)
            elpd, error, mixed = self.score_held_out(definition, seed, batch)
            points.loc[batch, "elpd"] = elpd
            points.loc[batch, ["k", "method", "reliable"]] = [np.nan, "refit", mixed]
            errors.append(error)
        return points, 2 * float(np.linalg.norm([*errors, reliable_error / 2]))


def _within_reach(limits: Limits, attempt: int) -> float:
    """The greatest R-hat that longer chains may cure. The short first chains of a refit get more room."""
    return 1 + 5 * (limits.rhat - 1) if attempt == 1 else limits.rhat + 0.04


def _every_second_draw(group: xr.Dataset) -> xr.Dataset:
    """A copy, so that the other draws are freed."""
    return group.isel(draw=slice(None, None, 2), missing_dims="ignore").copy(deep=True)


def _joined(first: xr.Dataset | None, second: xr.Dataset) -> xr.Dataset:
    """The draws of both, as copies: the engine's are views of one array, which any of them would keep alive.

    `first` is emptied as the result grows, so that the two take little more memory than one.
    """
    if first is None or "draw" not in second.dims:
        return second.copy(deep=True)
    joined = {}
    for name in list(first.data_vars):
        joined[name] = xr.Variable.concat([first[name].variable, second[name].variable], "draw")
        del first[name]
    whole = xr.Dataset(joined, first.drop_vars("draw", errors="ignore").coords, first.attrs)
    return whole.assign_coords(draw=range(whole.sizes["draw"])) if "draw" in second.coords else whole


def start_of(groups: Mapping[str, xr.Dataset], resume: bool = False) -> Start:
    learnt, step = groups["adaptation"], float(groups["sample_stats"]["step_size"].mean())
    names, constrained = (
        learnt[label].to_numpy().tolist() if label in learnt else () for label in ("parameter", "variable")
    )
    metric, positions = learnt["inverse_metric"].to_numpy(), learnt["position"].to_numpy()
    return Start(metric, step, positions, resume, names, constrained)


def describe(fit: Fit) -> Json:
    """How the sampling went, as attributes of a saved fit."""
    return {
        **asdict(fit.health),
        "faults": "; ".join(fit.faults),
        "attempts": fit.attempts,
        "sampler": files.to_json(asdict(fit.sampler)),
    }
