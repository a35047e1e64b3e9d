"""The spawner-smolt family, as the workflow sees it."""

from itertools import product
from typing import Any

from broodline.compare.convergence import Limits
from broodline.covariates.build import Covariate
from broodline.draws import Data
from broodline.engines.base import Sampler
from broodline.errors import Problems
from broodline.models.candidates import covariate_sets, unknown_in_sets
from broodline.models.change_checks import check_changes
from broodline.models.family import Model, Scoring, StanFamily, TableSource, read_stock
from broodline.models.protocols import Integrates
from broodline.models.spawner_smolt import data as inputs
from broodline.models.spawner_smolt import posterior
from broodline.models.spawner_smolt.basin import basin_definition, basin_of
from broodline.models.spawner_smolt.definition import Definition
from broodline.models.spawner_smolt.study_checks import check_futures, check_goal, check_priors
from broodline.notes import Note
from broodline.project.records import CovariateValues, Needs
from broodline.project.study import Study
from broodline.tables.columns import Column, Table, read_table

FECUNDITY = (Column("age_E", "whole", required=True), Column("E_obs", "count", required=True))
MOVED = (
    Column("year", "year", required=True, filled=True),
    Column("from_pop", "text", required=True),
    Column("to_pop", "text", required=True, filled=True),
    Column("n_moved", "count", required=True, filled=True),
)


class SpawnerSmolt(StanFamily[Definition], Integrates[Definition]):
    program = "spawner_smolt"
    writes_pages = True
    parameters = (
        *("mu_E", "sigma_E", "mu_Emax", "sigma_Emax", "gamma"),
        *("mu_EM", "smolts_per_spawner", "sigma_pop_EM", "rho_EM", "sigma_year_EM", "sigma_EM"),
        *("mu_MS", "rho_MS", "sigma_year_MS", "sigma_MS"),
        *("mu_p", "sigma_pop_p", "R_pop_p", "sigma_p", "R_p"),
        *("mu_tau_M", "sigma_tau_M", "mu_tau_S", "sigma_tau_S"),
    )
    sampler = Sampler(warmup=300, draws=700, adapt_delta=0.92)
    limits = Limits(divergent_share=0.005)
    scores_by_moments = True
    scoring = Scoring(folds=5)  # importance sampling fails at most of such precise counts

    stan_data = staticmethod(inputs.stan_data)
    label = staticmethod(posterior.label)
    integrated_likelihood = staticmethod(posterior.held_out_likelihood)

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        return {
            "fish": read_stock(study, sources),
            **{
                name: read_table(sources[name], columns, study.get("decimal"), study.get("encoding"))
                for name, columns in (("fecundity", FECUNDITY), ("moved", MOVED))
                if name in sources
            },
        }

    def covariate_years(self, study: Study, data: Data) -> range:
        years, lag = data["fish"]["year"], study.get("smolt_age", 1)
        return range(years.min() - lag, years.max() + 1 - lag)

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        problems, shared = Problems(unknown_in_sets(study)), basin_definition(data, study.values)
        problems += [
            study.where("covariates", name).problem(
                f"covariate {name} needs `stage: egg_to_smolt` or `stage: smolt_to_adult`."
            )
            for name, entry in study.covariates.items()
            if entry.get("stage") not in inputs.COVARIATE_STAGES
        ]
        basin = None
        with problems.gather(study.table_place("fish")):
            basin = basin_of(shared)
        if basin:
            for check in (check_priors, check_goal, check_futures):
                with problems.gather():
                    check(study, basin)
        problems.raise_any()
        check_changes(study, covariates)
        assert basin
        notes += basin.notes

        def model(name: str, curve: str, names: list[str], **place: Any) -> Model[Definition]:
            used: dict[str, CovariateValues] = {
                name: {
                    "values": covariates[name].at(basin.brood_years).tolist(),
                    "stage": study.covariates[name]["stage"],
                }
                for name in names
                if name in covariates
            }
            definition: Definition = {
                **shared,
                "recruitment": curve,
                "covariates": used,
                "as_published": "group" in place,
                "priors": study.get("priors", {}),
            }
            if definition["as_published"]:
                definition.update({"upstream": {}, "moved": None})
            about = {"recruitment": curve, "covariates": " + ".join(names)}
            return Model(name, definition, [curve, names], about, **place)

        sets, models = covariate_sets(study), []
        empty = next(name for name, names in sets.items() if not names)
        for curve, (label, names) in product(study.choices("recruitment", "beverton_holt"), sets.items()):
            name, base = (f"{curve}-{label}", f"{curve}-{empty}") if len(sets) > 1 else (curve, curve)
            models.append(model(name, curve, names, baseline=base))
        if published := study.get("as_published"):
            curves = published["recruitment"]
            for k, curve in enumerate([curves] if isinstance(curves, str) else curves):
                models.append(model(f"as_published-{curve}" if k else "as_published", curve, [], group=None))
        return models

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        size = len(data["fish"]) * sampler.chains * sampler.draws
        return {"threads": sampler.chains, "mem_mb": 500 + size // 600, "minutes": 10 + size // 30_000}


FAMILY = SpawnerSmolt()
