"""The variant of the spawner-recruit family that fits a table of pairs."""

from collections.abc import Callable
from typing import Any

from broodline.advice.standing import name_of
from broodline.covariates.build import Covariate
from broodline.draws import Data, Posterior
from broodline.errors import InputError, Problems
from broodline.models.family import Model
from broodline.models.spawner_recruit import candidates, options, review
from broodline.models.spawner_recruit.data import recruitment_priors
from broodline.models.spawner_recruit.definition import Definition
from broodline.models.spawner_recruit.family import SpawnerRecruit
from broodline.models.spawner_recruit.forecasting.hindcast import curve_draws, rows_before
from broodline.models.spawner_recruit.inputs import capacity_trial, catch_trial
from broodline.models.spawner_recruit.pairs import data, likelihood, posterior
from broodline.models.spawner_recruit.pairs.series import pairs_definition, pairs_of
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.study import Study


class SpawnerRecruitPairs(SpawnerRecruit):
    program = "spawner_recruit_pairs"
    parameters = (
        "alpha",
        "K",
        "beta",
        "lag_shares",
        "gamma",
        "phi",
        "sigma_process",
        "spawners_median",
        "spawners_sd",
    )
    states = ("process_error", "gap")  # errors move with the spawners, which are constant if taken as exact

    stan_data = staticmethod(data.stan_data)
    label = staticmethod(posterior.label)
    integrated_likelihood = staticmethod(likelihood.integrated_likelihood)

    def covariate_years(self, study: Study, data: Data) -> range:
        try:
            return pairs_of(pairs_definition(data["fish"])).brood_years
        except InputError:  # `models` says why
            return range(0)

    def broods_fitted(self, study: Study, data: Data) -> dict[str, list[int]]:
        return {name_of(data["fish"]): pairs_of(pairs_definition(data["fish"])).years.tolist()}

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        problems, pairs, models = Problems(), None, []
        shared = pairs_definition(data["fish"])
        problems += options.refused(study, options.PAIRS)
        with problems.gather(self.place(study, data)):
            pairs = pairs_of(shared)
        with problems.gather():
            candidates.check_options(study, None)
        if pairs:
            notes += pairs.notes
            with problems.gather():
                candidates.check_priors(study, recruitment_priors(pairs.scale))
            with problems.gather():
                models = candidates.candidates(study, pairs, shared, covariates, name=name_of(data["fish"]))
        problems.raise_any()
        return models

    def trial(self, study: Study, model: Definition) -> Definition | None:
        trial: Any = {"fish": model["fish"], **catch_trial.plain_model(study, "ar1")}
        return trial | wanted if (wanted := capacity_trial.options(study)) else None

    def after_trial(self, definition: Definition, posterior: Posterior) -> Json:
        return capacity_trial.changes(definition, posterior)

    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        return []

    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        whole = data["fish"].dropna(subset=["S_obs", "recruits"])
        return review.review_years(study, whole, lambda rows: pairs_of(pairs_definition(rows)), notes)

    @staticmethod
    def look_back(
        definition: Definition, year: int, fit: Callable[[Definition], Posterior], seed: int
    ) -> Json:
        """Rows are broods, so their covariates are all known."""
        return {"curve": curve_draws(fit({**definition, "fish": rows_before(definition, year)}))}


FAMILY = SpawnerRecruitPairs()
