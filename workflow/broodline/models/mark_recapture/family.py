"""The mark-recapture family, as the workflow sees it."""

import numpy as np

from broodline.compare.convergence import Limits
from broodline.covariates.build import Covariate
from broodline.densities.priors import with_stated
from broodline.draws import Data
from broodline.engines.base import Sampler
from broodline.errors import Problems
from broodline.models.candidates import covariate_sets, unknown_in_sets
from broodline.models.family import Model, Scoring, StanFamily
from broodline.models.mark_recapture import data as inputs
from broodline.models.mark_recapture import histories
from broodline.models.mark_recapture.definition import Definition
from broodline.models.mark_recapture.steroids import assign_sex
from broodline.notes import Note
from broodline.project.records import CovariateValues
from broodline.project.study import Study


class MarkRecapture(StanFamily[Definition]):
    program = "mark_recapture"
    parameters = (
        *(
            "survival",
            "sex_ratio",
            "breeding_interval",
            "psi",
            "theta",
            "first_breeding",
            "survival_intercept",
            "survival_male",
        ),
        *("switch_intercept", "switch_male", "switch_covariate", "switch_covariate_male"),
        *("capture_intercept", *inputs.CAPTURE_TERMS, "p_tag", "epsilon"),
    )
    sampler = Sampler(warmup=300)
    limits = Limits(divergent_share=0.005)
    scoring = Scoring(most_refits=6)

    read = staticmethod(histories.read)
    stan_data = staticmethod(inputs.stan_data)
    label = staticmethod(inputs.label)

    def covariate_years(self, study: Study, data: Data) -> range:
        return histories.study_years(data)[:-1]

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        problems = Problems(unknown_in_sets(study))
        with problems.gather(study.where()):
            sexing = assign_sex(data)
            shared = histories.histories(data, sexing.sex)
        with problems.gather():
            with_stated(inputs.priors_of({"as_published": False}), study.get("priors", {}), study.where)
        problems.raise_any()
        if sexing.assigned:
            notes.append(
                Note(
                    "sexed from steroids",
                    f"{sexing.assigned} fish were sexed from their steroids and are then taken as known,"
                    f" though the tree is wrong for {1 - sexing.accuracy:.0%} of left-out samples.",
                )
            )
        years = np.array(self.covariate_years(study, data))

        def model(name: str, names: list[str], as_published: bool = False) -> Model[Definition]:
            used: dict[str, CovariateValues] = {
                name: {"values": covariates[name].at(years).tolist()} for name in names if name in covariates
            }
            priors = {} if as_published else study.get("priors", {})
            definition: Definition = {
                **shared,
                "covariates": used,
                "as_published": as_published,
                "priors": priors,
            }
            return Model(
                name,
                definition,
                [names, as_published],
                {"covariates": " + ".join(names)},
                None if as_published else "",
            )

        models = [model(name, names) for name, names in covariate_sets(study).items()]
        return (
            [*models, model("as_published", list(study.covariates), True)]
            if study.get("as_published")
            else models
        )


FAMILY = MarkRecapture()
