"""The variant of the spawner-recruit family that fits a table's populations together."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pandas as pd

from broodline.advice.tradeoff import TradeOff
from broodline.covariates.build import Covariate
from broodline.draws import Data, Posterior, spread_over
from broodline.engines.base import Sampler
from broodline.errors import InputError, Problems
from broodline.models.family import Model, Scoring, StanFamily, TableSource
from broodline.models.future_checks import check_period
from broodline.models.protocols import (
    Derives,
    Integrates,
    PooledPopulation,
    Pools,
    Refits,
    RunsTrial,
    TakesCautious,
)
from broodline.models.spawner_recruit import candidates, options, review
from broodline.models.spawner_recruit.curves import NEEDED, curve_of
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.family import FAMILY as ALONE
from broodline.models.spawner_recruit.inputs import capacity_trial, catch_trial
from broodline.models.spawner_recruit.inputs.fishery import fished_together, vulnerability_of
from broodline.models.spawner_recruit.mixture import DRAWS
from broodline.models.spawner_recruit.pooled import data as inputs
from broodline.models.spawner_recruit.pooled import hierarchy, hindcast, posterior, productivities, slopes
from broodline.models.spawner_recruit.pooled.pool import Pool, population_data
from broodline.models.spawner_recruit.pooled.posterior import population_draws
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.columns import Table
from broodline.tables.stock.fish_columns import ages_in, populations

if TYPE_CHECKING:
    from broodline.outputs.analysis import Analysis


class SpawnerRecruitPooled(
    StanFamily[Pooled],
    Pools[Pooled],
    RunsTrial[Pooled],
    Refits[Pooled],
    Integrates[Pooled],
    Derives,
    TakesCautious,
):
    program = "spawner_recruit_pooled"
    parameters: tuple[str, ...] = (
        *(f"mean_{name}" for name in ("alpha", "inverse_beta", "sigma_process", "sigma_obs", "age_shares")),
        *("mean_kelt_survival", *inputs.SPREADS, "correlation", "rho_year", "sigma_year", "sigma_age_year"),
        *ALONE.parameters,
        *hierarchy.OF_SLOPES_AND_GROUPS,
    )
    labels = options.LABELS
    states: tuple[str, ...] = ("S", "R", "year_effect", "group_year_effect", "gap")
    sampler = Sampler(warmup=300, draws=500, thin=2, adapt_delta=0.9)
    scoring = Scoring(most_refits=2)

    stan_data = staticmethod(inputs.stan_data)
    label = staticmethod(posterior.label)
    integrated_likelihood = staticmethod(posterior.integrated_likelihood)
    population_fit = staticmethod(posterior.population_fit)

    look_back = staticmethod(hindcast.look_back)

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        return ALONE.read(study, sources)

    def pool_of(self, definition: Pooled) -> hierarchy.Members:
        return Pool.of(definition["populations"])

    def covariate_years(self, study: Study, data: Data) -> range:
        try:
            return Pool.of(population_data(data["fish"], study.values, [])).brood_years
        except InputError:  # `models` says why
            return range(0)

    def broods_fitted(self, study: Study, data: Data) -> dict[str, list[int]]:
        pool = Pool.of(population_data(data["fish"], study.values, []))
        return {name: list(stock.brood_years) for name, stock in zip(pool.names, pool.stocks, strict=True)}

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Pooled]]:
        problems = Problems(options.refused(study, options.POOLED))
        with problems.gather():
            candidates.check_options(study, None)
        with problems.gather(study.table_place("fish")):
            own = population_data(data["fish"], study.values, notes)
            pool = Pool.of(own)
        problems.raise_any()
        for name, stock in zip(pool.names, pool.stocks, strict=True):
            check_period(study, stock.years[: -stock.lags[-1]].tolist(), name)
        candidates.check_priors(study, inputs.default_priors(pool))
        shared: Any = {"populations": own, "shared_count_error": study.get("shared_count_error", False)}
        return every_way(study, candidates.candidates(study, pool, shared, covariates, "independent"))

    def trial(self, study: Study, model: Pooled) -> Pooled | None:
        data: Any = {
            key: value for key, value in model.items() if key in ("populations", "shared_count_error")
        }
        wanted = capacity_trial.options(study)
        if wanted and fished_together(study.values):  # pooling must not vouch for a weak stock
            wanted["independent_productivity"] = True
        is_needed = wanted or any(map(catch_trial.is_in_doubt, model["populations"].values()))
        return data | catch_trial.plain_model(study, "independent") | wanted if is_needed else None

    def after_trial(self, definition: Pooled, posterior: Posterior) -> Json:
        pool, changes = Pool.of(definition["populations"]), {}
        for name in pool.names:
            own = pool.definition_of(definition, name)
            own["for_capacity"] = definition.get("for_capacity", False)
            changes[name] = ALONE.after_trial(own, population_draws(pool, posterior, name))
        return {"populations": changes}

    def populations(self, data: Data, models: Sequence[Model[Pooled]]) -> dict[str, PooledPopulation]:
        own = models[0].definition["populations"]
        pool, rows = Pool.of(own), populations(data["fish"])
        return {
            name: PooledPopulation(
                {"fish": rows[name]},
                stock.brood_years,
                member_models(pool, models, name),
                stock.notes,
                hindcast.observed_years(own[name]),
                [int(year) for year in stock.years[:-1] if hindcast.is_pooled_before(own[name], year + 1)],
            )
            for name, stock in zip(pool.names, pool.stocks, strict=True)
        }

    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        wanted = study.get("hindcast_years", 0)  # each is a fit of the whole pool
        return (
            hindcast.hindcast_years(population_data(data["fish"], study.values, []), wanted) if wanted else []
        )

    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        def check(rows: pd.DataFrame) -> None:
            own = population_data(data["fish"], study.values, [])
            Pool.of(hindcast.populations_before(own, rows["year"].max() + 1))

        return review.review_years(study, data["fish"], check, notes)

    def derived(self, analysis: "Analysis", model: str, review: int | None) -> Posterior:
        """The reference points of all the populations together."""
        if review:
            raise InputError(
                "published: a pool's values cannot be taken from a review. Remove their `review`."
            )
        definition, draws = analysis.definition(model), analysis.some(model, NEEDED)
        pool, rows = self.pool_of(definition), spread_over(len(draws["alpha"]), DRAWS)  # as reported
        curves = {}
        for name in pool.names:
            own = hierarchy.member_draws(pool, draws, name, posterior.AXES)
            curves[name] = [curve_of(pool.definition_of(definition, name), own).picked(rows)]
        return TradeOff.of(curves, {name: vulnerability_of(analysis.study, name) for name in curves}).points()

    def boldness(self, analysis: "Analysis", model: str) -> float:
        """The greatest harvest rate that overfishes at most a tenth of the stocks."""
        return float(self.derived(analysis, model, None)["U_10_overfished"].mean())

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        size = len(data["fish"]) * max(len(ages_in(data["fish"].columns)), 1) * sampler.chains * sampler.draws
        return {"threads": 1, "mem_mb": 600 + size // 8_000, "minutes": 10 + size // 300_000}


def every_way(study: Study, candidates: list[Any]) -> list[Model[Pooled]]:
    """The candidates, with each way of taking their slopes and their productivities."""
    models = slopes.shared_and_varying(study, candidates)
    return productivities.both_ways(models) if fished_together(study.values) else models


def member_models(pool: hierarchy.Members, models: Sequence[Model[Pooled]], name: str) -> list[Model]:
    return [Model(**{**vars(x), "definition": pool.definition_of(x.definition, name)}) for x in models]


FAMILY = SpawnerRecruitPooled()
