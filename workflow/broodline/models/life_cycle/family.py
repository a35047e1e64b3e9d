"""The life-cycle family, as the workflow sees it."""

from itertools import product

from broodline.compare.convergence import Limits
from broodline.covariates.build import Covariate
from broodline.densities.priors import with_stated
from broodline.draws import Data
from broodline.engines.base import Sampler
from broodline.errors import Problems, suggest
from broodline.models.candidates import unknown_covariates
from broodline.models.family import Model, Scoring, StanFamily
from broodline.models.life_cycle import data as inputs
from broodline.models.life_cycle import posterior, tables
from broodline.models.life_cycle.definition import Definition
from broodline.notes import Note
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.stock.fish_columns import ages_in

BARGE_SURVIVAL = 0.98


def _lags(study: Study, data: Data) -> tuple[list[int], int]:
    """The candidates' return lags, and the longest of any model."""
    lags = study.get("return_lags", ages_in(data["carcasses"].columns)[:1])
    return lags, max([*lags, study.get("as_published", {}).get("return_lag", 0)])


class LifeCycle(StanFamily[Definition]):
    program = "life_cycle"
    parameters = (
        *("b", "sigma_b", "b_unit", "mu_T", "slope_T", "sigma_T", "r_T", "mu_H", "sigma_H", "r_H"),
        *("intercept_M", "transport_M", "beta_M", "sigma_M", "sigma_theta", "theta5", "phi_R", "sigma_count"),
        *("sigma_year", "age_precision"),
    )
    sampler = Sampler(draws=600, adapt_delta=0.7)
    limits = Limits(divergent_share=0.005)
    # With two, a basin's refits each lose an eighth of its data, and misjudge the gaps.
    scoring = Scoring(most_refits=6)

    read = staticmethod(tables.read)
    stan_data = staticmethod(inputs.stan_data)
    label = staticmethod(posterior.label)

    def covariate_years(self, study: Study, data: Data) -> range:
        surveys = tables.survey_years(data)
        return range(
            surveys.start - _lags(study, data)[1] - 2 - inputs.SMOLT_AGE, surveys.stop - inputs.SMOLT_AGE
        )

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        scales, (lags, longest) = tables.scales_of(study.values), _lags(study, data)
        published = study.get("as_published", {"hindcast_means": {}})
        problems = Problems(unknown_covariates(study, ("centred",), study.get("centred", [])))
        problems += [
            study.where("as_published").problem(
                f'"{scale}" is not among the scales. {suggest(scale, scales)}'
            )
            for scale in published["hindcast_means"]
            if scale not in scales
        ]
        with problems.gather(study.table_place("redds")):
            tables.check(data, study.values, longest + 2)
            counts = {scale: tables.at_scale(data, study.values, scale) for scale in scales}
        problems.raise_any()
        years = self.covariate_years(study, data)
        published_passage = tables.tags_from(data["passage"], published.get("first_tag_year"), notes)

        def model(
            name: str, scale: str, lag: int, tag_scale: float = 1, mean: float | None = None
        ) -> Model[Definition]:
            definition: Definition = {
                **counts[scale],
                "passage": (data["passage"] if mean is None else published_passage).to_dict("list"),
                "covariates": {
                    key: {"values": c.at(years).tolist(), "centred": key in study.get("centred", [])}
                    for key, c in covariates.items()
                },
                "barge_survival": study.get("barge_survival", BARGE_SURVIVAL),
                "priors": study.get("priors", {}),
                "return_lag": lag,
                "tag_scale": tag_scale,
                "published_mean": mean,
                "overdispersed_ages": mean is None and study.get("overdispersed_ages", False),
                "count_year_effect": mean is None and study.get("count_year_effect", False),
            }
            about = {"scale": scale, "units": len(counts[scale]["units"]), "return_lag": lag}
            return Model(
                name, definition, [scale, lag, tag_scale], about, group=scale if mean is None else None
            )

        models = [model(f"{scale}-lag{lag}", scale, lag) for scale, lag in product(scales, lags)]
        for k, (scale, mean) in enumerate(published["hindcast_means"].items()):
            models.append(
                model(
                    f"as_published-{scale}" if k else "as_published",
                    scale,
                    published["return_lag"],
                    published["tag_scale"],
                    mean,
                )
            )
        with_stated(
            inputs.default_priors(inputs.Network.of(models[0].definition)),
            study.get("priors", {}),
            study.where,
        )
        gaps = int(data["redds"]["redds"].isna().sum())
        if gaps and len(scales) > 1 and study.get("unsurveyed_as_zero"):
            notes.append(
                Note("unsurveyed cells", f"{gaps} unsurveyed cells count as zero where units are summed.")
            )
        return models

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        size = len(data["redds"]) * sampler.chains * sampler.draws
        return {"threads": 1, "mem_mb": 500 + size // 3_000, "minutes": 10 + size // 200_000}


FAMILY = LifeCycle()
