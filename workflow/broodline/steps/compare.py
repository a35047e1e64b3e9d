"""Gather the fits' summaries into the comparison, parameter and convergence tables."""

import pandas as pd

from broodline import files
from broodline.compare.ranking import comparison_table, featured_model, leading_models, supported_effects
from broodline.layout import Folder
from broodline.results import Results
from broodline.tables.export import write_csv

HEALTH = ("rhat_max", "ess_min", "divergences", "draws", "attempts", "faults", "engine_version")


def run(output: str) -> None:
    results = Results(Folder.holding(output))
    fits = [results.scored(name) for name in results.models]
    groups = dict.fromkeys(fit.group for fit in fits if fit.group is not None)
    ranked = [comparison_table([fit for fit in fits if fit.group == group]) for group in groups]
    tables = {
        "comparison": pd.concat(ranked, ignore_index=True),
        "parameters": _stacked({fit.name: fit.summary for fit in fits}),
        "points": _stacked({fit.name: fit.points for fit in fits}),
        "convergence": pd.DataFrame(
            [{"model": fit.name, **{key: fit.attrs[key] for key in HEALTH}} for fit in fits]
        ),
    }
    effects = supported_effects(fits, len(results.covariates))
    verdict = {
        "effects": effects,
        "featured": results.study.get("featured", featured_model(ranked[0], fits, effects)),
        "leading": leading_models(ranked[0], fits),
        "tables": {name: table.to_dict("list") for name, table in tables.items()},
    }
    write_csv(results.folder.table("model_comparison"), tables["comparison"])
    write_csv(results.folder.table("parameters"), tables["parameters"].drop(columns="p_other_sign"))
    write_csv(results.folder.table("convergence"), tables["convergence"])
    write_csv(results.folder.table("loo_points"), tables["points"].drop(columns="point"))
    files.write(results.folder.comparison, files.to_json(verdict))


def _stacked(parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(parts, names=["model"]).reset_index()
