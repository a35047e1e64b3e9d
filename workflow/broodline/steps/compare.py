"""Write the tables that describe the models: comparison, parameters, convergence and covariates."""

from dataclasses import replace
from functools import partial
from math import inf

import pandas as pd

from broodline.advice.averaging import Average
from broodline.advice.slopes import SLOPES, overtaken
from broodline.compare.aic import aic_table, wald_intervals
from broodline.compare.ranking import (
    Scored,
    comparison_table,
    featured_model,
    leading_models,
    plainest,
    supported_effects,
)
from broodline.covariates.response import square_name
from broodline.covariates.table import covariate_table
from broodline.models import family_named, name_for
from broodline.models.family import LikelihoodFamily
from broodline.models.protocols import Bounded, TakesCautious
from broodline.outputs.analysis import Analysis
from broodline.outputs.saved import load_group
from broodline.project import files
from broodline.project.layout import COMPARISON_TABLES, Folder
from broodline.project.records import Verdict
from broodline.tables.export import write_csv

INTERNAL = ["p_other_sign", "point"]
HEALTH = ("rhat_max", "ess_min", "divergences", "draws", "attempts", "faults", "engine_version")


def run(output: str) -> None:
    analysis = Analysis(Folder.holding(output))
    by_aic = isinstance(family_named(analysis.study["family"]), LikelihoodFamily)
    tables, verdict = (_as_pooled if analysis.inputs.get("pooled") else _by_aic if by_aic else _by_loo)(
        analysis
    )
    verdict["tables"] = {name: table.to_dict("list") for name, table in tables.items()}
    if "set_aside" in tables:
        unused = tables.pop("set_aside").assign(average_weight=0.0)
        tables["comparison"] = pd.concat([tables["comparison"], unused], ignore_index=True)
    tables["covariates"] = covariate_table(list(analysis.covariates.values()), analysis.inputs["years"])
    for name, table in tables.items():
        write_csv(
            analysis.folder.table(COMPARISON_TABLES.get(name, name)),
            table.drop(columns=INTERNAL, errors="ignore"),
        )
    files.write(analysis.folder.comparison, files.to_json(verdict))


def _by_loo(analysis: Analysis) -> tuple[dict[str, pd.DataFrame], Verdict]:
    fits = [analysis.scored(name) for name in analysis.models]
    family = family_named(name_for(analysis.study["family"], analysis.data))
    if isinstance(family, Bounded):
        for fit in fits:
            fit.at_bound = ", ".join(family.binding_bounds(analysis, fit.name))
    groups = dict.fromkeys(fit.group for fit in fits if fit.group is not None)
    ranked = [comparison_table([fit for fit in fits if fit.group == group]) for group in groups]
    set_aside = {}
    if isinstance(family, TakesCautious) and len(ranked) > 1:
        cautious, set_aside["set_aside"] = sorted(ranked, key=partial(_boldness, family, analysis))
        if not Average.of(ranked[-1]).converged:
            set_aside["set_aside"], cautious = ranked
        ranked = [cautious]
    tables = {
        "comparison": pd.concat(ranked, ignore_index=True),
        **set_aside,
        "parameters": _stacked({fit.name: fit.summary for fit in fits}),
        "points": _stacked({fit.name: fit.points for fit in fits}),
        "convergence": pd.DataFrame(
            [{"model": fit.name, **{key: fit.attrs[key] for key in HEALTH}} for fit in fits]
        ),
    }
    unused = [name for table in set_aside.values() for name in table["model"]]
    effects = _effects(analysis, [fit for fit in fits if fit.name not in unused], tables["comparison"])
    featured = analysis.study.get("featured", featured_model(ranked[0], fits, effects))
    leading, in_forecast = leading_models(ranked[0], fits), plainest({fit.name: fit.baseline for fit in fits})
    in_ensemble = analysis.folder.ensemble.is_file() or "populations" in analysis.inputs
    if in_ensemble and in_forecast not in leading:
        leading.append(in_forecast)
    if analysis.study.get("hindcast_models") == "forecast":
        leading = [in_forecast] if in_ensemble else []
    weighted = Average.of(tables["comparison"]).models
    return tables, Verdict(effects=effects, featured=featured, leading=leading, weighted=weighted, tables={})


def _effects(analysis: Analysis, fits: list[Scored], comparison: pd.DataFrame) -> list[tuple[str, str]]:
    squares = {square_name(name): name for name, covariate in analysis.covariates.items() if covariate.curved}
    passed_over = overtaken(comparison)
    return supported_effects(
        [x for x in fits if x.name not in passed_over], len(analysis.covariates), squares
    )


def _boldness(family: TakesCautious, analysis: Analysis, ranked: pd.DataFrame) -> float:
    """Of one group of models. A group with none that converged comes last."""
    average = Average.of(ranked)
    if not average.converged:
        return inf
    return average.mean({name: family.boldness(analysis, name) for name in average.models})


def _as_pooled(analysis: Analysis) -> tuple[dict[str, pd.DataFrame], Verdict]:
    """Models are ranked on all the populations together, so each takes the study's ranking."""
    whole, name = Analysis(analysis.folder.study), analysis.data["fish"]["pop"][0]
    summaries = {
        model: load_group(analysis.folder.fit(model), "summary").to_dataframe() for model in analysis.models
    }
    tables = {key: whole.table(key) for key in whole.verdict["tables"]}
    tables |= {"parameters": _stacked(summaries), "points": tables["points"][tables["points"]["pop"] == name]}
    effects = whole.verdict["effects"]
    if SLOPES in tables["comparison"]:  # the mean of all does not speak for this population's own slope
        fits = [replace(whole.scored(x), summary=summaries[x]) for x in tables["comparison"]["model"]]
        effects = _effects(analysis, fits, tables["comparison"])
    return tables, {**whole.verdict, "effects": effects, "tables": {}}


def _by_aic(analysis: Analysis) -> tuple[dict[str, pd.DataFrame], Verdict]:
    paths = [analysis.folder.fit(batch) for batch in analysis.models]
    models, parameters = (
        pd.concat([load_group(path, group).to_dataframe() for path in paths], ignore_index=True)
        for group in ("models", "parameters")
    )
    tables = {"comparison": aic_table(models), "parameters": wald_intervals(parameters)}
    return tables, Verdict(effects=[], featured=tables["comparison"]["model"][0], leading=[], tables={})


def _stacked(parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(parts, names=["model"]).reset_index()
