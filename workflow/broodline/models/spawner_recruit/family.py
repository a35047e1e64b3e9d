"""The spawner-recruit family, as the workflow sees it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from broodline.advice.standing import name_of
from broodline.covariates.build import Covariate
from broodline.draws import Data, Posterior
from broodline.dynamics.recruitment import LIMITED
from broodline.engines.base import Sampler
from broodline.errors import InputError, Place, Problems
from broodline.futures.scenarios import MULTIPLIERS
from broodline.models import official_forecasts
from broodline.models.family import Model, Scoring, StanFamily, TableSource, fish_files
from broodline.models.future_checks import check_period, refused_levers
from broodline.models.histories import check_forecast_ages
from broodline.models.protocols import (
    Derives,
    FallsBack,
    ForecastsWithoutFit,
    Integrates,
    Population,
    Refits,
    RunsTrial,
    Splits,
)
from broodline.models.spawner_recruit import candidates, curves, data, options, posterior
from broodline.models.spawner_recruit.definition import Definition, StockData
from broodline.models.spawner_recruit.forecasting import hindcast
from broodline.models.spawner_recruit.inputs import capacity_trial, catch_trial, fishery, reading
from broodline.models.spawner_recruit.inputs.stock import check_length, stock_definition, stock_of
from broodline.models.spawner_recruit.pooled.hierarchy import PRIORS as POOL_PRIORS
from broodline.models.spawner_recruit.review import Earlier, review_years
from broodline.models.spawner_recruit.scoring import loo
from broodline.notes import Note
from broodline.project import stated_goals
from broodline.project.files import Json
from broodline.project.records import Needs
from broodline.project.study import Study
from broodline.project.text import listing
from broodline.tables import fish
from broodline.tables.columns import Table
from broodline.tables.read.options import Options
from broodline.tables.read.tidy import IN_PAIRS
from broodline.tables.stock.fish_columns import GROUP, ages_in, is_pairs, populations

if TYPE_CHECKING:
    from broodline.outputs.analysis import Analysis

HINDCAST_YEARS = 5


class SpawnerRecruit(
    StanFamily[Definition],
    FallsBack,
    Splits,
    RunsTrial[Definition],
    Refits[Definition],
    Integrates[Definition],
    ForecastsWithoutFit,
    Derives,
):
    program = "spawner_recruit"
    parameters: tuple[str, ...] = (
        *("alpha", "K", "beta", "gamma", "phi", "sigma_process", "sigma_obs", "age_shares", "age_precision"),
        "lag_shares",
        *options.PARAMETERS,
        *("kelt_survival", "sigma_kelt"),
    )
    labels = options.LABELS
    states: tuple[str, ...] = ("S", "R", "gap")
    sampler = Sampler(draws=600)
    scoring = Scoring(most_refits=12)

    stan_data = staticmethod(data.stan_data)
    label = staticmethod(posterior.label)
    integrated_likelihood = staticmethod(loo.integrated_likelihood)
    look_back = staticmethod(hindcast.look_back)

    def read(self, study: Study, sources: dict[str, TableSource]) -> dict[str, Table]:
        if fishery.is_shared(study.values) and study.values.setdefault("pooling", "partial") != "partial":
            raise InputError(
                study.where("pooling").problem(
                    "populations that share a fishery are fitted together. Remove this key."
                )
            )
        table = reading.read(study, sources)
        tables = {"fish": table}
        if source := sources.get(official_forecasts.KEY):
            tables["official"] = official_forecasts.read(study, source, table.frame)
        check_forecast_ages(study, table.frame)
        guessed = _is_bare(table.frame) and study.covariates and "ages" not in study.values
        if guessed and _has_returns_alone(study, sources):
            raise InputError(table.place.problem_that("has returns, but no spawners and no ages."))
        if "recruits" in table.frame and not ages_in(table.frame.columns):
            _refuse_levers(study)
            table.cautions += _unused_by_pairs(study)
        elif "scenarios" in study.values:
            table.cautions += _without_futures(table.frame)
        names = list(populations(table.frame))
        table.problems += stated_goals.problems(study, names)
        capacity_trial.check(study, names)
        if study.get("tradeoff") and len(names) < 2:
            raise InputError(study.where("tradeoff").problem("a trade-off needs several populations."))
        if study.get("pooling") != "partial":
            return tables
        _check_pool(study, table.frame)
        return {**tables, "pool": Table(Place("the populations"), pd.DataFrame({"pop": names}))}

    def fallback_family(self, study: Study, sources: dict[str, TableSource], data: Data | None) -> str | None:
        if data is None:
            return "returns" if _has_returns_alone(study, sources) else None
        return "counts" if _is_bare(data["fish"]) and not study.covariates else None

    def split(self, data: Data) -> dict[str, Data]:
        separate = {name: {"fish": _own_columns(rows)} for name, rows in populations(data["fish"]).items()}
        return separate if len(separate) > 1 and "pool" not in data else {"": data}

    def variant(self, data: Data) -> str:
        if "recruits" in data["fish"]:
            return options.POOLED_PAIRS if "pool" in data else options.PAIRS
        return options.POOLED if "pool" in data else options.ALONE

    def place(self, study: Study, data: Data) -> Place:
        """That of a problem with one population's table."""
        name = data["fish"]["pop"][0] if "pop" in data["fish"] else ""
        return study.table_place("fish").of_population(name)

    def covariate_years(self, study: Study, data: Data) -> range:
        try:
            return stock_of(stock_definition(data["fish"], study.values)).brood_years
        except InputError:  # `models` says why
            return range(0)

    def models(
        self, study: Study, data: Data, covariates: dict[str, Covariate], notes: list[Note]
    ) -> list[Model[Definition]]:
        problems, stock, models = Problems(options.refused(study, options.ALONE)), None, []
        shared = stock_definition(data["fish"], study.values)
        with problems.gather(self.place(study, data)):
            stock = stock_of(shared)
            check_length(stock)
        with problems.gather():
            candidates.check_options(study, stock)
        if stock:
            notes += stock.notes
            with problems.gather():
                check_period(study, stock.years[: -stock.lags[-1]].tolist(), name_of(data["fish"]))
            with problems.gather():
                models = candidates.candidates(study, stock, shared, covariates, name=name_of(data["fish"]))
        problems.raise_any()
        return models

    def trial(self, study: Study, model: Definition) -> Definition | None:
        own: Any = {key: value for key, value in model.items() if key in StockData.__annotations__}
        wanted = capacity_trial.options(study)
        is_needed = wanted or catch_trial.is_in_doubt(own)
        return own | catch_trial.plain_model(study, "ar1") | wanted if is_needed else None

    def after_trial(self, definition: Definition, posterior: Posterior) -> Json:
        changes = catch_trial.changes(definition, posterior["S"])
        if definition.get("for_capacity"):
            changes |= capacity_trial.changes(definition, posterior)
        return changes

    def forecast_records(
        self, study: Study, data: Data, populations: Mapping[str, Population]
    ) -> dict[str, Json]:
        from broodline.models.spawner_recruit.forecasting.history import saved_records

        aged = {name: one for name, one in populations.items() if "recruits" not in one.data["fish"]}
        # The ensemble forecasts observed returns, and a population in a shared fishery has none.
        return saved_records(study, data, aged) if aged and not fishery.is_shared(study.values) else {}

    def needs(self, data: Data, sampler: Sampler) -> Needs:
        size = len(data["fish"]) * max(len(ages_in(data["fish"].columns)), 1) * sampler.chains * sampler.draws
        return {"threads": 1, "mem_mb": 500 + size // 5_000, "minutes": 5 + size // 100_000}

    def hindcast_years(self, study: Study, data: Data) -> list[int]:
        shared = stock_definition(data["fish"], study.values)
        usual = 0 if "forecast_ages" in study.values else HINDCAST_YEARS
        return hindcast.hindcast_years(shared, study.get("hindcast_years", usual))

    def review_years(self, study: Study, data: Data, notes: list[Note]) -> list[int]:
        def check(rows: pd.DataFrame) -> None:
            check_length(stock_of(stock_definition(rows, study.values)))

        return review_years(study, data["fish"], check, notes)

    def derived(self, analysis: "Analysis", model: str, review: int | None) -> Posterior:
        analysis = Earlier(analysis, review) if review else analysis
        draws = analysis.some(model, ["alpha", "phi", "sigma_process"])
        return {**draws, "log_alpha": np.log(draws["alpha"]), **curves.every_point(analysis, model)}


def _check_pool(study: Study, fish: pd.DataFrame) -> None:
    key, each = "fishery" if fishery.is_shared(study.values) else "pooling", populations(fish)
    unaged = [name for name, rows in each.items() if is_pairs(rows)]
    if len(each) < 2:
        need = "several populations."
    elif unaged and key == "fishery":
        need = "several populations, and their ages."
    elif unaged and ages_in(fish.columns):
        need = (
            f"ages for all the populations or for none, and there are none for {listing(unaged)}. Choose"
            " among them under `populations`, or add `shape: pairs` to pool them all as pairs."
        )
    else:
        return
    raise InputError(study.where(key).problem(f"`{key}: {study.get(key)}` needs {need}"))


def _has_returns_alone(study: Study, sources: dict[str, TableSource]) -> bool:
    """The tables are read again only if the study could use that family."""
    return study.allows("returns") and fish.returns_alone(fish_files(study, sources), Options(study.values))


def _is_bare(rows: pd.DataFrame) -> bool:
    return not ages_in(rows.columns) and "recruits" not in rows


def _own_columns(rows: pd.DataFrame) -> pd.DataFrame:
    return (
        rows[rows.columns.intersection([*IN_PAIRS, GROUP])]
        if is_pairs(rows)
        else rows.drop(columns="recruits", errors="ignore")
    )


def _refuse_levers(study: Study) -> None:
    """Pairs have no futures. The other levers were once accepted with them, and only get a caution."""
    why = (
        "needs to know when recruits return, and these spawner-recruit pairs have no ages. If nearly all"
        " return at one age, give it, as in `ages: [3]`."
    )
    levers = dict.fromkeys((*MULTIPLIERS, "hatchery", "flow", "from", "until"), why)
    Problems(refused_levers(study, levers)).raise_any()


def _without_futures(frame: pd.DataFrame) -> list[Note]:
    if not (unaged := [name for name, rows in populations(frame).items() if is_pairs(rows)]):
        return []
    text = f"`scenarios` are not run for {listing(unaged)}, whose recruits have no ages."
    return [Note("no scenarios without ages", text, key="scenarios")]


def _unused_by_pairs(study: Study) -> list[Note]:
    stated = {name: None for curve in LIMITED for name in candidates.stated_priors(study, curve)}
    unused = options.ignored(study, options.PAIRS)
    if "run" in study.get("goal", {}):
        unused.append("`run` under `goal`")
    used = {
        *data.recruitment_priors(1),
        "capacity",
        *(POOL_PRIORS if study.get("pooling") == "partial" else ()),
    }
    unused += [f"the prior for `{name}`" for name in stated if name not in used]
    if not unused:
        return []
    text = (
        "Spawner-recruit pairs are fitted as a regression with no ages, and cannot be forecast by age, so the"
        f" fit makes no use of {listing(unused, len(unused))}."
    )
    return [Note("unused keys", text)]


FAMILY = SpawnerRecruit()
