"""The viability family, as the workflow sees it."""

from collections.abc import Sequence
from itertools import product
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import xarray as xr

from broodline.covariates.build import Covariate
from broodline.draws import Data, Draws, Posterior, flatten, labelled, point_dataset
from broodline.dynamics.recruitment import CURVES
from broodline.engines.base import Sampler
from broodline.errors import InputError, Problems
from broodline.models.family import Model, Scoring, StanFamily, TableSource, read_stock
from broodline.models.future_checks import NO_SMOLTS, check_period, scenario_problems
from broodline.models.protocols import Bounded, Integrates
from broodline.models.viability.definition import Definition
from broodline.models.viability.errors import grid, pointwise
from broodline.models.viability.priors import binding, priors_of
from broodline.models.viability.reconstruction import reconstruct
from broodline.notes import Note
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.tables.columns import Column, Table, key_column, read_table
from broodline.tables.dates import parse_dates

if TYPE_CHECKING:
    from broodline.outputs.analysis import Analysis

SHARING = ("nothing", "variance", "productivity")
FISH_COLUMNS = (Column("p_HOS", "share"), Column("predation", "count"))
UNUSABLE = ("A", "M_obs", "tau_S_obs", "tau_M_obs")
NO_COVARIATES = "changes covariates, and the viability family fits none. Use `family: spawner_recruit`."
CANNOT_PULL = {"marine_survival": NO_SMOLTS, "covariates": NO_COVARIATES, "flow": NO_COVARIATES}
TABLES = {
    "passage": (
        key_column("year"),
        Column("count", "count"),
        Column("predation", "count"),
        Column("monitored_share", "share"),
    ),
    "redds": (
        key_column("pop"),
        key_column("site"),
        key_column("year"),
        Column("density", "amount", required=True),
    ),
    "facilities": (key_column("pop"), key_column("year"), Column("count", "count", required=True)),
    "daily": (
        key_column("date"),
        Column("fish", "count", required=True),
        Column("predators", "count", required=True),
    ),
}


class Viability(StanFamily[Definition], Integrates[Definition], Bounded):
    program = "viability"
    writes_pages = True
    parameters = ("alpha", "beta", "sigma", "rho", "year_share")
    sampler = Sampler(warmup=500, adapt_delta=0.92)
    scoring = Scoring(most_refits=12, has_waic=True)

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        tables = {"fish": read_stock(study, sources, FISH_COLUMNS, UNUSABLE)}
        tables |= {
            name: read_table(sources[name], TABLES[name], study.get("decimal"), study.get("encoding"))
            for name in TABLES
            if name in sources
        }
        if daily := tables.get("daily"):
            parse_dates(daily, study.get("season", {}).get("date_order"))
        if (passage := tables.get("passage")) and "monitored_share" in passage.frame:
            passage.refuse(
                passage.frame["monitored_share"] == 0, "monitored_share must be above 0.", "monitored_share"
            )
        return tables

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        problems = Problems(scenario_problems(study, CANNOT_PULL))
        with problems.gather(study.table_place("fish")):
            run = reconstruct(data, study.values)
        problems.raise_any()
        for name, rows in run.broods.groupby("pop", sort=False):
            check_period(study, rows["year"].tolist(), str(name) if "pop" in data["fish"] else "")
        notes += run.notes
        broods = run.broods[["pop", "year", "spawners", "recruits"]]
        smallest = broods.groupby("pop")["spawners"].mean().min()
        bounds = {
            "alpha_min": 0,
            "alpha_max": 200,
            "beta_max": 200 / smallest,
            "sigma_max": 4,
            **study.get("bounds", {}),
        }
        if bounds["alpha_min"] >= bounds["alpha_max"]:
            raise InputError(study.where("bounds").problem("alpha_min must be under alpha_max."))
        curves = study.choices("recruitment", "ricker")
        sharing = (
            study.choices("shared", "nothing")
            if "shared" in study.values or broods["pop"].nunique() == 1
            else SHARING
        )
        models = []
        for errors, curve, shared in product(study.choices("errors", "independent"), curves, sharing):
            name = f"{curve}-shared_{shared}" if len(curves) > 1 else f"shared_{shared}"
            about = {"recruitment": curve, "shared": shared}
            definition = Definition(
                broods=broods.to_dict("list"), recruitment=curve, shared=shared, bounds=bounds
            )
            extra = [] if errors == "independent" else [errors]
            if extra:
                definition["errors"] = errors
            models.append(
                Model(
                    "-".join([name, *extra]), definition, [curve, shared, *extra], {**about, "errors": errors}
                )
            )
        return models

    def binding_bounds(self, analysis: "Analysis", model: str) -> list[str]:
        return binding(analysis.definition(model)["bounds"], analysis.posterior(model))

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        return {"threads": 1, "mem_mb": 500 + len(data["fish"]) // 2, "minutes": 5}

    def stan_data(self, definition: Definition, held_out: Sequence[int] = ()) -> Json:
        broods = pd.DataFrame(definition["broods"])
        pop, names = pd.factorize(broods["pop"])
        own, first = 1 + np.arange(len(names)), np.ones(len(names), int)
        priors, used = priors_of(definition), ~broods.index.isin(held_out)
        cell, n_pops, n_years = grid(broods)
        source = np.zeros(n_pops * n_years if "rho" in priors else 0, int)
        if "rho" in priors:
            source[cell[used]] = 1 + np.flatnonzero(used)
        n_unseen = int((source == 0).sum())
        source[source == 0] = len(broods) + 1 + np.arange(n_unseen)
        return {
            "correlated": int("rho" in priors),
            "synchronous": int("year_share" in priors),
            "n_years": n_years,
            "n_unseen": n_unseen,
            "source": source,
            "n_points": len(broods),
            "n_pops": len(names),
            "pop": pop + 1,
            "spawners": broods["spawners"].to_numpy(),
            "log_recruits": np.log(broods["recruits"].to_numpy()),
            "used": 1.0 * used,
            "curve": CURVES[definition["recruitment"]],
            "alpha_of": first if definition["shared"] == "productivity" else own,
            "sigma_of": first if definition["shared"] == "variance" else own,
            **definition["bounds"],
            "typical_spawners": broods["spawners"].groupby(pop).mean().to_numpy(),
        }

    def label(self, definition: Definition, raw: xr.Dataset) -> dict[str, xr.Dataset]:
        broods = pd.DataFrame(definition["broods"])
        common = (
            {"productivity": "alpha", "variance": "sigma"}.get(definition["shared"]),
            "rho",
            "year_share",
        )
        stan = {name: raw[name].to_numpy() for name in priors_of(definition)}
        variables = {name: ([], x[..., 0]) if name in common else (["pop"], x) for name, x in stan.items()}
        if "unseen" in raw and raw["unseen"].size:
            variables["unseen"] = (["cell"], raw["unseen"].to_numpy())
        posterior = labelled(variables, {"pop": list(broods["pop"].unique())})
        scores = pointwise(definition["recruitment"], broods, flatten(posterior))
        return {
            "posterior": posterior,
            "log_likelihood": point_dataset(
                scores.reshape(*stan["beta"].shape[:2], -1), broods[["pop", "year"]].assign(kind="recruits")
            ),
            "observed_data": xr.Dataset({name: ("point", broods[name]) for name in ("spawners", "recruits")}),
        }

    def integrated_likelihood(
        self, definition: Definition, posterior: Posterior, points: Sequence[int], held_out: bool, seed: int
    ) -> Draws | None:
        """Points that are held out together must not be predicted from each other."""
        if not held_out or "rho" not in posterior:
            return None
        return pointwise(definition["recruitment"], pd.DataFrame(definition["broods"]), posterior, points)


FAMILY = Viability()
