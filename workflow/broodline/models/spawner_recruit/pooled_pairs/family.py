"""The variant of the spawner-recruit family that fits the pairs of a table's populations together."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from broodline.covariates.build import Covariate
from broodline.draws import Data, Posterior
from broodline.engines.base import Sampler
from broodline.errors import InputError, Problems
from broodline.models.family import Model
from broodline.models.protocols import PooledPopulation
from broodline.models.spawner_recruit import candidates, options
from broodline.models.spawner_recruit.definition import Pooled
from broodline.models.spawner_recruit.inputs import capacity_trial, catch_trial
from broodline.models.spawner_recruit.inputs.fishery import fished_together
from broodline.models.spawner_recruit.pooled import hierarchy
from broodline.models.spawner_recruit.pooled.family import SpawnerRecruitPooled, every_way, member_models
from broodline.models.spawner_recruit.pooled_pairs import data as inputs
from broodline.models.spawner_recruit.pooled_pairs import posterior, review
from broodline.models.spawner_recruit.pooled_pairs.pool import PairsPool, population_data
from broodline.models.spawner_recruit.pooled_pairs.posterior import population_draws
from broodline.models.spawner_recruit.review import review_years
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.stock.fish_columns import populations


class SpawnerRecruitPooledPairs(SpawnerRecruitPooled):
    program = "spawner_recruit_pooled_pairs"
    parameters = (
        *("mean_alpha", "mean_inverse_beta", "mean_sigma_process", *hierarchy.SPREADS),
        *("correlation", "rho_year", "sigma_year", "phi", "gamma", *hierarchy.OF_SLOPES_AND_GROUPS),
        *("alpha", "K", "beta", "lag_shares", "sigma_process", *posterior.OF_TRUE_SPAWNERS),
    )
    states = ("year_effect", "group_year_effect", "S", "gap")
    sampler = Sampler(warmup=250, draws=500, thin=2, adapt_delta=0.85)

    stan_data = staticmethod(inputs.stan_data)
    label = staticmethod(posterior.label)
    integrated_likelihood = staticmethod(posterior.integrated_likelihood)
    population_fit = staticmethod(posterior.population_fit)
    look_back = staticmethod(review.look_back)

    def pool_of(self, definition: Pooled) -> PairsPool:
        return PairsPool.in_model(definition)

    def covariate_years(self, study: Study, data: Data) -> range:
        try:
            return PairsPool.of(population_data(data["fish"])).brood_years
        except InputError:  # `models` says why
            return range(0)

    def broods_fitted(self, study: Study, data: Data) -> dict[str, list[int]]:
        pool = PairsPool.of(population_data(data["fish"]))
        return {name: pairs.years.tolist() for name, pairs in zip(pool.names, pool.stocks, strict=True)}

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Pooled]]:
        problems, own = Problems(options.refused(study, options.POOLED_PAIRS)), population_data(data["fish"])
        with problems.gather():
            candidates.check_options(study, None)
        with problems.gather(study.table_place("fish")):
            pool = PairsPool.of(own)
        problems.raise_any()
        candidates.check_priors(study, inputs.default_priors(pool.scale))
        shared: Any = {"populations": own}
        return every_way(study, candidates.candidates(study, pool, shared, covariates))

    def trial(self, study: Study, model: Pooled) -> Pooled | None:
        if not (wanted := capacity_trial.options(study)):
            return None
        if fished_together(study.values):  # pooling must not vouch for a weak stock
            wanted["independent_productivity"] = True
        trial: Any = {"populations": model["populations"], **catch_trial.plain_model(study, "ar1"), **wanted}
        return trial

    def after_trial(self, definition: Pooled, posterior: Posterior) -> Json:
        pool, changes = PairsPool.in_model(definition), {}
        for name in pool.names:
            own = pool.definition_of(definition, name)
            changes[name] = capacity_trial.changes(own, population_draws(pool, posterior, name))
        return {"populations": changes}

    def populations(self, data: Data, models: Sequence[Model[Pooled]]) -> dict[str, PooledPopulation]:
        pool, rows = PairsPool.in_model(models[0].definition), populations(data["fish"])
        return {
            name: PooledPopulation(
                {"fish": rows[name]},
                pairs.brood_years,
                member_models(pool, models, name),
                pairs.notes,
                [],
                review.possible_years(pairs),
            )
            for name, pairs in zip(pool.names, pool.stocks, strict=True)
        }

    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        return []

    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        def check(rows: pd.DataFrame) -> None:
            PairsPool.of(review.populations_before(population_data(data["fish"]), rows["year"].max() + 1))

        return review_years(study, data["fish"].dropna(subset=["S_obs", "recruits"]), check, notes)

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        size = len(data["fish"]) * sampler.chains * sampler.draws
        return {"threads": 1, "mem_mb": 600 + size // 5_000, "minutes": 10 + size // 300_000}


FAMILY = SpawnerRecruitPooledPairs()
